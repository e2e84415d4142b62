"""Bad cells and doubts are settled on the page, with no change to the file."""

from playwright.sync_api import expect
from projects import Project
from running import write
from screens import heading, inspect, press, region


def test_a_users_header_is_quoted_as_it_was_typed(client):
    def problem(routes):
        files = {"files": ("max_size.csv", routes)}
        state = project.edit("files", query={"table": "routes"}, files=files).json()
        return state["problems"][0]["text"]

    project = Project(client, tourists="name\nAna\n")
    said = 'max_size.csv, row 2, column "min_size": "9" is above the Most people of 4.'
    assert problem("route,min_size,max_size,max_groups\nWalk,9,4,1\n") == said
    assert 'there is no column "Most people".' in problem("route,max_groups\nWalk,1\n")


def test_cells_are_corrected_and_a_column_is_given_any_field(page, here):
    write("t.csv", "Name,Age,Qorf\nAna,34,2\nBen,old,1\nCy,?!,3\nDi,20,1\n")
    write("r.csv", "Tour,Max size,Price\nWalk,9,2\n")
    page.get_by_label("Choose files").set_input_files(["t.csv", "r.csv"])
    expect(page.locator(".problems li")).to_have_count(2)
    inspect(page, "cells-to-correct")
    page.get_by_label("The right value for row 3").fill("71")
    page.keyboard.press("Enter")
    expect(page.locator(".problems li")).to_have_count(1)
    press(page, "Set the row aside")
    expect(region(page, "Questions")).to_contain_text("Does this count people?")
    inspect(page, "any-field")
    page.get_by_label("Another answer").select_option(label="Their budget")
    expect(page.get_by_label("Read Qorf of tourists as")).to_have_value("budget")
    expect(page.locator(".warnings")).to_contain_text('"old" is read as "71"')
    page.get_by_text("Your answers (3)").click()
    inspect(page, "corrections-given")
    press(page, "Make the plan")
    expect(heading(page)).to_contain_text("All 3 people")
