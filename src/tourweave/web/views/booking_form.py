"""The form for typing a booking. It asks for what this operator's other bookings state."""

from tourweave.messages.phrases import language_name
from tourweave.model.roster import Day, Guide, Roster, Route, Tourist
from tourweave.reports.paper import Paper
from tourweave.web.api.responses import BookingForm

_SAMPLE = 2000  # rows
_OPTIONAL = ("date", "pin", "start", "choices", "languages", "age", "budget", "hours")


def booking_form(roster: Roster, day: Day) -> BookingForm:
    rows = roster.tourists[:_SAMPLE]
    fields = {field for field in _OPTIONAL if any(getattr(row, field) for row in rows)}
    fields |= set() if "choices" in fields else {"pin"}
    starts: dict[str, list[str]] = {}
    for route in day.routes:
        starts.setdefault(route.name, []).extend(route.starts)
    speakers: tuple[Route | Guide | Tourist, ...] = (*day.routes, *(day.guides or ()), *rows)
    spoken = {code: language_name(code) for each in speakers for code in each.languages}
    paper, headers = Paper(rows), dict.fromkeys(header for row in rows for header in row.extra)
    places = (header for header, each in paper.offered.items() if each.kind == "pick-up")
    return BookingForm(
        fields=sorted(fields | ({"languages"} if spoken else set())),
        details=sorted(headers, key=lambda header: header not in paper.chosen),
        starts=starts,
        languages=spoken,
        most_choices=max(len(row.choices) for row in rows),
        suggestions={header: sorted(set(paper.offered[header].samples)) for header in places},
    )
