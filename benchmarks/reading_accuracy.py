"""How rightly tables are read. Give a folder of labelled layouts, or of any CSV files.

A layout is a folder with `tourists.*`, `routes.*` and `expected.json`; see `layouts/README.md`.
Any other table is read as the tourists, and the rows that it loses are listed.
"""

import argparse
import csv
import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from harness import heading, row

from tourweave import InputError, Roster, Settings, read_roster
from tourweave.messages.phrases import language_name
from tourweave.model.roster import days_of

VERDICTS = ("right", "asked", "refused", "silently wrong")
_ROUTES = [
    {"route": name, "max_size": 20, "max_groups": 9} for name in ("Harbour Walk", "Sea Caves")
]
_DEFAULTS = {"count": 1, "choices": [], "pin": None, "start": None, "date": None}
_WHY = re.compile("left out|skipped|not a person|one header")


def mistakes(roster: Roster, expected: Mapping[str, Any]) -> Iterator[str]:
    if len(roster.tourists) != len(expected["tourists"]):
        surplus = abs(len(roster.tourists) - len(expected["tourists"]))
        yield from [f"{len(roster.tourists)} rows"] * (1000 + surplus)
        return
    days = days_of(roster)
    for each, meant in zip(roster.tourists, expected["tourists"], strict=True):
        found = {
            "name": sorted(re.sub(r"\W", "", each.name or "")),
            "count": each.count,
            "age": each.age,
            "choices": list(each.choices),
            "pin": each.pin,
            "start": each.start,
            "date": each.date and str(each.date),
            "languages": sorted(language_name(code).lower() for code in each.languages),
            "party": len(days[each.date].party_of[each.id]),
        }
        mates = [t for t in expected["tourists"] if t.get("party", id(t)) == meant.get("party")]
        meant = _DEFAULTS | meant | {"party": len(mates) or 1}
        # The halves of a name may be joined in either order.
        meant |= {"name": sorted(re.sub(r"\W", "", meant["name"]))} if "name" in meant else {}
        meant |= {"languages": sorted(meant["languages"])} if "languages" in meant else {}
        yield from (f"{key}: {found[key]}" for key in meant if found[key] != meant[key])
    for meant in expected["routes"]:
        if not (rows := [route for route in roster.routes if route.name == meant["route"]]):
            yield f"no route {meant['route']}"
            continue
        starts = sorted({start for route in rows for start in route.starts})
        for key in meant.keys() - {"route"}:
            if (value := starts if key == "starts" else getattr(rows[0], key)) != meant[key]:
                yield f"{key} of a route: {value}"
    said = [*roster.warnings, *(f"{doubt.where} {doubt.question}" for doubt in roster.doubts)]
    yield from (f"{h} is not named" for h in expected["named"] if not any(h in s for s in said))


def judged(folder: Path) -> tuple[str, Roster | None, str]:
    """A layout counts as asked only if some answers to its doubts lead to the right reading."""
    expected = {"named": []} | json.loads((folder / "expected.json").read_text("utf-8"))
    files = [next(folder.glob(f"{table}.*")) for table in ("tourists", "routes")]

    def attempt(answers: dict[str, str]) -> tuple[list[str], Roster | None]:
        try:
            roster = read_roster(*files, settings=Settings(answers=answers))
        except InputError as error:
            return [error.problems[0].replace(str(folder), "")] * 10_000, None
        return list(mistakes(roster, expected)), roster

    answers: dict[str, str] = {}
    wrong, first = left, roster = attempt(answers)
    while left and roster:
        others = [{doubt.id: other.value} for doubt in roster.doubts for other in doubt.others]
        best = min(others, key=lambda each: len(attempt(answers | each)[0]), default={})
        if len((tried := attempt(answers | best))[0]) >= len(left):
            break
        answers, (left, roster) = answers | best, tried
    verdict = VERDICTS[2 if not first else 3 if left else 1 if wrong else 0]
    return verdict, first, "; ".join(list(dict.fromkeys(left or wrong))[:3])


def of_layouts(folders: list[Path], is_verbose: bool) -> None:
    counts: dict[str, Counter[str]] = {}
    for folder in folders:
        expected = json.loads((folder / "expected.json").read_text("utf-8"))
        verdict, roster, why = judged(folder)
        doubts = [doubt.id for doubt in roster.doubts] if roster else []
        # Rows that are nobody, and rules that the model cannot state, are always asked about.
        has_cause = expected["kind"] == "rows" or expected.get("named") or not expected["clear"]
        is_needless = verdict == "right" and bool(doubts) and not has_cause
        for kind in (expected["kind"], "all"):
            counts.setdefault(kind, Counter()).update([verdict, *["needless"] * is_needless])
        if is_verbose and (verdict != "right" or is_needless):
            print(f"{folder.name}: {verdict}. {why} {doubts}")
    heading("Layouts", *map(str.capitalize, VERDICTS), "Right, with a needless doubt")
    for kind in sorted(counts, key=lambda kind: kind == "all"):
        row(kind, *(counts[kind][verdict] for verdict in (*VERDICTS, "needless")))


def of_tables(files: list[Path]) -> None:
    totals = Counter[str]()
    for file in files:
        try:
            roster = read_roster(file, _ROUTES)
        except InputError:
            totals["refused"] += 1
            continue
        # The rows are counted here too, so that the reader does not vouch for itself.
        with file.open(encoding="utf-8-sig", errors="replace", newline="") as text:
            rows = sum(any(cell.strip(" ;\t") for cell in line) for line in csv.reader(text)) - 1
        lost = [f"{rows - len(roster.tourists)} rows fewer"] * (len(roster.tourists) < rows)
        lost += [note.rpartition(": ")[2] for note in roster.notes if lost and _WHY.search(note)]
        gained = [f"{len(days_of(roster))} dates"] * (len(days_of(roster)) > 1)
        gained += ["head counts"] * any(tourist.count > 1 for tourist in roster.tourists)
        totals.update(read=1, rows=len(roster.tourists), doubts=len(roster.doubts))
        totals.update({"lose rows": bool(lost), "count heads or split dates": bool(gained)})
        if lost or gained:
            print(f"{file.name}: {', '.join(lost + gained)}")
    heading("Tables", *map(str.capitalize, totals))
    row(len(files), *totals.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--verbose", action="store_true", help="Say what went wrong in each.")
    chosen = parser.parse_args()
    if layouts := sorted(file.parent for file in chosen.folder.glob("*/expected.json")):
        of_layouts(layouts, chosen.verbose)
    else:
        of_tables(sorted(chosen.folder.rglob("*.csv")))


if __name__ == "__main__":
    main()
