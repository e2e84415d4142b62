"""What the page asks and shows so that no guest or edit is lost, in real Chromium."""

from playwright.sync_api import expect
from projects import case
from screens import heading, inspect, panel, party, press, region, type_in


def as_file(name, text):
    return {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}


def plan(page, tourists, routes):
    files = [as_file("tourists", tourists), as_file("routes", routes)]
    page.get_by_label("Choose files").set_input_files(files)
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text("a place")


def dialog(page):
    return page.get_by_role("dialog").last


def open_form(page, name):
    party(page, name).click()
    expect(panel(page).get_by_role("heading", level=2)).to_have_text(name)
    press(panel(page), "Edit")


def save(page, **fields):
    for label, text in fields.items():
        dialog(page).get_by_label(label, exact=True).fill(text)
    dialog(page).locator("button.primary").click()


def add_file(page, text):
    page.get_by_label("Add a file of bookings").set_input_files(as_file("late", text))


def test_a_pending_edit_is_marked_and_two_tabs_change_different_fields(page):
    plan(page, case("swap", "tourists"), case("swap", "routes"))
    other = page.context.new_page()
    other.goto(page.url)
    open_form(other, "Silva")

    party(page, "Silva").click()
    press(panel(page), "Lock")
    expect(party(page, "Silva")).to_contain_text("locked")
    open_form(page, "Silva")
    save(page, Adults="3")
    expect(dialog(page)).to_contain_text("Silva is locked on Boat")
    press(page, "Yes, save it")
    press(page, "Not now")
    expect(party(page, "Silva")).to_contain_text("edit pending")
    expect(panel(page)).to_contain_text("Not yet in the plan: Adults: 2 → 3")
    inspect(page, "pending")

    save(other, Name="سيلفا", Phone="+44 7700 900555")
    expect(dialog(other).get_by_role("alert")).to_contain_text("changed elsewhere")
    save(other)
    expect(other.locator(".stale")).to_contain_text("Adults: 2 → 3")
    expect(other.get_by_role("dialog")).to_have_count(0)
    press(other, "Update the plan")
    press(other, "Accept")
    expect(party(region(other, "Boat at 10:00"), "سيلفا")).to_contain_text("+2")
    expect(other.locator(".stale")).to_have_count(0)

    party(other, "سيلفا").click()
    press(panel(other), "Cancel booking")
    call = region(other, "Whom to tell").get_by_role("listitem").filter(has_text="سيلفا")
    name, phone = call.locator("b").first, call.get_by_role("link", name="+44 7700 900555")
    assert name.bounding_box()["x"] < phone.bounding_box()["x"]


def test_a_used_reference_and_a_namesake_are_asked_about(page):
    plan(page, case("families", "tourists"), case("families", "routes"))
    press(page, "Add a booking")
    save(page, **{"Name": "Raj Patel", "Booking reference, if any": "Family 1"})
    expect(dialog(page)).to_contain_text("already the reference of Anna Berg")
    press(page, "Two different parties")
    expect(party(region(page, "Waiting list"), "Raj Patel")).to_be_visible()

    add_file(page, "Name,Age,Phone,First choice\nRaj Patel,70,+91 98765 43210,Walk\n")
    press(page, "Add to the bookings")
    press(page, "Accept")
    expect(region(page, "Conflicts")).to_contain_text("the file has one like it")
    inspect(page, "namesake")
    press(page, "Two different people")
    expect(region(page, "Conflicts")).to_have_count(0)
    expect(party(page, "Raj Patel")).to_have_count(2)
    expect(page.locator(".stale")).to_have_count(0)


