"""Other words, languages and formats of the kinds that `test_cases` has one of."""

import datetime
import io

import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table, text
from respelling import as_xlsx

from tourweave import InputError, Settings, read_roster
from tourweave.model.roster import days_of
from tourweave.reading.files.sources import Upload

ROUTES = "route,price,max_groups,max_size,languages\nWalk,9,2,9,en;de;sv\nBoat,9,2,9,\nCaves,9,2,9,"


def read(tourists, routes=ROUTES, guides=None, **chosen):
    def upload(content):
        return content and Upload("t", content.encode() if isinstance(content, str) else content)

    return read_roster(upload(tourists), upload(routes), upload(guides), Settings(**chosen))


def fields(rows, *names):
    return [
        tuple(getattr(row, n) for n in names) if names[1:] else getattr(row, *names) for row in rows
    ]


def doubts(roster):
    return [doubt.id for doubt in roster.doubts]


@pytest.mark.parametrize(
    ("content", "field", "values", "asked"),
    [
        ("Name,Zweitwunsch,Erstwunsch\nAna,Walk,Boat", "choices", [("Boat", "Walk")], []),
        ("Name,Favourite,Backup\nAna,Walk,Boat", "choices", [("Walk", "Boat")], []),
        (
            "Name,2nd choice,3rd choice\nAna,Walk,Boat",
            "choices",
            [("Walk", "Boat")],
            ["first-choice"],
        ),
        ("name,choices\nAna,Walk|Boat;Caves", "ranks", [(1, 1, 2)], []),
        ('Name,Tick all that apply\nAna,"Walk, Caves"', "ranks", [(1, 1)], []),
        (
            "Name,Q [Walk],Q [Boat],Q [Caves]\nAna,Maybe,Not for me,Love it",
            "choices",
            [("Caves", "Walk")],
            [],
        ),
        ("Name,Q [Walk],Q [Boat]\nAna,Meh,Love it", "choices", [("Boat", "Walk")], ["liking-meh"]),
        (
            "Name,Rate (1 = best) [Walk],Rate (1 = best) [Boat]\nAna,5,2",
            "choices",
            [("Boat", "Walk")],
            [],
        ),
        (
            "Name,Walk,Boat,Caves\nAna,1,1,3\nBo,2,3,3",
            "choices",
            [("Caves", "Walk", "Boat"), ("Boat", "Caves", "Walk")],
            ["scale"],
        ),
        ("Name,Which would you NOT do?\nAna,Boat", "exclude", [("Boat",)], []),
        ("Name,Tour\nAna,Boat\nBo,Walk", "pin", ["Boat", "Walk"], ["column-tour"]),
        (
            "Name,Rank [Walk],Rank [Boat]\nAna,2nd choice,1st choice",
            "choices",
            [("Boat", "Walk")],
            [],
        ),
        ("Name,Backup trip,Preferred trip\nAna,Walk,Boat", "choices", [("Boat", "Walk")], []),
        ("Name,Walk,Boat,Caves\nAna,✓,x,✓", "choices", [("Walk", "Caves")], []),
        ("Name,Walk,Boat,Caves\nAna,○,◎,×", "choices", [("Boat", "Walk")], []),
        ("Name,Walk,Boat\nAna,B,A", "choices", [("Boat", "Walk")], []),
        (
            "Name,Q (2 = legjobb) [Walk],Q (2 = legjobb) [Boat]\nAna,1,2",
            "choices",
            [("Boat", "Walk")],
            ["scale"],
        ),
        ("Walk,Boat\nAna,Bo\nCy,", "pin", ["Walk", "Boat", "Walk"], []),
        ("Name,Product,Changed to\nAna,Walk,Boat\nBo,Walk,", "pin", ["Boat", "Walk"], []),
        ("Name,Product\nAna,Walk (German)", "languages", [("de",)], []),
        ("Name,Number of guests (not including yourself)\nAna,0\nBo,2", "count", [1, 3], []),
        ("Name,Will you join the trip?\nAna,Yes\nBo,No", "name", ["Ana"], []),
        ("Name,Joined\nAna,2015-03-01\nBo,2019-04-02", "age", [None, None], []),
        ("Who,Tour,Rank\nAna,Walk,2\nAna,Boat,1", "choices", [("Boat", "Walk")], []),
        ("Name,A 1,A 2,B 1\nAna,Walk,Boat,Caves", "choices", [("Walk", "Boat")], ["rounds"]),
        ("Name,Partner (blank if you don't have one)\nAna,Bo\nBo,", "apart", [(), ()], []),
        ("氏名,第1希望\n学生02,Walk\n学生03,Boat", "count", [1, 1], []),
        ("Name,Guests\nAna,1\nBo,\nCy,", "count", [2, 1, 1], ["column-guests"]),
        ("Name,Quantity (- Refund)\nAna,2", "count", [2], []),
        ("Name,Duration (in seconds)\nAna,45", "hours", [None], []),
        ("Nom participant;Prénom participant\nReis;Ana", "name", ["Ana Reis"], []),
        ("Name,Ticket Type\nAna,Boat", "pin", ["Boat"], []),
        ("Name,Seats wanted\nAnn,4", "count", [4], []),
        ("Member,Choice\nAnn Lee,Walk\nBo Wu,Boat", "name", ["Ann Lee", "Bo Wu"], []),
        ("Name,Choice,Qorf\nAnn,Walk,34\nBo,Boat,66", "age", [None] * 2, ["column-qorf"]),
        ("Name,Family,People,Date\nAl,F1,2,2027-06-01\nBo,F1,2,2027-06-02", "count", [2, 2], []),
        ("氏名,ご参加人数\n佐藤,2名\n高橋,4名", "count", [2, 4], []),
        (
            "姓名,志愿,填表日期\n王,Walk,2027-09-02\n李,Walk,2027-09-03",
            "date",
            [None] * 2,
            ["column-填表日期"],
        ),
        ("Nimi,Henkilömäärä\nAnn,4\nBo,1", "count", [4, 1], []),
        ('Name,Pax\nAnn,"2 adults, 1 llama"', "count", [3], ["counts-llama"]),
        ("Name,Pax\nAnn,4 incl. 1 child\nBo,两大一小", "count", [4, 3], []),
        ("Name,Pax,Ages of children\nAnn,4,9 and 5", "youngest", [5], []),
        ("Name,Pax\nAnn,2\nBo,3\nCy,4\nDi,2\nYhteensä,11", "count", [2, 3, 4, 2], ["not-people"]),
        ("Name,Pax,Hotel\nAnn,2,Lido\nBo,3,Ritz\n,5,", "count", [2, 3], ["not-people"]),
        ("Name,Pax\nAnn,1\nBo,1\nCy,2", "count", [1, 1, 2], []),
        (
            "Name,Pax,Age\nAnn,2,30\nBo,3,40\nSubtotal June,5,\nCy,2,50\nJuly Total,2,",
            "count",
            [2, 3, 2],
            ["not-people"],
        ),
        ("Name,Age,Hotel\nAnn,30,Lido\nBo,,\nCy,50,Ritz", "name", ["Ann", "Bo", "Cy"], []),
        (
            "Name,Age,Hotel\nWalk,,\nAnn,30,Lido\nBoat,,\nCy,50,Ritz",
            "pin",
            ["Walk", "Boat"],
            ["not-people"],
        ),
        (
            "Ann Lee,34,Walk\nBo Wu,50,Boat",
            "name",
            ["Ann Lee", "Bo Wu"],
            ["first-row", "column-column-c", "column-column-b"],
        ),
        ("Name,Xyz\nAnn,potwierdzona\nBo,anulowana", "name", ["Ann"], []),
        ('Name,Will you attend?\nAnn,"Yes, please"\nBo,Sorry I can\'t', "name", ["Ann"], []),
        (
            "Name,Language\nAna,UK\nBo,SE",
            "languages",
            [("en",), ("sv",)],
            ["language-uk", "language-se"],
        ),
        (
            "Name,Language\nAna,BR\nBo,CH\nCy,KR",
            "languages",
            [("pt",), ("de",), ("ko",)],
            ["language-br", "language-ch", "language-kr"],
        ),
        ("Name,Language\nAna,No English", "languages", [("de", "sv")], []),
        ("姓名,预算（万元）\n张三,0.5", "budget", [5000], []),
        ("Name,Budget (thousands)\nAna,1.5", "budget", [1500], []),
        ("Name,Date\nAna,2027-05-01 10:03:17", "date", [None], []),
        ("Name,Data wycieczki\nAna,30 czerwca 2027", "date", [datetime.date(2027, 6, 30)], []),
    ],
)
def test_a_column_is_read_for_what_it_means(content, field, values, asked):
    roster = read(content)
    assert (fields(roster.tourists, field), doubts(roster)) == (values, asked)


