"""The usual headers of each field, likeliest first.

A header after "?" also has other uses, so it is taken only if its cells fit the field. Every
version of the reader uses these lists, so a new word here would change stored plans' scores.
"""

from typing import Literal

Role = Literal["tourists", "routes", "guides", "resources", "stops", "plan", "groups"]

_LANGUAGES = (  # not a message
    """languages, language, lang, langs, spoken languages, languages spoken, speaks,
    preferred language, language preference, tour language, guide language, language(s), 语言,
    语种, 服务语种, 服务语言, 語言, Sprache, Sprachen, langue, langues, idioma, idiomas, lengua,
    lenguas"""
)
_DATE = (  # not a message
    """date, tour date, travel date, trip date, activity date, departure date, start date,
    date of travel, date of tour, event date, service date, visit date, excursion date, 日期,
    出发日期, 出游日期, 出行日期, 出团日期, Datum, Reisedatum, Tourdatum, date de départ,
    date du tour, date de visite, fecha, fecha del tour, fecha de salida, fecha de viaje ? day,
    departure, Termin"""
)
_DURATION = (  # not a message
    """duration, duration hours, duration hrs, duration h, duration min, duration mins,
    duration minutes, duration days, hrs, tour length, tour duration, trip duration,
    trip length, 时长, 游玩时长, 行程时长, 小时, 小时数, 出游天数, 行程天数, 天数, Dauer,
    Stunden, durée, heures, duración, horas ? minutes, mins, days, length, time, 时间, Zeit,
    Tage, jours, días, tiempo, temps"""
)

