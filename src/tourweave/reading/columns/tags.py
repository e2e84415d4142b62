"""Tags: the topics that a header's words suggest, in many languages.

A tag alone decides nothing. A classifier also checks the column's cells.
"""

import re
from functools import lru_cache

from tourweave.reading.stems import Stems, spaced
from tourweave.reading.values.categories import category_in
from tourweave.reading.values.statuses import AWAY, CANCELLING

_TAGS = {  # not a message
    # Who
    "name": """name, names, *name, nom, nombre completo, nome, nominativo, naam, *naam, imię*,
        nazwisko, jméno, příjmení, meno, namn, navn, nimi, név, neve, ad soyad*, adı, isim, имя,
        фио, όνομα, ονοματεπώνυμο, nume, ime, nama, 姓名, 名字, 氏名, 名前, 이름, 성명, 성함""",
    "given": """first name, given name*, firstname, forename, vorname, prénom, voornaam, imię,
        jméno, förnamn, fornavn, etunimi, keresztnév, имя, 名字""",
    "family": """last name, family name, lastname, surname, nachname, apellido*, cognome,
        sobrenome, apelido, achternaam, nazwisko, příjmení, efternamn, etternavn, efternavn,
        sukunimi, vezetéknév, soyad*, фамилия, 姓氏""",
    "third-party": """emergency, parent*, guardian, next of kin, teacher*, helper*, carer*,
        chaperon*, lehrer*, lehrkr*, betreuer*, tutor, agent, staff, driver, doctor, notfall*,
        eltern*, urgence, emergencia, 紧急, 緊急, 家长, 保護者, 보호자""",
    "buyer": """booked by, booker, buyer, purchaser, lead, payer, ordered by, besteller, käufer,
        acheteur, comprador, titular, 预订人, 下单人, 代表者, 예약자""",
    "age": """age, ages, aged, how old, alter, wie alt, edad*, età, idade*, leeftijd*, wiek, věk,
        ålder, alder, ikä, életkor, kor, yaş*, возраст, ηλικία, vârst*, umur, 年龄, 年齡, 年齢,
        岁, 歲, 나이, 연령""",
    "birth": """birth*, born, dob, geburts*, geboren, geb, naissance, nacimiento, nascita,
        nascimento, geboorte*, urodzenia, narození, födelse*, fødsels*, syntymä*, szület*, doğum,
        рожден*, 出生, 生日, 生年月日, 생년월일""",
    "language": """language*, lang, speak*, *sprache*, langue*, idioma*, lingua, lingue, taal,
        talen, język*, jazyk*, språk, sprog, kieli, nyelv*, dil, язык*, 语言, 語言, 语种, 言語,
        언어""",
    "budget": """budget*, spend*, afford, presupuesto, orçamento, budżet, rozpočet, bütçe, бюджет,
        ausgeben, dépenser, gastar, 预算, 預算, 予算, 예산""",
    # How many
    "people": """people, persons, person, pers, pax, heads, headcount, guests, participants,
        travelers, travellers, passengers, attendees, visitors, pupils, party size, in party,
        in your party, in the party, in group, in your group, in the group, of you, group size,
        personen*, *teilnehmer*, gäste, personnes, effectif, khách, personas, persone, pessoas,
        partecipanti, participantes, deelnemers, osób, osoby, osob, uczestnik*, personer, deltagare,
        henkilö*, létszám, fő, kişi*, человек, чел, участник*, гостей, άτομα, persoane, 人数, 人數,
        인원, 名様""",
    "number": """how many, number of, no of, num, qty, quantity, count, tickets, *anzahl, *zahl,
        wie viele, nombre de, nb, combien, quantité, cantidad, cuánt*, quanti*, numero di,
        número de, aantal*, hoeveel, liczba, ilość, počet, antal*, määrä, sayı*, adet,
        количество, кол во, 数量, 數量, 几位, 枚数, 수량, 매수""",
    "beside": """accompan*, accompagn*, companion*, additional, extra, plus one*, plus ones, plus 1,
        bring*, other people, others, besides, with you, begleit*, weitere, zusätzlich*,
        mitreisende*, acompañante*, acompanhante*, adicional*, supplémentaire*, introducé*,
        begeleid*, towarzysz*, doprovod*, medföljande, kísérő*, refakat*, сопровожд*, 同行, 随行,
        隨行, 陪同, 携带, 同伴, 동반, 동행""",
    "with-self": """including you*, incl you*, include yourself, in total, inklusive, y compris,
        incluido, incluyéndo*, 含本人, 包括本人, 本人含, 본인 포함""",
    # Together and apart
    "booking": """booking*, order, reservation*, confirmation, cart, transaction, pnr, buchung*,
        bestell*, auftrag*, vorgang*, commande, dossier, reserva, pedido, prenotazione, ordine,
        boeking*, reservering*, rezerwacj*, zamówien*, rezervac*, objednáv*, bokning*, varaus*,
        foglalás*, rendelés*, rezervasyon*, sipariş*, заказ*, брон*, 订单, 訂單, 预订, 預訂, 予約,
        注文, 예약, 주문""",
    "reference": """ref, reference, id, code, no, nr, number, *nummer, *nr, referenz, référence,
        referencia, código, codice, numer*, número, kod, kód, číslo, номер, 编号, 編號, 号, 號,
        番号, 번호""",
    "household": """family, household, party, famil*, gezin, rodzina, rodina, aile, семья, 家庭,
        家族, 가족""",
    "group": """group, team, gruppe, groupe, grupo, gruppo, groep, grupa, skupina, grupp, csoport,
        grup, группа, 组, 組, 团, 團, グループ, 그룹""",
    "friend": """with, friend*, buddy, partner, together, mit, freund*, zusammen, avec, ami, amie,
        amis, con, amig*, amic*, com, met, vriend*, razem, przyjaci*, kamarád*, kompis, vän,
        barát*, arkadaş*, друг, вместе, 朋友, 好友, 一起, 同组, 同組, 友達, 一緒, 친구, 함께""",
    "not": """not, no, never, avoid*, apart, separat*, away, bar, barred, ban, banned, exclu*,
        except, cannot, can t, don t, won t, unable, unsuitable, forbidden, veto, least, dislike*,
        nicht, kein*, getrennt, gesperrt, ausgeschlossen, ausschl*, pas, interdit*, éviter, séparé*,
        sauf, evitar, prohibid*, vetad*, non, esclus*, não, niet, geen, uitgesloten, nie, wyklucz*,
        ne, inte, ej, nem, hariç, не, нельзя, исключ*, 不, 排除, 禁止, 避免, 分开, 分開, 以外, 除外,
        제외, 불가""",
    # Which route
    "tour": """tour, tours, trip*, route*, excursion*, activit*, product*, experience, workshop*,
        course, event, item, service, project*, session, outing, package, program*, *ausflug*,
        *tour, *touren, produkt*, aktivität, kurs, führung, circuit, sortie, atelier, produit,
        visite, actividad*, ruta, taller, visita, gita, escursion*, attività, prodotto, passeio,
        atividade, produto, uitstap*, excursie, wycieczk*, výlet*, zájezd, utflykt*, retki,
        kirándulás*, túra, tur, gezi*, тур, экскурс*, маршрут*, 线路, 線路, 路线, 路線, 行程, 活动,
        活動, 产品, 產品, 商品, 项目, ツアー, コース, 투어, 코스, 상품""",
    "wish": """choice*, choose, chosen, prefer*, pref, wish*, favo*, would you like, want*, like,
        interest*, option, pick, picks, *wahl, *wunsch*, wünsche, präferenz*, möchte*, choix, vœu*,
        voeu*, souhait*, opción, opciones, elección, scelt*, opção, escolha*, *keuze*, voorkeur*,
        wybór, wyboru, volba, přání, *val, valg, *valg, toive*, választás*, tercih*, выбор*,
        предпочт*, 志愿, 志願, 选择, 選擇, 意向, 意願, 首选, 首選, 次选, 备选, 想, 希望, 지망,
        희망, 선호, 선택""",
    "order": """rank*, in order, order of, priorit*, reihenfolge, rang*, classe*, ordre, orden*,
        ordin*, ordem, volgorde, kolejno*, pořadí, sıra*, порядк*, 排序, 排名, 顺序, 順序, 順位,
        순위""",
    "rating": """rate, rating*, keen, how much, how interested, score*, stars, points, bewert*,
        punkte, sterne, notez, évalu*, valor*, puntu*, punteggio, voto, avali*, cijfer, ocen*,
        hodnoc*, betyg*, puan*, оцен*, 评分, 評分, 打分, 評価, 평점, 점수""",
    "ticks": """all that, tick, ticked, select all, check all, any of, mehrfach*, ankreuzen, cochez,
        plusieurs, marque*, todas las que, 多选, 多選, 複選, 複数, 복수""",
    "fixed": """placement, ticket, placed, changed, moved, umgebucht, assign*, allocat*, booked,
        bought, purchased, must, fixed, lock*, product*, gebucht*, zugeteilt, zuteilung, zuweisung,
        fest, produkt*, affect*, imposé*, réservé*, produit, asignad*, asignación, reservad*,
        contratad*, assegna*, prenotat*, prodotto, produto, geboekt*, toegewezen, przydzi*, 指定,
        已订, 已购, 分配, 产品, 產品, 商品, 배정, 상품""",
    "past": """last year*, last time, previous*, already, before, past, visited, done, vorjahr,
        letzte*, bereits, schon, déjà, dernier*, anterior*, pasado, 去年, 上次, 去过, 前回, 작년""",
    # Whether, and when
    "status": """*status, state, trạng thái, staða, สถานะ, סטטוס, الحالة, statuss, būsena, staatus,
        κατάσταση, statut, état, estado, stato, situação, stan, stav, tila, állapot, durum*, статус,
        состояние, 状态, 狀態, 状況, 状態, ステータス, 상태""",
    "attending": """attending, attend, join, come, be there, participate, dabei, mitkommen, kommst,
        venez, vienes, coming, rsvp, taking part, take part, participating, going, joining,
        teilnahme, nimmst, nehmen sie teil, zusage, kommt, présent*, participez, asist*, partecip*,
        aanwezig, udział, účast, 是否参加, 是否參加, 出欠, 出席, 참석, 참가 여부""",
    "available": """availab*, working, on duty, active, running, runs, open, verfügbar*, aktiv,
        disponib*, activo, actif, beschikbaar, dostępn*, 可用, 在岗, 出勤, 가능""",
    "payment": """pay*, paid, deposit, balance, invoice, refund*, financial, *zahlung*, bezahlt,
        paiement, payé, pago, pagad*, pagament*, betaal*, płatnoś*, platb*, оплат*, 支付, 付款,
        支払, 결제""",
    "day": """date, day, days, tage, jours, días, when, *datum, tag, *tag, termin, jour, fecha, día,
        data, giorno, dag, dzień, den, päivä*, nap, tarih*, gün*, дата, день, 日期, 星期, 日付,
        曜日, 利用日, 参加日, 使用時間, 使用时间, 날짜, 일자, 요일, 이용일, 出发, 出發""",
    "start": """start*, time, times, begin*, depart*, slot, timeslot, *zeit, abfahrt, heure,
        horaire, départ, début, hora, horario, salida, inicio, ora, orario, partenza, tijd, *tijd,
        godzina, čas, tid, saat*, время, 时间, 時間, 时段, 场次, 場次, 時刻, 시간, 시각""",
    "recorded": """timestamp, created, creation, submitted, submission, registered, registration,
        purchase*, booked, completion, modified, updated, signed up, received, zeitstempel,
        erstellt*, anmeld*, horodat*, création, inscri*, marca temporal, creación, compra,
        carimbo*, tijdstempel, sygnatura, отметка, 提交, 下单, 下單, 报名, 報名, 创建, 时间戳,
        タイムスタンプ, 申込, 타임스탬프, 신청""",
    # A route's limits
    "least": """min, minimum, minim*, at least, from, mindest*, ab, von, desde, od, мин*, от,
        en az, 最少, 最小, 最低, 下限, 成团, 成團, 至少, 최소""",
    "most": """max, maximum, maxim*, at most, up to, limit*, cap, to, höchst*, bis, hasta, massim*,
        maks*, limiet, макс*, en fazla, 最多, 最大, 最高, 上限, 限, 최대""",
    "capacity": """capacit*, size, kapazität, *größe, taille, tamaño, aforo, cupo*, capienza,
        lotação, pojemność, kapacit*, kapasite*, kontenjan, вместимость, 容量, 容纳, 容納, 定員,
        정원""",
    "places": """places, spaces, spots, seats, slots, *plätze, plazas, posti, vagas, lugares,
        plaatsen, plekken, miejsc*, míst*, platser, pladser, plasser, paik*, férőhely*, мест*,
        名额, 名額, 座位, 席, 좌석""",
    "groups": """groups, guides, departures, vehicles, *buses, vans, jeeps, boats, fahrzeuge,
        gruppen, groupes, grupos, guías, gruppi, groepen, gidsen, grup, grupy, skupin, grupper,
        csoportok, групп, 团数, 團數, 组数, 組數, 导游, 導遊, 班数, グループ数, 그룹 수, 팀 수""",
    "each": """per, each, pro, je, par, por, cada, na, 每, あたり, 당""",
    "price": """price*, cost*, fee, fees, fare, amount, charge, *preis*, kosten, betrag, prix,
        tarif*, montant, precio, importe, prezzo, preço, valor, prijs, cena, pris, hinta, ár, fiyat,
        ücret, цена, стоимость, 价, 價, 费, 費, 金额, 金額, 料金, 가격, 요금, 금액""",
    "duration": """duration, length, how long, hours, *dauer, durée, duración, durata, duração,
        duur, czas trwania, délka, trvání, längd, kesto, időtartam, süre*, длительность,
        продолжительность, 时长, 時長, 所要時間, 소요""",
    "guide": """guide*, leader*, escort, *führer*, *leiter*, guía*, guida, gids, przewodni*,
        průvodce, rehber*, гид*, 导游, 導遊, ガイド, 가이드""",
    # Columns that are kept for the manifest
    "notes": """note*, comment*, remark*, memo, info, bemerkung*, notiz*, anmerkung*, kommentar*,
        hinweis*, remarque*, observa*, nota*, comentario*, opmerking*, uwagi, poznám*, megjegyzés*,
        примечан*, коммент*, 备注, 備註, 備考, 비고, 메모""",
    "contact": """phone, *phone, mobile, cell, tel, telefon*, teléfono, handy, whatsapp, email,
        mail, correo, courriel, телефон, 电话, 電話, 手机, 手機, 邮箱, 전화, 연락처""",
    "ordinary": """hotel*, dining, seconds, sitting, breakfast, joined, since, curso, 学年, 學年,
        room*, cabin*, deck, floor, table, seat, bed*, night*, pickup, drop off, meeting, address,
        street, city, town, country, region, nationality, citizenship, zip, postcode, postal,
        passport, visa, flight*, arriv*, check in, check out, checkin, checkout, expir*, issued,
        end, ends, until, due, ship, bus, coach, diet*, meal*, lunch*, dinner*, food, drink*,
        allerg*, medical, gender, sex, title, shirt, shoe*, height, weight, bag*, luggage,
        suitcase*, bike*, car, cars, pet, pets, dog*, class, form, grade, year, tutor group, house,
        school, company, department, level, fitness, difficulty, distance, km, altitude, elevation,
        review*, feedback, satisfaction, loyalty, member*, tier, visits, source, channel, agency,
        reseller, voucher, coupon, promo*, discount, tax, vat, commission, tip, currency, locale,
        slug, url, link, position, line, row, version, consent, newsletter, insurance, waiver,
        photo*, wheelchair*, description, location, zimmer*, kabine, nächte, klasse, abhol*,
        treffpunkt, anreise, abreise, ankunft, flug*, adresse, plz, ort, land, geschlecht, essen,
        gepäck*, chambre, nuits, classe, arrivée, vol, ville, pays, nationalité, sexe, repas,
        habitación, noches, recogida, llegada, vuelo, ciudad, país, nacionalidad, sexo, comida,
        camera, notti, kamer, pokój, pokoj, klasa, třída, отель, 酒店, 飯店, 房, 性别, 性別, 国籍,
        國籍, 地址, 护照, 護照, 航班, 班级, 年级, 餐, 集合, 接送, 序号, 序號, ホテル, 部屋, 호텔,
        객실, 성별, 국적, 주소, 학년""",
}
_STEMS = {tag: Stems(stems) for tag, stems in _TAGS.items()} | {"absent": AWAY}
_PLAIN = _STEMS | {"cancelled": CANCELLING}
_SHORT_WORD = 3  # The most letters in a filler word, such as "the". An ending may have one more.
_ORDINALS = [  # not a message
    Stems(stems)
    for stems in (
        """first, erst*, premier*, première, primer*, prima, primo, primeir*, eerste, pierwsz*,
        první, prvá, första*, første*, ensimmäi*, első, birinci, ilk, перв*, πρώτη, 第一, 首选,
        首選, 첫""",
        """second, zweit*, deuxième, seconde, segund*, seconda, secondo, tweede, drugi*, druga,
        druh*, andra*, andre*, anden, toinen, második, ikinci, втор*, δεύτερη, 第二, 次选, 次選,
        두 번째""",
        """third, dritt*, troisième, tercer*, terz*, terceir*, derde, trzec*, třetí, tretia,
        tredje*, kolmas, harmadik, üçüncü, трет*, τρίτη, 第三, 세 번째""",
        "fourth, viert*, quatrième, cuart*, quarta, vierde, czwart*, čtvrt*, fjärde*, 第四",
        "fifth, fünft*, cinquième, quint*, vijfde, piąt*, pát*, femte*, 第五",
        "sixth, sechst*, sixième, sext*, sesta, zesde, 第六",
    )
]
_FALLBACK = Stems(  # not a message
    "backup, back up, fallback, alternativ*, reserve, otherwise, if full, ersatz*, 备选, 備選"
)
_WITHOUT_SELF = Stems(  # not a message
    """not including, not incl, not counting, excluding you*, excl you*, ohne dich, ohne sie,
    sans vous, sin contar*, sin incluir*, 不含本人, 不包括, 本人を除, 본인 제외"""
)
LAST_RESORT = 99