@pytest.mark.parametrize(
    ("content", "assumed", "answer", "answered"),
    [
        ("Name,Product\nAna,Boat\nBo,Gift card", [1, 1], "route-gift-card=leave-out", [1]),
        ("Name,Walk,Boat\nAna,2,\nBo,,3", [1, 1], "numbers-under-routes=people", [2, 3]),
        ("Name\nBen +1\nMr & Mrs Silva\nCy (x3)", [1, 1, 1], "names-of-several=several", [2, 2, 3]),
        ("Order #,Name,Pax,Status\nB,Al,4,Paid\nB,Al,5,Amended", [4, 5], "namesakes=latest", [5]),
        ("Xeb,Olb\nAnn Lee,4\nBo Wu,1", [1, 1], "column-olb=count", [4, 1]),
        ("Name,Pax,Hotel\nAnn,2,Lido\nBo,3,Ritz\nKolmo,5,", [2, 3, 5], "total=total", [2, 3]),
        ("Name,Pax,Age\nAnn,3,30\nWalk ins,,\nCy,3,50", [3, 1, 3], "lone-cells=headings", [3, 3]),
        ("Name,Status\nAnn,ok\nBo,waitlist\nCy,ok", [1, 1, 1], "status-waitlist=leave-out", [1, 1]),
        ("Name,Notes\nAnn,\nBo,cancelled by phone", [1, 1], "cancelled-in-words=leave-out", [1]),
        (
            "Name,Outgoing or going\nAnn,yes\nBo,no",
            [1, 1],
            "column-outgoing-or-going=attending",
            [1],
        ),
        (
            "Name,Pax,Status,Payment status\nAl,2,Confirmed,Paid\nBo,3,Confirmed,Declined",
            [2, 3],
            "status-declined=leave-out",
            [2],
        ),
        (
            "Name,Pax,Transfer status\nAl,2,Booked\nBo,3,Cancelled",
            [2, 3],
            "status-cancelled=leave-out",
            [2],
        ),
        (
            "Name,Pax,Status\nAl,2,Paid\nBo,3,niet geannuleerd",
            [2, 3],
            "status-niet-geannuleerd=leave-out",
            [2],
        ),
        ("Name,Phone\nTBA,555-0199\nTBA,555-0199", [1, 1], "namesakes=latest", [1]),
        ("Name,Status\nAnn,accepted\nBo,rejected", [1, 1], "status-rejected=leave-out", [1]),
        (
            "Name,Student no\nA,31\nB,17\nC,52\nD,8",
            [1] * 4,
            "column-student-no=count",
            [31, 17, 52, 8],
        ),
    ],
)
def test_only_an_answer_leaves_out_or_multiplies_on_weak_evidence(
    content, assumed, answer, answered
):
    id, value = answer.split("=")
    assert (fields(read(content).tourists, "count"), doubts(read(content))[0]) == (assumed, id)
    assert fields(read(content, answers={id: value}).tourists, "count") == answered


