"""Working the board in a browser, and what must hold of every screen.

With TOURWEAVE_SCREENS naming a folder, each screen is also saved there at both widths.
"""

import os
import re
import sys
import warnings
from pathlib import Path

CASES = Path(__file__).parent.with_name("cases")
LAPTOP, PHONE = {"width": 1280, "height": 800}, {"width": 390, "height": 800}
AXE = Path(sys.prefix, "axe", "node_modules", "axe-core", "axe.min.js")

_AUDIT = """async () => {
    const rules = { "label-content-name-mismatch": { enabled: true } };
    const { violations } = await axe.run(document, { rules, resultTypes: ["violations"] });
    return violations
        .filter((each) => ["serious", "critical"].includes(each.impact) || /^landmark-one|^region/.test(each.id))
        .map((each) => `${each.id}: ${each.nodes[0].html.slice(0, 200)}`);
}"""  # noqa: E501


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def region(page, name):
    return page.get_by_role("region", name=name, exact=True)


def party(scope, name):
    return scope.locator(".party", has_text=name)


def panel(page):
    return page.get_by_role("complementary", name="Selection")


def heading(page):
    return page.get_by_role("heading", level=1)


def type_in(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Tab")


def inspect(page, name, audit=LAPTOP, headers=()):
    """It fits both widths, names no flag or field, and has no serious fault by axe-core.

    `headers` are those of the operator's own files, which it may quote.
    """
    before = page.viewport_size
    jargon = re.findall(r"--[a-z]{3,}|\b[a-z]+_[a-z]+\b|\d{8}-G", page.inner_text("body"))
    assert set(jargon) <= set(headers), (name, jargon)
    for size in (PHONE, LAPTOP):
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], name
        if folder := os.environ.get("TOURWEAVE_SCREENS"):
            is_long = not page.locator("dialog, #panel:visible").count()
            page.screenshot(path=Path(folder, f"{name}-{size['width']}.png"), full_page=is_long)
        if size == audit:
            found = _violations(page)
            assert not found, (name, found)
    page.set_viewport_size(before)


def _violations(page):
    if not AXE.exists() and not os.environ.get("TOURWEAVE_REQUIRE_BROWSER"):
        warnings.warn("axe-core is not installed; `make browser` installs it", stacklevel=1)
        return []
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate(_AUDIT)