@lru_cache(maxsize=20_000)
def tags_in(header: str) -> frozenset[str]:
    """The header's tags. A category of people, such as "children", is one too."""
    text = re.sub(r"(?i)\bno\b(?=\W*(?:\d|$))|\bno\.(?! of)", "nr", header[:300])
    text = re.sub(r"(?i)pick\W?(?=up)", "pick", text)
    tags = {tag for tag, stems in _STEMS.items() if stems.within(text)}
    if _WITHOUT_SELF.within(text):
        tags = tags - {"with-self", "not"} | {"beside"}
    tags |= {"reference"} if "#" in header or "°" in header else set()
    return frozenset(filter(None, (*tags, category_in(header))))


def ordinal_in(header: str) -> int | None:
    """The 2 of "Q7. Your second choice" or "Wunsch 2"; `LAST_RESORT` for "Backup"."""
    places = {rank: stems.position(header) for rank, stems in enumerate(_ORDINALS, 1)}
    if worded := {rank: place for rank, place in places.items() if place is not None}:
        return min(worded, key=worded.__getitem__)
    # The last number is the rank, since a first one may be the question's own number.
    if numbers := re.findall(r" (\d\d?)(?= )", spaced(header)):
        return int(numbers[-1])
    return LAST_RESORT if _FALLBACK.within(header) else None


def without_asides(header: str) -> str:
    """The header without its brackets, conditions, legend and trailing instructions."""
    header = re.sub(r"(?s)(?<=\w{3})(?:\?|\. | \().{50,}", "", header)
    return re.sub(r"\(.*?\)|(?i:\bif\b).*|\d ?=.*", "", header[:300])


def says_only(header: str, *tags: str) -> bool:
    """Whether these tags cover every word of the header, except short words, endings and asides.

    "Going?" is covered by the tag "attending", and "easy going" is not.
    """
    text = re.sub(r"(?i)^will you ", "", without_asides(header))  # not a message
    covered = {place for tag in _PLAIN.keys() & tags for place in _PLAIN[tag].covers(text)}
    for word in re.finditer(r"\S+", spaced(text)):
        left = len(set(range(*word.span())) - covered)
        most = 2 if word[0] >= "\u3040" else _SHORT_WORD + (left < len(word[0]))
        if left > most and category_in(word[0]) not in tags:
            return False
    return bool(covered) or category_in(text) in tags


def denies(header: str) -> bool:
    """Whether the header is negated. A "not" in an aside, as in "1 = not keen", does not count."""
    return "not" in tags_in(without_asides(header))
