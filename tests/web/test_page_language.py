"""All the page's own words come from the catalogue, in real Chromium."""

import re
from pathlib import Path

from babel.messages.extract import extract_from_dir
from marked import unmarked
from playwright.sync_api import expect
from screens import panel, party

import tourweave

STATIC = Path(tourweave.__file__).with_name("web") / "static"
# The product's name, and the placeholders that show a setting's syntax.
UNTRANSLATED = {"Tourweave", "EUR=1.1", "tourists=July", "cp1252"}
SAVED_AT = re.compile(r"\w+ \d+, \d{4}, \d+:\d\d\s[AP]M")  # The browser words this.

BOOKINGS = """Name,People,Date,Age,Budget,Languages,First choice,Second choice,Phone
Ana,2,2027-06-01,30,50,English,Walk,Boat,+44 7700 900001
Ben,2,2027-06-01,35,50,English,Walk,Boat,+44 7700 900002
Cy,3,2027-06-01,60,90,English,Walk,Boat,+44 7700 900003
Di,9,2027-06-01,61,90,English,Boat,Walk,+44 7700 900004
Ed,1,2027-06-02,40,90,English,Boat,Walk,+44 7700 900005
"""
ROUTES = "route,price,max_groups,max_size,starts,hours\nWalk,40,1,4,09:00,2\nBoat,45,2,5,09:00,2\n"
GUIDES = "guide,languages\nGreta,English\nHans,English\nInes,English\n"

_TEXTS = """() => {
    const texts = [document.title];
    const walker = document.createTreeWalker(document.getElementById("app"), NodeFilter.SHOW_TEXT);
    // The advice is the server's own HTML.
    while (walker.nextNode())
        if (!walker.currentNode.parentNode.closest(".findings")) texts.push(walker.currentNode.data);
    for (const name of ["aria-label", "title", "placeholder", "alt", "data-label"])
        for (const each of document.querySelectorAll(`[${name}]:not(.findings *)`))
            texts.push(each.getAttribute(name));
    return texts;
}"""  # noqa: E501


def mark(template):
    """The placeholders stay outside the marks, so that words passed as values are checked too."""
    parts = re.split(r"(\{[^}]*\})", template)
    return "".join(f"⟦{part}⟧" if part and part[0] != "{" else part for part in parts)


def marking_messages():
    found = extract_from_dir(
        STATIC,
        [("vendor/**", "ignore"), ("**.js", "javascript")],
        {"**.js": {"parse_template_string": True}},
        {"tr": (1,), "trn": (1, 2)},
    )
    templates = [template for _, _, template, _, _ in found]
    singles = {each: mark(each) for each in templates if isinstance(each, str)}
    return singles | {each[0]: list(map(mark, each)) for each in templates if each not in singles}


def strings_in(value):
    if isinstance(value, dict):
        value = [each for key, each in value.items() if key != "codes"]
    if isinstance(value, list):
        return {text for each in value for text in strings_in(each)}
    return {value} if isinstance(value, str) else set()


class MarkedPage:
    """A page in the marking language, which remembers every string that the server sends it."""

    def __init__(self, page):
        self.page, self.known, self.responses = page, set(UNTRANSLATED), []
        catalogue = {"locale": "en", "messages": marking_messages()}
        page.route("**/api/messages", lambda route: route.fulfill(json=catalogue))
        page.goto(page.url.rstrip("/") + "/icon.svg")  # The English page must stop first.
        page.on("response", lambda response: self.responses.append(response))
        page.go_back()

    def press(self, label, role="button"):
        self.page.get_by_role(role, name=mark(label), exact=True).last.click()

    def check(self, shown):
        """Once the template `shown` is on the page, only data is left outside the marks."""
        expect(self.page.locator("#app")).to_contain_text(mark(shown))
        texts = [SAVED_AT.sub("", unmarked(text)) for text in self.page.evaluate(_TEXTS)]
        while self.responses:
            if "/api/projects" in (response := self.responses.pop()).url:
                self.known |= strings_in(response.json())
        words = sorted(filter(None, self.known), key=len, reverse=True)
        data = re.compile("|".join(rf"(?<!\w){re.escape(word)}(?!\w)" for word in words))
        assert not {text for text in texts if re.search("[A-Za-z]", data.sub("", text))}

    def upload(self, label, **files):
        self.known |= {f"{name}.csv" for name in files}
        uploads = [
            {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
            for name, text in files.items()
        ]
        self.page.get_by_label(mark(label)).set_input_files(uploads)


def test_no_screen_has_words_that_bypass_the_catalogue(page):
    marked = MarkedPage(page)
    marked.check("Try the example")
    marked.upload("Choose files", bookings=BOOKINGS)
    marked.check("Use these tours")
    marked.upload("Choose files", routes=ROUTES, guides=GUIDES)
    marked.check("Everything is ready.")
    marked.press("Make the plan")
    marked.check("Groups")
    marked.press("Board", "link")
    page.get_by_label(mark("Search")).fill("a")
    marked.check(" matches")

    party(page, "Di").click()
    marked.check("Where they fit")
    party(page, "Ana").click()
    panel(page).get_by_text(mark("Booking details")).click()
    marked.check("Their tour suits them ")
    marked.press("Edit")
    marked.check("Booking reference, if any")
    marked.press("Go back")
    marked.press("Cancel booking")
    marked.check("Copy message")
    page.locator(".head").first.click()
    marked.check("Give it to another guide")
    marked.press("Print")
    marked.check("Print manifests")
    page.keyboard.press("Escape")

    marked.upload("Add a file of bookings", late="Name,Date,First choice\nFlo,2027-06-01,Boat\n")
    marked.check("Leave it out")
    marked.press("Add to the bookings")
    marked.check("The smallest change found")
    marked.press("Not now")
    marked.check("This plan is out of date.")
    marked.press("Undo")
    marked.press("Guides", "link")
    marked.check("Mark off")
    marked.press("Advice", "link")
    marked.check("Work out the advice")
    marked.press("Tourweave, all projects", "link")
    marked.check("Your projects")


def test_a_plural_takes_the_form_that_the_language_calls_for(page):
    page.evaluate("async () => { window.i18n = await import('./lib/i18n.js') }")
    count = "(n) => i18n.trn('{n:,} row', '{n:,} rows', n)"
    assert [page.evaluate(count, n) for n in (0, 1, 1200)] == ["0 rows", "1 row", "1,200 rows"]
    for locale, forms, expected in (
        ("zh_CN", ["{n} 行"], ["1 行", "3 行", "5 行"]),
        ("pl", ["{n} rząd", "{n} rzędy", "{n} rzędów"], ["1 rząd", "3 rzędy", "5 rzędów"]),
    ):
        catalogue = {"locale": locale, "messages": {"{n:,} row": forms}}
        page.evaluate("(catalogue) => i18n.setLanguage(catalogue)", catalogue)
        assert [page.evaluate(count, n) for n in (1, 3, 5)] == expected
    # A user's own text may look like a placeholder.
    assert page.evaluate("i18n.tr('{a} {b}', {a: '{b} $&', b: 'x'})") == "{b} $& x"
