"""The board's details in real Chromium. `test_stories.py` has whole jobs."""

import re
from pathlib import Path

import pytest
from browser import Served
from playwright.sync_api import expect
from rosters import synthetic, write_rows
from screens import PHONE, heading, inspect, panel, party, press, region, type_in

import tourweave

BOOKINGS = """Guest,Age,Wallet,Booking Ref,1st choice,Diet
Ana Silva,30,50,B1,Walk,
Rui Silva,32,50,B1,Walk,vegan
<b>Bo</b>,31,50,B2,Walk,
Cy Young,60,90,B3,Boat,
Di Young,62,90,B3,Boat,
Ed Old,61,90,B4,Boat,
"""
ROUTES = "route,Price,max_groups,max_size\nWalk,40,1,4\nBoat,80,1,4\n"


def add(page, **files):
    uploads = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in files.items()
    ]
    page.get_by_label("Choose files").set_input_files(uploads)


def group(page, id):
    return region(page, f"Group {id[1:]}")


def expect_score(page, score):
    expect(page.locator("#figures")).to_contain_text(f"Score {score:.1f},")


def planned(page):
    """Ages 30, 32 and 31 lose 2.5 points in all, and so do 60, 62 and 61."""
    add(page, bookings=BOOKINGS, routes=ROUTES)
    press(page, "Make the plan")
    expect_score(page, 595)


def test_the_example_is_planned_and_advised_on(page):
    press(page, "Try the example")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text("All 60 people have a place")
    page.get_by_label("Search").fill("muller")
    expect(region(page, "Found").get_by_role("button")).to_have_count(4)
    page.get_by_role("link", name="Advice").click()
    press(page, "Work out the advice")
    expect(page.locator(".findings")).to_contain_text("The next group would do most on")
    inspect(page, "advice", PHONE)
    page.goto(
        page.url.replace("#", "api/projects/").split("/advice")[0] + "/downloads/manifests.html"
    )
    page.set_content(page.request.get(page.url.replace("manifests.html", "plan.html")).text())
    inspect(page, "report", PHONE, ["max_groups", "min_size", "max_size", "min_age", "max_tours"])


def test_vehicles_have_a_timeline_without_guides(page):
    routes = "route,max_size,starts,hours,needs\nWalk,4,09:00,2,Van\nBoat,4,12:00,2,Van\n"
    add(page, bookings=BOOKINGS, routes=routes, resources="resource,capacity,per\nVan,1,group\n")
    press(page, "Make the plan")
    page.get_by_role("link", name="Vehicles").click()
    tours = page.locator(".track", has_text="Van 1").get_by_role("button")
    expect(tours).to_contain_text(["Walk", "Boat"])
    inspect(page, "vehicles")


def test_a_column_is_corrected_and_routes_are_typed(page):
    add(page, bookings=BOOKINGS.replace(",1st choice", ",Note"))
    expect(page.get_by_role("row", name="Wallet")).to_contain_text("50 · 90")
    expect(page.get_by_role("button", name="Make the plan")).to_be_disabled()
    page.get_by_label("Read Wallet of tourists as").select_option("budget")
    press(region(page, "routes"), "More columns")
    for label, text in (
        ("Route", "Cruise"),
        ("Most groups", "2"),
        ("Most people", "lots"),
        ("Price", "75"),
    ):
        page.get_by_label(f"{label}, routes row 1").click()
        page.keyboard.type(text)
    page.keyboard.press("Tab")
    expect(page.locator(".problems")).to_contain_text(
        'row 1, column "Most people": "lots" is not a number'
    )
    page.get_by_label("Most people, routes row 1").fill("3")
    page.keyboard.press("Tab")
    press(page, "Make the plan")
    expect_score(page, 595 - 3 * 12.5)  # 75 against a budget of 50 halves the cost fit.


def test_a_drag_moves_a_party_and_undo_brings_it_back(page):
    planned(page)
    party(page, "<b>Bo</b>").drag_to(group(page, "G2"))
    expect(party(group(page, "G2"), "<b>Bo</b>")).to_be_visible()
    expect_score(page, 545)  # Bo loses the choice fit and the age fit, 25 each.
    press(page, "Undo")
    expect_score(page, 595)
    party(page, "Ana Silva").drag_to(group(page, "G2"))
    expect(page.get_by_role("alert")).to_contain_text(
        "It would have 5 people, and Boat takes at most 4."
    )
    expect(party(group(page, "G1"), "Ana Silva")).to_be_visible()


def test_the_keyboard_moves_and_locks_and_the_rest_is_improved(page):
    planned(page)
    party(page, "Ed Old").focus()
    page.keyboard.press("Enter")
    expect(group(page, "G1")).to_contain_text("−50.0 points")
    expect(page.get_by_role("heading", name="Ed Old")).to_be_focused()
    for _ in ("Close", "Edit", "Cancel booking", "Lock", "the best move"):
        page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Walk Group 1")).to_be_focused()
    page.keyboard.press("Enter")
    expect(party(group(page, "G1"), "Ed Old")).to_be_focused()
    page.keyboard.press("Enter")
    press(panel(page), "Lock")
    expect(party(page, "Ed Old")).to_contain_text("locked")
    page.keyboard.press("Escape")
    party(page, "<b>Bo</b>").drag_to(page.get_by_role("region", name="Waiting list"))
    expect(heading(page)).to_contain_text("1 person waits")
    press(page, "Improve the rest")
    press(page, "Accept")
    expect(heading(page)).to_contain_text("All 6 people")
    expect(party(group(page, "G1"), "Ed Old")).to_be_visible()
    page.get_by_role("link", name="Data").click()
    press(page, "Plan afresh")
    expect(page.get_by_role("dialog")).to_contain_text(
        "Everything that you locked will be unlocked"
    )
    press(page, "Accept")
    expect_score(page, 595)
    expect(region(page, "Whom to tell")).to_have_count(
        0
    )  # All are back where they were told to be.


