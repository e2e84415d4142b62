"""How long an operator waits: starting, planning again, advice and the board."""

import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from browser import Served, launch_chromium
from harness import arguments, heading, keep, row, spread, timed, warm_up
from playwright.sync_api import sync_playwright
from rosters import generate

import tourweave

Waits = Iterator[tuple[str, float]]

# From the click to the first frame after the page has changed.
_CLICK_UNTIL = """async ([button, sign, wanted]) => {
    const start = performance.now();
    document.querySelector(button).click();
    while (Boolean(document.querySelector(sign)) !== wanted)
        await new Promise((go) => setTimeout(go, 1));
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return (performance.now() - start) / 1000;
}"""


def seconds_of(call: Callable[..., Any], *given: Any, **named: Any) -> float:
    start = time.perf_counter()
    call(*given, **named)
    return time.perf_counter() - start


def with_ten_changes(roster: tourweave.Roster, seed: int) -> tourweave.Roster:
    """Five people cancel and five book."""
    rng = random.Random(seed)
    gone = {tourist.id for tourist in rng.sample(roster.tourists, 5)}
    new = (replace(t, id=f"new {t.id}", party=None) for t in rng.sample(roster.tourists, 5))
    return replace(roster, tourists=(*(t for t in roster.tourists if t.id not in gone), *new))


def in_the_library(files: tuple[Path, Path], seed: int) -> Waits:
    roster = tourweave.read_roster(*files)
    plan, changed = tourweave.plan(roster), with_ten_changes(roster, seed)
    yield "Planning again after ten changes", seconds_of(tourweave.plan, changed, previous=plan)
    yield "Advice on capacity", seconds_of(tourweave.advise, roster, plan)


def on_the_board(files: tuple[Path, Path], folder: Path) -> Waits:
    server = Served(folder)
    try:
        with sync_playwright() as playwright:
            page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 850})
            page.goto(server.url)
            page.get_by_label("Choose files").set_input_files(files)
            page.get_by_label("Search for").select_option("5")
            page.get_by_role("button", name="Make the plan").click()
            page.wait_for_selector(".party")
            start = time.perf_counter()
            page.reload()
            page.wait_for_selector(".party")
            yield "The board appears", time.perf_counter() - start
            ids = page.eval_on_selector_all(".party", "all => all.map(p => p.dataset.party)")
            for id in ids[:: len(ids) // 12]:
                chosen = f'[data-party="{id}"]'
                shown = page.evaluate(_CLICK_UNTIL, [chosen, f"{chosen}.selected", True])
                yield "A party's gains and rules are shown", shown
                if page.locator(".option").count():
                    yield (
                        "A move is saved and shown",
                        page.evaluate(_CLICK_UNTIL, [".option", ".detail", False]),
                    )
    finally:
        server.kill()


def main() -> None:
    options, waits = arguments(__doc__).parse_args(), defaultdict(list)
    warm_up()
    timed("demo")
    for seed in options.seeds:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            day = generate(1000, 10, seed, folder / "day")
            measured = [
                ("`tourweave --help`", timed("--help").seconds),
                ("`tourweave demo`", timed("demo").seconds),
                *in_the_library(day, seed),
                *on_the_board(day, folder),
            ]
            if seed == options.seeds[0]:
                cold = timed("demo", NUMBA_CACHE_DIR=name).seconds
                measured.append(("The first `tourweave demo`, which compiles", cold))
        for what, seconds in measured:
            waits[what].append(keep("waits", what=what, seed=seed, seconds=seconds)["seconds"])
    heading("What", "Seconds")
    for what, seconds in waits.items():
        row(what, spread(seconds, ".3f" if max(seconds) < 0.5 else ".1f"))


if __name__ == "__main__":
    main()