@pytest.mark.parametrize(
    ("content", "routes", "doubt"),
    [
        ("Name,Qorf\nAna,9h30\nBo,15h00", "Tour,Max size,Ulm\nWalk,9,9h30 e 15h00", "column-qorf"),
        ("Name\nAna", "Tour,Max size,Ulm\nWalk,9,10.00 e 15.30", "routes-column-ulm"),
        ("Name,Qorf\nAna,morning\nBo,any", "Tour,Max size,Starts\nWalk,9,9:00", "column-qorf"),
        ("Name,How many of you?\nAna,2\nBo,just me", ROUTES, "column-how-many-of-you"),
        ("Name,Pin,Qorf\nAna,Walk,sul\nBo,Walk,vak\nCy,Walk,sul", ROUTES, "column-qorf"),
        ("Name,Age,Hytte\nAna,40,K7\nBo,6,K7\nCy,30,K9", ROUTES, "column-hytte"),
        ("Name,Pin\nAna,Boat (private)\nBo,Boat (shared)", ROUTES, "variants"),
        ("Name\nAna", "Tour,Max size,Notes\nWalk,9,No children under 12", "routes-column-notes"),
        ("Name\nAna", "Tour,Max size,Step-free\nWalk,9,yes\nBoat,9,no", "routes-column-step-free"),
        ("Name\nAna", "Tour,Max size,Stufe\nWalk,9,6-7", "routes-column-stufe"),
        ("Name,Nivel\nAna,2", "Tour,Max size,Nivel\nWalk,9,alto", "column-nivel"),
        ("Name\nAna", "Tour,Max size,Min height\nWalk,9,140 cm", "routes-column-min-height"),
        ("Name\nAna", "Tour,Max size,Rafts available\nWalk,6,2", "routes-column-rafts-available"),
    ],
)
def test_a_column_in_the_shape_of_a_rule_is_asked_about(content, routes, doubt):
    assert doubt in doubts(read(content, routes))