def test_newer_bookings_move_nobody_and_are_listed(page):
    planned(page)
    page.get_by_role("link", name="Data").click()
    add(page, newer=BOOKINGS.replace("Ed Old,61,90,B4", "Flo New,58,90,B5"))
    press(page, "Replace the bookings")
    press(page, "Accept")
    changes = page.get_by_role("region", name="Whom to tell").get_by_role("listitem")
    expect(changes).to_contain_text(
        ["Flo New Has a place on Boat.", "Ed Old Booking for Boat is cancelled."]
    )


def test_downloads_are_the_plan_and_manifests_print(page, here):
    planned(page)
    press(page, "Print")
    for label in ("Workbook", "CSV", "JSON", "Report"):
        with page.expect_download() as download:
            page.get_by_role("link", name=label, exact=True).click()
        download.value.save_as(download.value.suggested_filename)
    Path("bookings.csv").write_text(BOOKINGS)
    Path("routes.csv").write_text(ROUTES)
    roster = tourweave.read_roster("bookings.csv", "routes.csv")
    for name in ("plan.xlsx", "plan.csv", "plan.json"):
        verdict = tourweave.check(roster, tourweave.read_plan(name))
        assert (verdict.faults, verdict.score) == ((), pytest.approx(595))
    assert "All 6 people have a place" in Path("plan.html").read_text(encoding="utf-8")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open the manifests").click()
    expect(popup.value.get_by_text("vegan")).to_be_visible()
    assert len(re.findall(rb"/Type /Page\b", popup.value.pdf())) == 2


def test_a_move_outlives_a_kill_and_can_still_be_undone(page, tmp_path):
    first = Served(tmp_path)
    try:
        page.goto(first.url)
        planned(page)
        party(page, "Ed Old").drag_to(group(page, "G1"))
        expect(party(group(page, "G1"), "Ed Old")).to_be_visible()
    finally:
        first.kill()
    second = Served(tmp_path, first.port)
    try:
        page.reload()
        expect(party(group(page, "G1"), "Ed Old")).to_be_visible()
        press(page, "Undo")
        expect_score(page, 595)
    finally:
        second.kill()


def test_a_second_tab_cannot_overwrite_the_first(page):
    planned(page)
    other = page.context.new_page()
    other.goto(page.url)
    expect_score(other, 595)
    party(page, "<b>Bo</b>").drag_to(group(page, "G2"))
    expect_score(page, 545)
    party(other, "Ed Old").drag_to(group(other, "G1"))
    expect(other.get_by_role("alert")).to_contain_text("changed elsewhere")
    expect_score(other, 545)


def test_a_route_that_could_not_be_saved_gives_way_to_what_is_stored(page):
    add(page, bookings=BOOKINGS, routes=ROUTES)
    expect(page.get_by_label("Price, routes row 1")).to_have_value("40")
    other = page.context.new_page()
    other.goto(page.url)
    expect(other.get_by_label("Price, routes row 1")).to_have_value("40")
    with page.expect_response("**/tables/routes?*"):
        type_in(page, "Price, routes row 1", "45")
    type_in(other, "Price, routes row 2", "99")
    expect(other.get_by_role("alert")).to_contain_text("changed elsewhere")
    expect(other.get_by_label("Price, routes row 1")).to_have_value("45")
    expect(other.get_by_label("Price, routes row 2")).to_have_value("80")
    expect(region(other, "routes")).to_contain_text("typed here")
    expect(region(other, "routes")).to_contain_text("How the columns were read")
    page.context.set_offline(True)
    type_in(page, "Price, routes row 1", "1")
    expect(page.get_by_role("alert")).to_contain_text("not known whether this was saved")
    expect(page.get_by_label("Price, routes row 1")).to_have_value("45")


def test_stopping_keeps_the_best_plan(page, here):
    tourists, routes = synthetic(1000, 10, 1)
    page.get_by_label("Choose files").set_input_files(
        [write_rows("t.csv", tourists), write_rows("r.csv", routes)]
    )
    page.get_by_label("Search for").select_option("600")
    press(page, "Make the plan")
    expect(page.locator("#job")).to_contain_text(
        re.compile(
            r"1,000 of 1,000 placed · within .* of the best possible · about \d+ minutes left"
        )
    )
    press(page, "Stop and keep the best")
    expect(heading(page)).to_contain_text("All 1,000 people")
    expect(page.locator(".party")).to_have_count(0)  # So large a day is folded.
    page.get_by_label("Search").fill(tourists[-1]["id"])
    region(page, "Found").get_by_role("button").first.click()
    expect(page.locator(".party.selected")).to_be_in_viewport()
    inspect(page, "folded")


def test_a_bad_file_leaves_the_work_and_a_project_can_be_deleted(page, server):
    planned(page)
    file = server.folder / f"{page.url.split('#')[1].split('/')[0]}.tourweave"
    page.get_by_role("link", name="Data").click()
    add(page, scan="%PDF-1.7")
    expect(page.get_by_role("alert")).to_contain_text("scan.csv is a PDF")
    page.get_by_label("Project name").fill("To go")
    page.get_by_role("link", name="Board").click()
    expect_score(page, 595)
    assert file.exists()
    page.get_by_role("link", name="all projects").click()
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Delete To go")
    expect(page.get_by_role("link", name="To go")).to_have_count(0)
    assert not file.exists()
