"""The plan as one HTML page that needs nothing else."""

import heapq
from collections.abc import Sequence
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from tourweave.advice.effects import CurvePoint
from tourweave.advice.explanation import first_choice_obstacle
from tourweave.messages import phrases as words
from tourweave.model.plan import is_proved_best
from tourweave.model.times import clock_text
from tourweave.reports.view import View, mean_points
from tourweave.wording import results as wording

_LEAST_HAPPY = 10
_CHART = {"left": 64, "right": 620, "top": 16, "bottom": 190}


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("tourweave.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {
        "day": words.day_name,
        "clock": clock_text,
        "group": words.group_name,
        "number": "{:,}".format,
        "points": "{:,.1f}".format,
    }
    environment.globals |= {"wording": wording, "counted": words.counted, "chart": curve_chart}
    return environment


def _shown(value: Any) -> Any:
    if value is None:
        return ""
    is_text = isinstance(value, str) and not isinstance(value, Markup)
    return words.printable(value.replace("\r\n", "\n")) if is_text else value


def as_page(view: View, *, manifests_only: bool = False) -> bytes:
    seats = [(day, manifest, seat) for day in view.days for manifest, seat in day.seats()]
    least = heapq.nsmallest(_LEAST_HAPPY, seats, key=lambda entry: entry[2].stated_points)
    is_best = is_proved_best(view.plan)
    page = (
        templates()
        .get_template("plan.html")
        .render(
            view=view,
            plan=view.plan,
            manifests_only=manifests_only,
            mean=mean_points([seat for *_, seat in seats]),
            least_happy=[
                (
                    manifest,
                    seat,
                    first_choice_obstacle(day.occupancy, seat, is_better_here=is_best)[0]
                    if seat.rank not in (None, 1)
                    else "",
                )
                for day, manifest, seat in least
                if seat.stated_points < 100 - 1e-9
            ],
        )
    )
    return page.encode(errors="replace")


def curve_chart(curve: Sequence[CurvePoint]) -> dict[str, Any]:
    """Where the curve's points and gridlines fall in the drawing."""
    scores, most = [point.score for point in curve], max(point.placed for point in curve)
    low, high = min(scores), max(max(scores), min(scores) + 1)
    first, span = curve[0].groups, max(1, curve[-1].groups - curve[0].groups)

    def y(score: float) -> float:
        return round(
            _CHART["bottom"] - (score - low) / (high - low) * (_CHART["bottom"] - _CHART["top"]), 1
        )

    def x(groups: int) -> float:
        return round(
            _CHART["left"] + 12 + (groups - first) / span * (_CHART["right"] - _CHART["left"] - 24),
            1,
        )

    return _CHART | {
        "dots": [
            {"x": x(p.groups), "y": y(p.score), "groups": p.groups, "short": p.placed < most}
            for p in curve
        ],
        "lines": [
            {"y": y(score), "label": f"{score:,.0f}"} for score in (low, (low + high) / 2, high)
        ],
    }