@pytest.mark.parametrize(
    "ranking",
    [
        "Boat → Walk",
        "Boat then Walk",
        "1º Boat 2º Walk",
        "Boat » Walk",
        "Walk (2) Boat (1)",
        "2-Walk; 1-Boat",
    ],
)
def test_a_ranking_in_one_cell_is_read_whatever_joins_it(ranking):
    (ana,) = read(f"Name,Choices\nAna,{ranking}").tourists
    assert (ana.choices, ana.cells["Choices"]) == (("Boat", "Walk"), ranking)


@pytest.mark.parametrize(
    ("content", "routes", "answer", "field", "values"),
    [
        ("Name,Qorf\nAna,3位\nBo,1位", ROUTES, "column-qorf=count", "count", [3, 1]),
        (
            "Name,Qorf\nAna,11.00 uur",
            "Tour,Max size,Starts,Hours\nWalk,9,11:00,1",
            "column-qorf=start",
            "start",
            ["11:00"],
        ),
        (
            "Name,Commentary\nAna,German",
            ROUTES,
            "column-commentary=languages",
            "languages",
            [("de",)],
        ),
        (
            "Name,Qorf\nAna Reis,xy\nBo Reis,xy\nCy Wu,",
            ROUTES,
            "column-qorf=party",
            "party",
            ["xy", "xy", None],
        ),
    ],
)
def test_the_answer_to_a_shape_puts_its_column_to_use(content, routes, answer, field, values):
    id, value = answer.split("=")
    assert id in doubts(read(content, routes))
    assert fields(read(content, routes, answers={id: value}).tourists, field) == values


def test_bookings_with_a_number_and_a_unit_are_no_table_of_resources():
    bookings = [["No", "Name", "Unit", "Age", "Date"], [1, "Ana", "red", 41, "2027-06-01"]]
    book = as_xlsx({"A": bookings, "B": [["Route", "Max size"], ["Walk", 9]]})
    assert fields(read(book, None).tourists, "name") == ["Ana"]


def test_a_page_footer_between_bookings_is_nobody():
    roster = read("No,Name,Hotel,Qty\n7,Ana,Lido,2\nPrinted 14 May,,,Page 1 of 2\n9,Bo,Ritz,1")
    assert (fields(roster.tourists, "count"), doubts(roster)) == ([2, 1], ["not-people"])