def test_a_file_replaces_one_date_or_the_typed_tours_only_after_a_question(page):
    rows = "Name,Date\nAna,2027-06-01\nBen,2027-06-02\nCy,2027-06-02\n"
    plan(page, rows, "route,max_size\nWalk,9\n")
    page.get_by_role("link", name="Board").click()
    add_file(page, "Name,Date\nBen,2027-06-02\nDi,2027-06-02\n")
    expect(region(page, "Replace only Wed 2 Jun 2027")).to_contain_text("Removes 1")
    inspect(page, "one-date")
    press(page, "Replace only Wed 2 Jun 2027")
    expect(dialog(page).get_by_role("listitem")).to_contain_text(["Di", "Cy"])
    press(page, "Accept")
    expect(page.locator(".stale")).to_have_count(0)

    page.get_by_role("link", name="Data").click()
    type_in(page, "Most people, routes row 1", "8")
    expect(region(page, "routes")).to_contain_text("typed here")
    note = as_file("note", "Call the boat man\nabout Tuesday\n")
    page.get_by_label("Replace routes file").set_input_files(note)
    expect(dialog(page)).to_contain_text("The routes that you typed (1 row) would give way")
    press(page, "Go back")
    expect(page.get_by_label("Most people, routes row 1")).to_have_value("8")


def test_the_page_says_what_became_of_a_search_and_of_a_lost_reply(page):
    plan(page, "Name,People\nAna,3\nBen,2\n", "route,max_size,max_groups\nWalk,4,1\n")
    party(page, "Ben").click()
    press(page, "Try moving others")
    expect(page.get_by_role("alert")).to_contain_text("No place was found for Ben")
    expect(page.get_by_role("dialog")).to_have_count(0)

    def lose_the_reply(route):
        route.fetch()
        route.abort()

    page.route("**/locks?*", lose_the_reply)
    press(panel(page), "Lock")
    expect(page.get_by_role("alert")).to_contain_text("the last step is: lock Ben")
    expect(party(page, "Ben")).to_contain_text("locked")
    page.route("**/locks?*", lambda route: route.abort())
    press(panel(page), "Unlock")
    expect(page.get_by_role("alert")).to_contain_text("was not saved")


def test_the_date_that_an_edit_left_can_be_chosen_again_and_a_proposal_gives_dates(page):
    rows = "Name,Date\nAna,2027-06-01\nBen,2027-06-01\nCy,2027-06-02\n"
    files = {"tourists": rows, "routes": "route,max_size\nWalk,9\n", "guides": "Guide\nGreta\n"}
    page.get_by_label("Choose files").set_input_files([as_file(*each) for each in files.items()])
    press(page, "Make the plan")
    page.get_by_role("link", name="Board", exact=True).click()
    open_form(page, "Ana")
    save(page, Date="2027-06-02")
    press(page, "Yes, save it")
    expect(party(page, "Cy")).to_be_visible()
    page.get_by_role("combobox", name="Date").select_option("2027-06-01")
    expect(party(page, "Ben")).to_be_visible()

    add_file(page, "Name,Date\nDi,2027-06-02\n")
    press(page, "Add to the bookings")
    expect(dialog(page)).to_contain_text("Greta Wed 2 Jun 2027: Has a new guest list")


def test_a_reply_that_comes_during_the_next_edit_leaves_the_text_and_the_focus(page):
    plan(page, "Name,People\nAna,3\nBen,2\n", "route,max_size\nWalk,9\n")
    page.get_by_role("link", name="Data").click()
    page.get_by_text("Reading options").click()
    held = []
    page.route("**/tables/routes?*", lambda route: held.append(route))
    type_in(page, "Most people, routes row 1", "8")
    words = page.get_by_label("Words for cancelled")
    words.press_sequentially("no sh")
    held[0].continue_()
    expect(region(page, "Planning")).to_contain_text("Something has changed")
    page.keyboard.type("ow")
    expect(words).to_have_value("no show")
    expect(words).to_be_focused()


def test_the_focus_follows_a_party_that_an_undo_moves(page):
    plan(page, "Name,First choice\nAna,Walk\nBen,Boat\n", "route,max_size\nWalk,9\nBoat,9\n")
    party(page, "Ana").click()
    panel(page).get_by_role("button", name="Boat Group").click()
    expect(party(region(page, "Boat"), "Ana")).to_be_focused()
    page.keyboard.press("Control+z")
    expect(party(region(page, "Walk"), "Ana")).to_be_focused()
