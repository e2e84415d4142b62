"""The plan as one self-contained HTML page."""

import heapq
from collections.abc import Sequence
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from tourweave.advice.effects import CurvePoint
from tourweave.advice.explanation import first_choice_obstacle
from tourweave.messages import phrases
from tourweave.messages.catalogue import current_language
from tourweave.messages.message import Message, tr, trn, word
from tourweave.messages.phrases import labelled, out_of, with_commas
from tourweave.model.plan import is_proved_best
from tourweave.model.times import clock_text
from tourweave.reports import results as wording
from tourweave.reports.view import CHOICE_LABELS, View, mean_points

_LEAST_HAPPY = 10
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 620, 16, 190  # of the chart's plotting area, in pixels


@cache
def templates() -> jinja2.Environment:
    """The templates of every report. They word each message that they are given, then escape it."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("tourweave.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {
        "day": phrases.day_name,
        "clock": clock_text,
        "commas": with_commas,
        "group": phrases.group_name,
        "number": "{:,}".format,
        "points": "{:,.1f}".format,
    }
    functions = tr, trn, labelled, out_of, phrases.counted, current_language, curve_chart
    environment.globals |= {function.__name__: function for function in functions}
    environment.globals["wording"] = wording
    return environment


def _shown(value: object) -> str:
    """The one place where a value becomes the text of a page."""
    if isinstance(value, Markup):
        return value
    text = value if isinstance(value, str) else "" if value is None else str(value)
    text = word(text) if isinstance(text, Message) else text
    return phrases.printable(text.replace("\r\n", "\n"))


def as_page(view: View, *, manifests_only: bool = False) -> bytes:
    """The office's report, or with `manifests_only` the page for guides, in UTF-8."""
    seats = [(day, manifest, seat) for day in view.days for manifest, seat in day.seats()]
    lowest = heapq.nsmallest(_LEAST_HAPPY, seats, key=lambda entry: entry[2].stated_points)
    least_happy, is_best = [], is_proved_best(view.plan)
    for day, manifest, seat in lowest:
        obstacle = ""
        if seat.rank not in (None, 1):
            obstacle = first_choice_obstacle(day.occupancy, seat, is_better_here=is_best)[0]
        if seat.stated_points < 100 - 1e-9:
            least_happy.append((manifest, seat, obstacle))
    template = templates().get_template("plan.html")
    page = template.render(
        view=view,
        plan=view.plan,
        manifests_only=manifests_only,
        mean=mean_points([seat for *_, seat in seats]),
        least_happy=least_happy,
        choice_labels=CHOICE_LABELS,
    )
    return page.encode(errors="replace")


def curve_chart(curve: Sequence[CurvePoint]) -> dict[str, Any]:
    """The pixel positions of the points and gridlines in the chart of score against groups."""
    scores, most = [point.score for point in curve], max(point.placed for point in curve)
    low, high = min(scores), max(max(scores), min(scores) + 1)
    first, span = curve[0].groups, max(1, curve[-1].groups - curve[0].groups)

    def y(score: float) -> float:
        return round(_BOTTOM - (score - low) / (high - low) * (_BOTTOM - _TOP), 1)

    def x(groups: int) -> float:
        return round(_LEFT + 12 + (groups - first) / span * (_RIGHT - _LEFT - 24), 1)

    dots = [
        {"x": x(p.groups), "y": y(p.score), "groups": p.groups, "short": p.placed < most}
        for p in curve
    ]
    lines = [{"y": y(score), "label": f"{score:,.0f}"} for score in (low, (low + high) / 2, high)]
    return {"left": _LEFT, "right": _RIGHT, "bottom": _BOTTOM, "dots": dots, "lines": lines}