def test_rows_that_a_sort_left_above_the_header_are_kept():
    roster = read("Ana,34,Lido\nBo,50,Ritz\nName,Age,Hotel\nOla,20,Lido")
    assert (fields(roster.tourists, "name"), doubts(roster)) == (
        ["Ana", "Bo", "Ola"],
        ["rows-above"],
    )


def test_an_entry_with_a_usual_word_is_not_taken_for_the_header():
    roster = read("State,Who,Visits\nAZ,Ana Reis,14\nID,Bo Wu,17\nNY,Cy Lund,19")
    assert len(roster.tourists) == 3


def test_dates_of_signing_up_do_not_split_the_day():
    rows = "".join(f"\nP{day},2027-05-0{day},Walk" for day in range(1, 5))
    roster = read(f"Name,Datum,First choice{rows}")
    assert (set(fields(roster.tourists, "date")), doubts(roster)) == ({None}, ["column-datum"])


@pytest.mark.parametrize("cell", ["2-3", "2 3", "about 4", "2.5", "3 (4 adults)", "2 rooms", "4?"])
def test_a_head_count_is_parsed_whole_or_not_at_all(cell):
    with pytest.raises(InputError, match='row 2, column "Pax"'):
        read(f"Name,Pax\nAna,{cell}")


def test_friends_who_name_each_other_travel_together():
    roster = read("Name,Friend\nAna,Bo\nBo,Ana\nCy,Ana")
    (day,) = days_of(roster).values()
    assert [fields(party, "name") for party in day.parties] == [["Ana", "Bo"], ["Cy"]]


@pytest.mark.parametrize(
    ("routes", "values", "asked"),
    [
        ("Wycieczka,Liczba miejsc\nWalk,12", [(1, 1, 12)], []),
        ("ツアー,定員,最少催行人数\nWalk,12,4", [(1, 4, 12)], []),
        ("Tour,Max size,Minimum dives\nWalk,4,30", [(1, 1, 4)], ["routes-column-minimum-dives"]),
        ("Tour,No more than\nWalk,4", [(1, 1, 4)], ["routes-column-no-more-than"]),
        ("Tour,Group size,Guides\nWalk,2-8,3", [(3, 2, 8)], []),
        ("Tour,Groups,Capacity\nWalk,2,8", [(2, 1, 8)], ["routes-column-capacity"]),
        ("Xeb,Olb\nWalk,12\nBoat,8", [(1, 1, 12), (1, 1, 8)], ["routes-column-olb"]),
        ("Tour,Max size,Running\nWalk,8,yes\nBoat,8,no", [(1, 1, 8), (0, 1, 8)], []),
    ],
)
def test_a_routes_limits_are_found(routes, values, asked):
    roster = read("name\nAna", routes)
    assert fields(roster.routes, "max_groups", "min_size", "max_size") == values
    assert doubts(roster) == asked


def test_a_route_runs_no_group_on_other_weekdays():
    roster = read(
        "name,date\nAna,2027-06-14\nBo,2027-06-19", "Tour,Capacity,Runs on\nWalk,8,Sat & Sun"
    )
    assert [day.routes[0].max_groups for day in days_of(roster).values()] == [0, 1]


def test_guides_languages_may_be_ticked():
    roster = read("name\nAna", guides="Guide,English,German\nIda,x,\nJo,x,x")
    assert fields(roster.guides, "languages") == [("en",), ("en", "de")]


def test_a_comment_that_cancels_is_asked_about():
    book, content = openpyxl.load_workbook(io.BytesIO(as_xlsx({"x": GRID}))), io.BytesIO()
    book.active["A3"].comment = openpyxl.comments.Comment("Cancelled 3 May", "")
    book.save(content)
    assert read(content.getvalue()).doubts[0].samples == ("A3: Cancelled 3 May",)