HEADERS: dict[Role, dict[str, str]] = {  # not a message
    "tourists": {
        "id": """id, tourist id, guest id, traveler id, traveller id, passenger id, participant id,
            attendee id, attendee #, person id, tourist #, guest #, passenger #, 编号, 游客编号,
            identifiant, identificador, Kennung, Teilnehmernummer
            ? customer id, client id, customer #, trip id, tourist, Kundennummer""",
        "name": """name, full name, tourist name, guest name, traveler name, traveller name,
            passenger name, participant name, attendee name, customer name, client name,
            contact name, lead name, lead guest, lead traveler, lead traveller, lead passenger,
            姓名, 游客姓名, 客人姓名, 名字, vollständiger Name, nom complet, nom,
            nombre completo, nombre y apellidos ? nombre, guest, customer, tourist, traveler,
            traveller, passenger, participant, attendee, client, person, contact, 游客, 联系人,
            Kunde, Gast, cliente""",
        "first_name": "first name, given name, forename, guest first name, "
        "customer first name, 名, Vorname, prénom",
        "last_name": """last name, surname, family name, guest last name, customer last name, 姓,
            Nachname, Familienname, nom de famille, apellido, apellidos""",
        "age": """age, age years, age in years, tourist age, guest age, traveler age,
            traveller age, passenger age, participant age, customer age, your age, 年龄, 年齡,
            Alter, edad, age group, age band, age range, age bracket, age category, 年龄段,
            Altersgruppe, tranche d'âge, grupo de edad ? category, type, ticket type,
            guest type, passenger type, pax type, 类型""",
        "birth_date": """birth date, date of birth, DOB, birthday, birth year, year of birth,
            出生日期, 生日, 出生年月, Geburtsdatum, Geburtstag, date de naissance,
            fecha de nacimiento ? born""",
        "budget": """budget, budget per person, budget pp, max budget, maximum budget, max spend,
            maximum spend, max price, spending limit, expected cost, expected spend, your budget,
            tourist budget, guest budget, 预算, 人均预算, 預算, 期望费用, Budget pro Person,
            budget par personne, presupuesto, presupuesto por persona""",
        "hours": f"""hours, preferred duration, preferred hours, desired duration, hours wanted,
            hours available, available hours, time available, available time, expected duration,
            期望时长, Wunschdauer, gewünschte Dauer, durée souhaitée, duración deseada,
            {_DURATION}""",
        "party": """party, party id, party name, booking ref, booking ref #, booking reference,
            booking id, booking #, booking code, order #, order id, order ref, reservation id,
            reservation #, reservation code, cart confirmation code, confirmation code,
            confirmation #, family id, household, 订单号, 订单编号, 预订号, Buchungsnummer,
            Buchungsnr, Buchungscode, Bestellnummer, numéro de réservation, n° de réservation,
            número de reserva, localizador, código de reserva ? booking, reservation, family,
            家庭, Familie, Buchung, famille, familia, reserva""",
        "count": """count, pax, # of pax, # pax, total pax, party size, head count, # of people,
            # of guests, # of participants, # of travelers, # of travellers, # of persons,
            # of passengers, guest count, 人数, 总人数, 出游人数, 人數, Personenzahl,
            Anzahl Personen, Teilnehmerzahl, nombre de personnes, número de personas,
            nb de personnes, nb personnes, nº de personas, how many people, 报名人数
            ? pers, participants, guests, people, persons, travelers, travellers, passengers,
            quantity, qty, tickets, Personen, Anzahl, Teilnehmer, personnes, personas, cantidad""",
        "adults": "adults ? adult, # of adults, students, student, 学生, 成人, 成人数量, 成人数, "
        "Erwachsene, adultes, adultos",
        "seniors": "seniors ? senior, # of seniors, 老人, 老人数量, Senioren",
        "youths": "youths ? youth, teens, teen, Jugendliche, jeunes, jóvenes",
        "children": """children ? child, kids, # of children, 儿童, 儿童数量, 儿童数, Kinder,
            enfants, niños""",
        "infants": "infants ? infant, babies, # of infants, 婴儿, "
        "婴儿数量, Kleinkinder, Babys, bébés",
        "languages": _LANGUAGES,
        "choices": """choices, choice, route choices, tour choices, preferred routes,
            preferred tours, preferred route, preferred tour, route preferences,
            tour preferences, 志愿, 意向线路, 线路偏好, choix ? preferences, preference, wishes,
            偏好, Wünsche, Wunsch, Auswahl, souhaits, preferencias, opciones""",
        "pin": """pin, pinned, pinned to, pinned route, fixed route, must take, required route,
            指定线路, feste Route, circuit imposé, ruta fija""",
        "exclude": """exclude, excluded, excludes, excluded routes, exclusions, must not take, 排除,
            排除线路, ausschließen, Ausschluss, exclure, excluir ? avoid""",
        "apart": """apart, apart from, keep apart, keep apart from, not with, separate from, 分开,
            不同组, getrennt von, séparé de, separado de""",
        "date": _DATE,
        "booked": """booked, date booked, booked on, booked at, booking date, booking time,
            order date, created, created at, purchase date, timestamp, 下单时间, 预订日期, 报名时间,
            Buchungsdatum, date de réservation, fecha de reserva""",
        "status": """status, booking status, order status, reservation status, attendee status,
            状态, 订单状态, Buchungsstatus, statut ? estado, état, RSVP, payment status""",
        "cancelled": """cancelled, canceled, is cancelled, is canceled, cancelled at, canceled at,
            cancelled on, 已取消, 是否取消, storniert, annulé, cancelado""",
    },
    "routes": {
        "route": """route, route name, tour, tour name, trek, trek name, trip, trip name,
            excursion, activity, itinerary, product, product name, experience, 线路, 线路名称,
            路线, 路线名称, 線路, Ausflug, Tourname, circuit, itinéraire, parcours, ruta,
            recorrido, itinerario, name, title, 名称, nom, nombre, route id, tour id, tour code,
            id""",
        "price": """price, price per person, price pp, cost, cost per person, fare, fee,
            adult price, ticket price, 价格, 单价, 费用, 票价, 價格, Preis, Preis pro Person,
            Kosten, prix, tarif, prix par personne, precio, precio por persona, coste, costo
            ? rate""",
        "hours": f"hours, {_DURATION}",
        "max_groups": """max groups, maximum groups, max # of groups, # of groups, group limit,
            guides available, available guides, # of guides, 最大团数, 最多团数, 团数, 最大组数,
            导游人数, 导游数量, max Gruppen, groupes max, max groupes, max grupos, grupos máx
            ? groups, guides, Gruppen, groupes, grupos""",
        "min_size": """min size, minimum size, min group size, minimum group size, min pax,
            min people, min participants, min guests, 最少人数, 最小人数, 成团人数,
            Mindestteilnehmer, min Gruppengröße, min Größe, taille min, taille minimale,
            tamaño mín, tamaño mínimo""",
        "max_size": """max size, maximum size, max group size, maximum group size, max pax,
            max people, max participants, max guests, max per group, 最多人数, 最大人数,
            每团人数, 每团最多人数, max Gruppengröße, max Größe, max Teilnehmer, taille max,
            taille maximale, tamaño máx, tamaño máximo ? group size, Gruppengröße,
            taille du groupe, tamaño del grupo""",
        "seats": """seats, total seats, max seats, seats available, total capacity, 座位,
            座位数, 总名额, Plätze, Sitzplätze, plazas, asientos ? places""",
        "min_age": """min age, minimum age, age min, age from, 最小年龄, 最低年龄, Mindestalter,
            âge minimum, edad mínima""",
        "max_age": """max age, maximum age, age max, age to, 最大年龄, 最高年龄, Höchstalter,
            âge maximum, edad máxima""",
        "languages": _LANGUAGES,
        "group_penalty": "group penalty, penalty, penalty per group",
        "date": _DATE,
    },
    "guides": {
        "guide": """guide, guide name, tour guide, leader, 导游, 导游姓名, 導遊, Reiseleiter,
            Gästeführer, guía, name, full name, 姓名, nom, nombre, guide id, id""",
        "first_name": "first name, given name, Vorname, prénom",
        "last_name": "last name, surname, family name, Nachname, apellido, apellidos",
        "languages": _LANGUAGES,
        "routes": """routes, route, tours, tour, can lead, leads, qualified routes, 线路, 线路名称,
            可带线路, 路线, Routen, Touren, circuits, rutas""",
        "date": _DATE,
    },
    "resources": {
        "resource": """resource, resources, resource name, vehicle, vehicle type, equipment, site,
            item, Ressource, Fahrzeug, véhicule, recurso, vehículo, 资源, 车辆, 景点, name, 名称""",
        "capacity": """capacity, cap, quantity, qty, how many, number, count, available, units, max,
            max at once, max visitors, max people, max persons, max guests, limit, Kapazität,
            Anzahl, capacité, capacidad, cantidad, 容量, 数量, 上限""",
        "per": "per, counted per, counted by, unit, pro, par, por, 单位",
        "date": _DATE,
    },
    "stops": {
        "route": "route, route name, tour, tour name, trip, excursion, 线路, 路线, circuit, ruta",
        "site": "site, stop, place, attraction, location, Ort, Station, lieu, parada, 景点, 站点",
        "after": """after, minutes after start, after start, minutes in, offset, arrives after,
            arrive after, nach, après, después, 出发后""",
        "minutes": """minutes, mins, stay, stays, for, duration, length, Minuten, Dauer, durée,
            minutos, duración, 停留, 停留时间, 分钟, 时长""",
    },
    "plan": {
        "id": "tourist id, id, tourist",
        "group": "planned group, group",
        "route": "planned route, route",
        "language": "planned language, language",
        "guide": "planned guide, guide",
        "date": "planned date, date",
        "start": "planned start",
        "original": "first planned in",
    },
    "groups": {
        "tourists": "tourists, members, tourist ids",
        "route": "route, tour",
        "satisfaction": "satisfaction, score, value",
        "max_groups": "max groups",
    },
}

