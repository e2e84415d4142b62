"""A walking company's morning, a teacher's form and an agency's week, each with only the page."""

import csv
import os
import re
from pathlib import Path

import openpyxl
from playwright.sync_api import expect
from screens import CASES, PHONE, heading, inspect, panel, party, press, region, type_in

WALKS = CASES / "walking-company"
TOURS = [("3", "12"), ("1.5", "20"), ("2", "12"), ("2", "12")]  # Food, Ghost, Old Town, Street Art
GUIDES = {
    "Ana": "English, Spanish",
    "Ben": "English",
    "Cleo": "English, German",
    "Dan": "English",
    "Eva": "English, Spanish",
    "Finn": "English, German",
    "Gus": "English",
}
_SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll(".manifest *")]
    .filter((each) => each.checkVisibility() && each.innerText)
    .map((each) => parseFloat(getComputedStyle(each).fontSize) * 72 / 96))"""


def card_of(page, name):
    return page.locator(".groups .group", has=party(page, name))


def dialog(page):
    return page.get_by_role("dialog")


def drop(page, path):
    page.get_by_label("Add a file of bookings").set_input_files(path)


def accept(page):
    press(dialog(page), "Accept")
    expect(page.locator(".stale")).to_have_count(0)


def people_in(path, *gone):
    with path.open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["Status"] == "Confirmed"]
    return sum(int(r["Adults"]) + int(r["Children"]) for r in rows if r["Lead Guest"] not in gone)


def test_a_walking_company_runs_its_morning(page, here):
    inspect(page, "home")
    plan_the_export(page)
    answer_the_phone(page)
    take_in_files(page)
    cover_for_a_guide(page)
    rearrange_groups(page)
    print_manifests(page)
    start_tomorrow(page)


def plan_the_export(page):
    page.get_by_label("Choose files").set_input_files(WALKS / "tourists.csv")
    expect(region(page, "Tours found")).to_contain_text("Old Town Walk at 09:30, 14:00")
    inspect(page, "tours-found")
    press(page, "Use these tours")
    expect(page.get_by_label("Hours, routes row 1")).to_be_focused()
    inspect(page, "routes-to-fill", PHONE)
    for row, (hours, size) in enumerate(TOURS, 1):
        type_in(page, f"Hours, routes row {row}", hours)
        type_in(page, f"Most people, routes row {row}", size)
    for row, (name, spoken) in enumerate(GUIDES.items(), 1):
        if row > 1:
            press(page, "Add a guide")
        type_in(page, f"Guide, guides row {row}", name)
        type_in(page, f"Languages, guides row {row}", spoken)
    page.get_by_label("The fewest groups").check()
    expect(region(page, "guides")).to_contain_text("7 rows")
    inspect(page, "data")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text(f"All {people_in(WALKS / 'tourists.csv')} people")
    expect(heading(page)).to_be_focused()
    expect(page.locator(".result")).to_contain_text("No better plan exists")
    expect(page.locator("#figures")).to_be_hidden()
    expect(page.locator(".lane .time")).to_have_text(
        ["09:30–11:30", "11:00–14:00", "14:00–16:00", "14:00–16:00", "20:00–21:30"]
    )
    inspect(page, "board")


def answer_the_phone(page):
    press(page, "Add a booking")
    form = dialog(page)
    form.get_by_label("Name", exact=True).fill("Noor Haddad")
    form.get_by_label("Adults").fill("2")
    form.get_by_label("Tour").first.select_option("Street Art Walk")
    form.get_by_label("German").check()
    form.get_by_label("Phone").fill("+44 7700 900001")
    inspect(page, "add-booking")
    press(form, "Add, and find a place")
    best = panel(page).get_by_role("button", name="Fits best")
    expect(best).to_contain_text("in German")
    inspect(page, "fits-best", PHONE)
    best.click()
    expect(party(region(page, "Street Art Walk at 14:00"), "Noor Haddad")).to_be_focused()

    for name, label, text in (
        ("Zoë Fischer", "Notes", "Hard of hearing"),
        ("Tessa García", "Adults", "2"),
    ):
        party(page, name).click()
        press(panel(page), "Edit")
        dialog(page).get_by_label(label).fill(text)
        press(dialog(page), "Save")
        expect(dialog(page)).to_have_count(0)
    expect(party(region(page, "Ghost Tour at 20:00"), "Tessa García")).to_contain_text("+3")
    party(page, "Bruno Shaw").click()
    expect(panel(page).get_by_role("heading", level=2)).to_have_text("Bruno Shaw")
    press(panel(page), "Cancel booking")
    expect(party(page, "Bruno Shaw")).to_have_count(0)
    expect(region(page, "Whom to tell")).to_contain_text(re.compile("Bruno Shaw.*is cancelled"))


def take_in_files(page):
    drop(page, WALKS / "late.csv")
    expect(region(page, "Add to the bookings")).to_contain_text(re.compile("Adds 2.*Elena Young"))
    expect(region(page, "Replace the bookings")).to_contain_text("Removes 40")
    inspect(page, "late-file")
    press(page, "Replace the bookings")
    expect(dialog(page)).to_contain_text("Remove most of the bookings?")
    press(page, "Go back")
    drop(page, WALKS / "late.csv")
    press(page, "Add to the bookings")
    expect(dialog(page)).to_contain_text("Karin Becker: Has a place on Old Town Walk at 09:30")
    accept(page)

    drop(page, WALKS / "newer.csv")
    press(page, "Replace the bookings")
    accept(page)
    expect(region(page, "Conflicts")).to_contain_text("Tessa García: You edited this booking")
    inspect(page, "conflict")
    press(page, "Take the file's")
    press(page, "Update the plan")
    accept(page)
    people = people_in(WALKS / "newer.csv", "Bruno Shaw") + 2
    expect(heading(page)).to_contain_text(f"All {people} people")
    expect(party(page, "Noor Haddad")).to_be_visible()


def cover_for_a_guide(page):
    ill = card_of(page, "Rosa Weber").locator(".head .who").inner_text()
    page.get_by_role("link", name="Guides").click()
    expect(page.locator(".track", has_text=ill)).to_contain_text("Old Town Walk, Spanish")
    press(page, f"Mark off {ill}")
    press(page, "Not now")
    inspect(page, "guide-off")
    press(page, "Print")
    expect(dialog(page)).to_contain_text(f"Marked off: {ill}")
    inspect(page, "outdated")
    press(dialog(page), "Update the plan")
    expect(dialog(page)).to_contain_text("Nobody is moved, and nobody loses a place.")
    inspect(page, "repair")
    accept(page)
    expect(page.locator(".track", has_text=ill).locator(".hours button")).to_have_count(0)
    inspect(page, "guides", PHONE)

    calls = region(page, "Whom to tell")
    expect(calls).to_contain_text("Bruno Shaw")  # from three plans ago
    press(calls, "Copy message for Rosa Weber")
    expect(page.locator("#status")).to_contain_text("copied")
    message = page.evaluate("navigator.clipboard.readText()")
    assert message.startswith(
        "Hello Rosa Weber, your guide for Old Town Walk at 09:30 on Sat 12 Jun"
    )
    press(calls, "Told Rosa Weber")
    expect(calls).not_to_contain_text("Rosa Weber")
    press(calls, "Tick off everyone")
    expect(calls).to_have_count(0)
    page.get_by_role("link", name="Board").click()


def rearrange_groups(page):
    ghosts = region(page, "Ghost Tour at 20:00").locator(".head")
    before = ghosts.locator(".who").inner_text()
    ghosts.click()
    other = region(page, "Give it to another guide").locator(".option").first
    guide = other.inner_text().split()[0]
    inspect(page, "group")
    other.click()
    expect(ghosts).to_contain_text(guide)
    press(page, "Undo")
    expect(ghosts).to_contain_text(before)
    expect(region(page, "Whom to tell")).to_have_count(0)
    press(page, "Redo")
    expect(ghosts).to_contain_text(guide)

    english = region(page, "Old Town Walk at 09:30").locator(".group", has_text="English")
    name = "Pablo Schäfer"  # and two more; neither group has room for three
    first, second = (
        english.nth(n) for n in (0, 1)[:: 1 if party(english.first, name).count() else -1]
    )
    page.set_viewport_size(PHONE)
    party(first, name).click()
    expect(panel(page).get_by_role("heading", name=name)).to_be_in_viewport()
    page.set_viewport_size({"width": 1280, "height": 800})
    panel(page).locator("h3:text('Swap with') + .option").click()
    inspect(page, "swap")
    dialog(page).locator(".option").first.click()
    expect(party(second, name)).to_be_visible()


def print_manifests(page):
    press(page, "Print")
    for header, is_on in {
        "Phone": True,
        "Notes": True,
        "Email": False,
        "Total Paid": False,
    }.items():
        expect(dialog(page).get_by_label(header)).to_be_checked(checked=is_on)
    inspect(page, "print")
    dialog(page).get_by_label("Booking Ref").uncheck()
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open the manifests").click()
    paper = popup.value
    expect(paper.get_by_text("Hard of hearing")).to_be_visible()
    assert not re.search("@|€|LW-|OUT OF DATE", paper.inner_text("body"))
    inspect(paper, "manifests")
    paper.emulate_media(media="print")
    assert paper.evaluate(_SMALLEST_TYPE) >= 9.99
    folder = Path(os.environ.get("TOURWEAVE_SCREENS", "."))
    pages = len(re.findall(rb"/Type /Page\b", paper.pdf(path=folder / "walks.pdf", format="A4")))
    assert pages == paper.locator(".manifest").count()
    with page.expect_download() as download:
        page.get_by_role("link", name="Guides' workbook").click()
    download.value.save_as(folder / "walks.xlsx")
    rows = openpyxl.load_workbook(folder / "walks.xlsx")["Manifests"].values
    assert ("Name", "Adults", "Children", "Phone", "Pickup Hotel", "Notes") in (r[1:] for r in rows)
    press(page, "Close")


def start_tomorrow(page):
    page.get_by_role("link", name="Data").click()
    press(page, "Start a new day")
    expect(page.get_by_label("Project name")).to_have_value("New day")
    inspect(page, "new-day")
    export = (WALKS / "tourists.csv").read_text("utf-8").replace("2027-06-12", "2027-06-13")
    Path("sunday.csv").write_text(export, "utf-8")
    page.get_by_label("Choose files").set_input_files("sunday.csv")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text(f"All {people_in(WALKS / 'tourists.csv')} people")
    expect(party(page, "Noor Haddad")).to_have_count(0)
    page.get_by_role("link", name="all projects").click()
    expect(page.get_by_role("link", name="New day").first).to_be_visible()
    inspect(page, "projects", PHONE)


def test_a_teacher_sees_who_got_which_choice(page):
    files = [CASES / "school-form" / name for name in ("tourists.csv", "routes.csv")]
    page.get_by_label("Choose files").set_input_files(files)
    expect(region(page, "Questions")).to_contain_text("rows 7 and 182")
    expect(page.get_by_role("button", name="Make the plan")).to_be_disabled()
    inspect(page, "questions")
    page.get_by_role("button", name="keep every row").click()
    expect(page.locator(".warnings")).to_contain_text("That makes 182 people")
    page.get_by_text("Your answers (1)").click()
    press(page, "Ask me again")
    page.get_by_role("button", name="keep the latest row").click()
    first_choice = page.get_by_label("Read Which trip is your FIRST choice? of tourists as")
    with page.expect_response("**/settings?*"):
        first_choice.select_option("")
    with page.expect_response("**/settings?*"):
        first_choice.select_option("choices")
    expect(first_choice).to_have_class("taken")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text("All 180 people have a place")

    with files[0].open(encoding="utf-8-sig") as file:
        wished = {row[2]: row[4:7] for row in list(csv.reader(file))[1:]}
    trips = page.eval_on_selector_all(
        ".party .who", "all => all.map((p) => [p.textContent, p.closest('.lane').ariaLabel])"
    )
    ranks = {n: wished[n].index(trip) if trip in wished[n] else 3 for n, trip in trips}
    tiles = page.get_by_role("group", name="Choices met").get_by_role("button")
    assert sum(int(tile.split()[0]) for tile in tiles.all_inner_texts()) == 180
    tiles.nth(1).click()
    found = region(page, "Found").get_by_role("button")
    expect(found).to_have_count(int(tiles.nth(1).inner_text().split()[0]))
    named = {text.split("\n")[0].strip() for text in found.all_inner_texts()}
    assert named & ranks.keys() == {name for name, rank in ranks.items() if rank == 1}
    inspect(page, "choices")
    found.first.click()
    expect(panel(page)).to_contain_text("Their first choice")
    inspect(page, "pupil")


def test_an_agency_looks_over_its_week(page, here):
    page.get_by_label("Choose files").set_input_files(CASES / "agency-week" / "week.xlsx")
    expect(region(page, "Questions")).to_contain_text("合计")
    press(page, "No: skip them (assumed)")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text("All 282 people have a place")
    people = region(page, "Dates").locator("[data-label=People]")
    expect(people).to_have_text(["40", "36", "41", "42", "42", "40", "41"])
    inspect(page, "week")
    book = openpyxl.load_workbook(CASES / "agency-week" / "week.xlsx")
    *_, last = (row for row in book.worksheets[0].values if row[6] and row[11] == "已付款")
    page.get_by_label("Search").fill(last[6])
    found = region(page, "Found").get_by_role("button")
    expect(found).to_have_text(re.compile(f"{last[2]}.*{last[7].day} Jul"))
    inspect(page, "search", PHONE)
    found.click()
    expect(page.get_by_label("Date", exact=True)).to_have_value(f"{last[7]:%Y-%m-%d}")
    expect(panel(page)).to_contain_text(last[2])
    inspect(page, "agency-day")
    page.reload()
    expect(party(page, last[2]).first).to_be_visible()
    folder = Path(os.environ.get("TOURWEAVE_SCREENS", "."))
    press(page, "Print")
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook", exact=True).click()
    download.value.save_as(folder / "week.xlsx")
    page.goto(page.url.split("#")[0][:-1] + page.get_by_text("All dates").get_attribute("href"))
    expect(page.get_by_text(last[6])).to_be_visible()
    assert last[5] not in page.inner_text("body")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(path=folder / "week.pdf", format="A4"))) == 31
