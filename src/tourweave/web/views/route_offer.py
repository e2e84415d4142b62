"""Offering rows for the table of routes, from the tours and times that the bookings name."""

import math
from collections import Counter
from collections.abc import Sequence

from tourweave.messages.phrases import language_name
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.errors import InputProblem
from tourweave.model.roster import Date, Tourist, departure_name
from tourweave.model.validation import MOST_COUNT
from tourweave.project.project import Project
from tourweave.project.readings import grid_of
from tourweave.project.state import MOST_TYPED_ROWS, Grid
from tourweave.reading.columns.columns import Columns
from tourweave.reading.findings import slug
from tourweave.reading.reader import Reading
from tourweave.reading.route_times import starts_listed
from tourweave.reading.values.route_names import RouteNames
from tourweave.web.api.responses import RouteOffer
from tourweave.web.views.booked_tours import tours_booked

# So many groups are offered that everyone booked has a place even in groups of this size.
_SMALL_GROUP = 4
_OFFERED = ["route", "starts", "hours", "max_size", "max_groups", "languages"]


def offered_routes(project: Project) -> RouteOffer | None:
    """None if the bookings name no tour or time that the routes lack."""
    inputs, reading = project.inputs, project.read()

    def read_with(*names: str) -> Reading:
        trial = Grid(headers=["route", "max_size"], rows=[[n, str(MOST_COUNT)] for n in names])
        return project.read(inputs.model_copy(update={"tables": inputs.tables | {"routes": trial}}))

    routes, findings = reading.columns.get("routes"), reading.findings
    is_unsettled = any(map(_is_about_a_tour, findings.doubts.values())) or any(
        isinstance(problem, InputProblem) and problem.table == "tourists"
        for problem in findings.problems
    )
    if "tourists" not in reading.columns or (routes and not is_unsettled):
        return None
    bare = read_with() if routes else reading
    files = (bare.columns["tourists"], *bare.late) if "tourists" in bare.columns else ()
    if not (names := list(dict.fromkeys(name for each in files for name in tours_booked(each)))):
        return None
    # Their times are found by reading the bookings as if these were the routes.
    tours = _tours(names, read_with(*names).tourists)
    if routes is None:
        rows = [[tour.get(field, "") for field in _OFFERED] for tour in tours]
        return RouteOffer(new=list(map(_in_words, tours)), grid=Grid(headers=_OFFERED, rows=rows))
    settled = {id.removeprefix("route-") for id in findings.answered}
    return _added_to(routes, [tour for tour in tours if slug(tour["route"]) not in settled])


def _is_about_a_tour(doubt: Doubt) -> bool:
    """Whether it asks about an unknown tour, or about a column that may name tours."""
    fields = {answer.value for answer in likely_others(doubt)}
    return doubt.id.startswith("route-") or not fields.isdisjoint(("pin", "choices"))


def _tours(names: Sequence[str], tourists: Sequence[Tourist]) -> list[dict[str, str]]:
    booked = Counter[tuple[str | None, Date, str | None, tuple[str, ...]]]()
    for each in tourists:
        booked[each.pin, each.date, each.start, each.languages] += each.count
    groups = Counter[tuple[object, ...]]()
    for (*departure, _), people in booked.items():
        groups[tuple(departure)] += math.ceil(people / _SMALL_GROUP)
    spoken = sorted({language_name(each) for *_, languages in booked for each in languages})
    return [
        {
            "route": name,
            "starts": "; ".join(sorted({at for pin, _, at, _ in booked if pin == name and at})),
            "max_groups": str(
                max((n for (pin, *_), n in groups.items() if pin == name), default=1)
            ),
            "languages": "; ".join(spoken) if len(spoken) > 1 else "",
        }
        for name in names
    ]


def _added_to(routes: Columns, tours: Sequence[dict[str, str]]) -> RouteOffer | None:
    if (grid := grid_of(routes)) is None or routes["route"] is None:
        return None
    names, listed = routes.table.texts(routes["route"]), starts_listed(routes)
    headers = [*grid.headers, *(field for field in _OFFERED if routes[field] is None)]
    place = {f: headers.index(f) if (c := routes[f]) is None else c for f in _OFFERED}
    rows = [[*row, *[""] * (len(headers) - len(row))] for row in grid.rows]
    known, new = RouteNames(names), []
    for tour in tours:
        if (name := known.labelled(tour["route"])) is None:
            cells = {place[field]: text for field, text in tour.items()}
            rows.append([cells.get(column, "") for column in range(len(headers))])
            new.append(tour)
            continue
        runs = {
            start for each, at in zip(names, listed, strict=True) if each == name for start in at
        }
        if runs and (more := sorted(set(tour["starts"].split("; ")) - runs - {""})):
            row = names.index(name)
            rows[row][place["starts"]] = "; ".join(sorted((*listed[row], *more)))
            new.append({"route": name, "starts": "; ".join(more)})
    if not new or len(rows) > MOST_TYPED_ROWS:
        return None
    return RouteOffer(new=list(map(_in_words, new)), grid=Grid(headers=headers, rows=rows))


def _in_words(tour: dict[str, str]) -> str:
    return departure_name(tour["route"], tour["starts"].replace(";", ","))
