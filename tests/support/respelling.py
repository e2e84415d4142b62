"""The same tables, as other people and programs would save them."""

import csv
import io

import openpyxl
import pandas as pd
import xlwt

HEADERS = {
    "id": ["ID", "Guest ID", "编号"],
    "age": ["Age (years)", "Alter", "年龄", "Edad"],
    "budget": ["Max spend", "Budget per person", "预算", "Presupuesto"],
    "hours": ["Duration", "Dauer", "时长", "Durée"],
    "party": ["Booking Ref #", "Order #", "订单号"],
    "languages": ["Language", "Sprachen", "语言"],
    "choices": ["Preferred tours", "意向线路"],
    "route": ["Tour name", "线路名称", "Circuit"],
    "price": ["Price per person", "Preis", "价格"],
    "min_age": ["Min age", "Mindestalter"],
    "max_groups": ["Max groups", "最大团数"],
    "min_size": ["Min group size", "Mindestteilnehmer"],
    "max_size": ["Max pax", "最多人数"],
}
NAMES = {"en": ["English", "EN", "英语"], "de": ["German", "Deutsch"], "zh": ["Chinese", "中文"]}


def respelt(rows, rng):
    """A grid with a title, other headers, other spellings, empty rows and a total."""
    fields = rng.sample(list(rows[0]), len(rows[0]))
    case = rng.choice((str, str.upper, str.lower))
    money = rng.choice(("{}", "€{:.2f}", "{},00 €", "EUR {}"))
    spell = {
        "age": lambda age: rng.choice((age, f"{age} years", float(age))),
        "budget": money.format,
        "price": money.format,
        "hours": lambda n: rng.choice(
            (n, f"{n} h", f"{60 * n:g} min", f"{int(n)}:{n % 1 * 60:02g}")
        ),
        "languages": lambda text: ", ".join(rng.choice(NAMES[code]) for code in text.split(";")),
        "choices": lambda text: (
            f" {case(text).replace(';', rng.choice((' ; ', ', ')))}" if text else "n/a"
        ),
    }
    body = [[spell.get(field, lambda value: value)(row[field]) for field in fields] for row in rows]
    body.insert(rng.randrange(len(body)), [""] * len(fields))
    title = [["Harbour Tours, summer list"], []] * rng.randint(0, 1)
    total = [[], ["Total", len(rows)]] * rng.randint(0, 1)
    return [*title, [f" {case(rng.choice(HEADERS[field]))}" for field in fields], *body, *total]


def as_text(grid, rng):
    text = io.StringIO()
    csv.writer(
        text, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(("\n", "\r\n", "\r"))
    ).writerows(grid)
    return text.getvalue().encode(rng.choice(("utf-8", "utf-8-sig", "utf-16", "gb18030")))


def as_xlsx(sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, grid in sheets.items():
        sheet = book.create_sheet(name)
        for row in grid:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def as_xls(sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, grid in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(grid):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    book.save(content)
    return content.getvalue()


def as_ods(sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="odf") as book:
        for name, grid in sheets.items():
            pd.DataFrame(map(dict, map(enumerate, grid))).to_excel(
                book, sheet_name=name, header=False, index=False
            )
    return content.getvalue()


WORKBOOKS = (as_xlsx, as_xls, as_ods)