SHEET_NAMES: dict[Role, str] = {  # not a message
    "tourists": """tourists, tourist, guests, bookings, travelers, travellers, passengers,
        customers, participants, attendees, people, roster, 游客, 游客名单, 名单, Gäste,
        Teilnehmer, Buchungen, Touristen, touristes, clients, réservations, turistas, clientes,
        reservas""",
    "routes": """routes, route, tours, trips, treks, excursions, activities, products, 线路, 路线,
        Routen, Touren, circuits, itinéraires, rutas""",
    "guides": "guides, guide, tour guides, leaders, 导游, Reiseleiter, Gästeführer, guías",
    "resources": "resources, vehicles, equipment, sites, fleet, 资源, 车辆, Ressourcen, Fahrzeuge",
    "stops": "stops, visits, 停靠, 站点, Stopps, arrêts, paradas",
    "plan": "tourists, plan",
    "groups": "groups, candidates",
}

ORDINALS = (  # not a message
    "1, 1st, first, top, 第一, 第1, erste, erst, 1er, premier, première, primera, 1a",
    "2, 2nd, second, 第二, 第2, zweite, zweit, 2e, 2ème, deuxième, segunda, 2a",
    "3, 3rd, third, 第三, 第3, dritte, dritt, 3e, 3ème, troisième, tercera, 3a",
    "4, 4th, fourth, 第四, 第4, vierte, 4e, quatrième, cuarta, 4a",
    "5, 5th, fifth, 第五, 第5, fünfte, 5e, cinquième, quinta, 5a",
    *(f"{rank}, {rank}th" for rank in range(6, 21)),
)
CHOICE_WORDS = (  # not a message
    """choice, preference, pref, tour choice, route choice, choice tour, choice route,
    choice of tour, option, wish, rank, 志愿, 选择, Wahl, Wunsch, choix, vœu, opción, preferencia"""
)
