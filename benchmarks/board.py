"""How long the board takes, in Chromium, from a click to the first frame that shows its result."""

import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from browser import Served, launch_chromium
from harness import arguments, heading, keep, row, warm_up
from playwright.sync_api import sync_playwright
from rosters import generate

Waits = Iterator[tuple[str, float]]

DAYS = {1000: 10, 10_000: 30}  # people, and routes
ROUNDS, UNFOLDED = 8, 3

# Undo's title names the latest step, and is drawn with the rest of the page.
_CLICK = """async ([button, isEdit]) => {
    const sign = () => isEdit
        ? document.querySelector('[data-key=Undo]').title
        : document.querySelector('#panel h2')?.textContent;
    const [before, start] = [sign(), performance.now()];
    await new Promise((go) => {
        const watch = new MutationObserver(() => sign() !== before && go(watch.disconnect()));
        watch.observe(document.body, {
            childList: true, subtree: true, attributes: true, characterData: true,
        });
        button.click();
    });
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return (performance.now() - start) / 1000;
}"""


def click(page: Any, button: Any, *, is_edit: bool = True) -> float:
    seconds = page.evaluate(_CLICK, [button.element_handle(), is_edit])
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(300)  # Nobody clicks faster.
    return float(seconds)


def appearing(page: Any) -> float:
    start = time.perf_counter()
    page.reload()
    page.wait_for_selector(".lane")
    return time.perf_counter() - start


def edits(page: Any, number: int) -> Waits:
    panel, dialog = page.locator("#panel"), page.locator("dialog")

    def button(name: str, within: Any = page) -> Any:
        return within.get_by_role("button", name=name, exact=True)

    singles = page.locator(".groups .party:not(:has(.more))")
    party = singles.nth(singles.count() * number // ROUNDS)
    yield "A party's moves are shown", click(page, party, is_edit=False)
    if (move := panel.locator("h3:text('Move to') + .option")).count():
        yield "Move", click(page, move)
        yield "Undo", click(page, button("Undo"))
        click(page, party, is_edit=False)
    yield "Lock", click(page, button("Lock", panel))
    click(page, button("Unlock", panel))
    button("Edit", panel).click()
    dialog.get_by_label("Budget").fill(str(500 + number))
    yield "Edit a booking", click(page, button("Save"))
    button("Add a booking").click()
    dialog.get_by_label("Name").fill(f"Guest {number}")
    yield "Add a booking", click(page, button("Add, and find a place"))
    panel.get_by_role("heading", name=f"Guest {number}").wait_for()
    yield "Cancel a booking", click(page, button("Cancel booking"))


def on_the_board(chromium: Any, files: tuple[Path, Path], folder: Path) -> Waits:
    server = Served(folder)
    try:
        page = chromium.new_page(viewport={"width": 1366, "height": 850})
        page.set_default_timeout(120_000)
        page.goto(server.url)
        page.get_by_label("Choose files").set_input_files(files)
        page.get_by_label("Search for").select_option("5")
        page.get_by_role("button", name="Make the plan").click()
        page.wait_for_selector(".lane")
        yield from (("The board appears", appearing(page)) for _ in range(3))
        for opened in range(1, UNFOLDED + 1):
            page.get_by_role("button", name="Show groups").first.click()
            page.get_by_role("button", name="Hide groups").nth(opened - 1).wait_for()
        for number in range(ROUNDS):
            yield from edits(page, number)
    finally:
        server.kill()
    server = Served(folder, server.port)
    try:
        time.sleep(3)  # The server loads the solver, while a person finds the page.
        yield "The board appears after a restart", appearing(page)
    finally:
        server.kill()


def main() -> None:
    options = arguments(__doc__).parse_args()
    waits: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    warm_up()
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        for people, seed in ((people, seed) for people in DAYS for seed in options.seeds):
            with tempfile.TemporaryDirectory() as name:
                day = generate(people, DAYS[people], seed, Path(name, "day"))
                for what, seconds in on_the_board(chromium, day, Path(name)):
                    keep("board", what=what, people=people, seed=seed, seconds=seconds)
                    waits[what][people].append(1000 * seconds)
    heading("Milliseconds: median (worst)", *(f"{people:,} people" for people in DAYS))
    for what, by_size in waits.items():
        row(what, *(f"{statistics.median(ms):,.0f} ({max(ms):,.0f})" for ms in by_size.values()))


if __name__ == "__main__":
    main()