def test_a_guide_who_is_away_is_left_out():
    roster = read("name\nAna", guides="Guide,Status\nIda,available\nJo,off sick")
    assert fields(roster.guides, "name") == ["Ida"]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["김민준", "이서연"], "cp949"),
        (["Jiří Dvořák", "Tomáš Černý"], "cp1250"),
        (["Łukasz Wałęsa"], "cp1250"),
        (["Szőke Győző"], "cp1250"),
        (["Gülşen Yıldız"], "cp1254"),
        (["陳雅婷", "黃志偉"], "big5"),
        (["สมชาย"], "cp874"),
        (["Νίκος"], "cp1253"),
        (["Jörg Müller"], "mac_roman"),
        (["佐藤花子", "鈴木"], "cp932"),
        (["Zoë Ångström"], "gb18030"),
    ],
)
def test_letters_come_out_right_or_are_asked_about(names, encoding):
    content = "\n".join(("name", *names)).encode(encoding)
    roster = read(content)
    if fields(roster.tourists, "name") != names:
        (doubt,) = roster.doubts
        (right,) = [answer for answer in doubt.others if names[0] in answer.label]
        assert fields(read(content, answers={doubt.id: right.value}).tourists, "name") == names


GRID = [["Name", "Age"], ["Ana", 34], ["Ben", 36], ["Cy", 20]]


def marked_xlsx():
    book, content = openpyxl.load_workbook(io.BytesIO(as_xlsx({"x": GRID}))), io.BytesIO()
    book.active["A3"].font = openpyxl.styles.Font(strike=True)
    book.active.row_dimensions[4].hidden = True
    book.save(content)
    return content.getvalue()


def marked_xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("x")
    for number, row in enumerate(GRID):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, xlwt.easyxf("font: struck_out on" * (cell == "Ben")))
    sheet.row(3).hidden = True
    book.save(content)
    return content.getvalue()


def marked_ods():
    book, content = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    sheet = table.Table(name="x")
    for cells in GRID:
        row = table.TableRow(visibility="collapse" if cells[0] == "Cy" else "visible")
        for value in cells:
            cell = table.TableCell(
                valuetype="string", **({"stylename": struck} if value == "Ben" else {})
            )
            cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(content)
    return content.getvalue()


def marked_page():
    return """<table><tr><th>Name<th>Age<tr><td>Ana<td>34<tr><td><s>Ben</s><td>36
        <tr style="display:none"><td>Cy<td>20</table>"""


def marked_xml():
    def row(name, age, look="", hidden=""):
        cells = (f'<Cell{look}><Data ss:Type="String">{c}</Data></Cell>' for c in (name, age))
        return f"<Row{hidden}>{''.join(cells)}</Row>"

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    rows = row("Name", "Age") + row("Ana", 34) + row("Ben", 36, ' ss:StyleID="s"')
    rows += row("Cy", 20, hidden=' ss:Hidden="1"')
    return f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">
        <Styles><Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style></Styles>
        <Worksheet ss:Name="x"><Table>{rows}</Table></Worksheet></Workbook>"""


@pytest.mark.parametrize("saved", [marked_xlsx, marked_xls, marked_ods, marked_page, marked_xml])
def test_struck_and_hidden_rows_are_asked_about_in_every_kind_of_workbook(saved):
    roster = read(saved())
    assert doubts(roster) == ["struck-rows", "hidden-rows"]
    assert fields(roster.tourists, "name", "age") == [("Ana", 34), ("Cy", 20)]
    others = read(saved(), answers={"struck-rows": "keep", "hidden-rows": "leave-out"})
    assert fields(others.tourists, "name") == ["Ana", "Ben"]


def test_a_fault_on_one_of_several_sheets_names_that_sheet():
    book = as_xlsx({"Walk": GRID, "Boat": [GRID[0], ["Di", "old"]]})
    with pytest.raises(InputError, match='sheet "Boat", row 2, column "Age"'):
        read(book)


def test_a_sheet_for_each_tour_pins_its_rows():
    roster = read(as_xlsx({"Walk": GRID[:2], "Boat": GRID[::2]}))
    assert fields(roster.tourists, "name", "pin") == [("Ana", "Walk"), ("Ben", "Boat")]
