"""What a manifest says of each tourist, on the page and in the workbook alike.

A page has room for few columns at 10 pt. So any number of the operator's columns may be chosen,
and those past the first few become lines under Notes.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any, NamedTuple

from tourweave.model.derived_ids import name_in
from tourweave.model.errors import InputError, suggestion
from tourweave.model.roster import Party, Route, Tourist, plain_name
from tourweave.reading.spelling import folded, unaccented
from tourweave.reports.column_choice import Choice
from tourweave.reports.column_kinds import (
    Kind,
    kind_of,
    kind_of_reference,
    kind_of_route_column,
    without_personal_data,
)

AGE = "Age"
_NO_NAME = "No name"
_SAMPLE = 200  # cells by which a column is judged
_MOST_COLUMNS = 3  # of the operator's, between the people and the notes
_SHORT = 14  # characters, in a cell that can have a narrow column

_Text = Callable[[Any], str]  # of a tourist or a route


class Source(NamedTuple):
    """A column that could be shown."""

    kind: Kind
    text: _Text
    samples: Sequence[str]
    is_rare: bool  # few rows have it, so it is a remark on those
    is_for_guides: bool  # known to be, so it is shown unless other columns are chosen


class Column(NamedTuple):
    title: str
    role: str  # name, number, phone, pick-up, other or notes
    cell: Callable[[Tourist], str | int | None]


class Paper:
    """`names` are the chosen columns, as `Choice.of` takes them. Nothing else is ever shown."""

    def __init__(
        self,
        tourists: Sequence[Tourist],
        names: Sequence[str] | None = None,
        routes: Sequence[Route] = (),
    ) -> None:
        self._tourists, self._routes, self._choice = tourists, routes, Choice.of(names)
        # Where nobody has a name, the ids stand in, unless they are such as e-mail addresses.
        self._goes_by_id = not any(tourist.name for tourist in tourists) and (
            kind_of("", [plain_name(tourist) for tourist in tourists[:_SAMPLE]]) != "private"
        )
        self._references = dict(_references(tourists, with_id=not self._goes_by_id))
        sources = {
            h: _source(tourists, h, t, kind_of_reference) for h, t in self._references.items()
        }
        sources[AGE] = _source(tourists, AGE, _age)._replace(is_for_guides=_is_age_typed(tourists))
        sources |= _carried(tourists)
        for header in _planning_headers(tourists[:_SAMPLE]):
            source = _source(tourists, header, partial(_cell, header), lambda *_: "other")
            sources.setdefault(header, source)
        self.offered, self.route_offered = map(
            _filled, (sources, _carried(routes, kind_of_route_column))
        )
        self.chosen = _chosen(self.offered, self._choice.tourists)
        self.route_chosen = _chosen(self.route_offered, self._choice.routes)

    def require_chosen(self) -> None:
        """Refuse a header that its table lacks. A column that is blank today is no fault."""
        problems = []
        for headers, offered, rows, whose in (
            (self._choice.tourists, self.offered, self._tourists, ""),
            (self._choice.routes, self.route_offered, self._routes, " of the routes"),
        ):
            known = {*map(folded, {*offered, *(header for row in rows for header in row.extra)})}
            problems += [
                f'There is no column "{h}"{whose} for the manifests.{suggestion(h, offered)}'
                for h in headers or ()
                if folded(h) not in known
            ]
        if problems:
            raise InputError(*problems)

    def of_route(self, route: Route) -> list[tuple[str, str]]:
        """Its chosen columns that are not blank, each with its header."""
        texts = ((header, self.route_offered[header].text(route)) for header in self.route_chosen)
        return [(header, text) for header, text in texts if text]

    def _name(self, tourist: Tourist) -> str:
        return plain_name(tourist) if self._goes_by_id else tourist.name or _NO_NAME

    def _chosen_of(self, kind: Kind) -> list[str]:
        return [h for h in self.chosen if self.offered[h].kind == kind and h not in self._apart]

    @cached_property
    def _apart(self) -> set[str]:
        """Those that have a place of their own."""
        return {*self._references, *(h for h, each in self.offered.items() if each.text is _age)}

    @cached_property
    def columns(self) -> list[Column]:
        columns = [Column("Name", "name", self._name)]
        if any(tourist.children for tourist in self._tourists):
            columns.append(Column("Adults", "number", lambda t: t.count - t.children or None))
            columns.append(Column("Children", "number", lambda t: t.children or None))
        elif any(tourist.count > 1 for tourist in self._tourists):
            columns.append(Column("People", "number", lambda tourist: tourist.count))
        if AGE in self.chosen and AGE in self._apart:
            columns.append(Column(AGE, "number", lambda tourist: tourist.age))
        narrow = [
            header
            for header in self._chosen_of("other")
            if not self.offered[header].is_rare
            if max(map(len, self.offered[header].samples)) <= _SHORT
        ]
        own = [*self._chosen_of("phone")[:1], *self._pick_ups[:1], *narrow][:_MOST_COLUMNS]
        columns += [Column(h, self.offered[h].kind, self.offered[h].text) for h in own]
        if rest := [header for header in self.chosen if header not in (*own, *self._apart)]:
            title = rest[0] if len(rest) == 1 else "Notes"
            columns.append(Column(title, "notes", partial(self._notes, rest, title)))
        return columns

    @cached_property
    def _pick_ups(self) -> list[str]:
        """Places come before times and room numbers."""
        headers = self._chosen_of("pick-up")
        return sorted(headers, key=lambda header: self.offered[header].samples[0][:1].isdigit())

    def _notes(self, headers: Sequence[str], title: str, tourist: Tourist) -> str:
        texts = ((header, self.offered[header].text(tourist)) for header in headers)
        return "\n".join(text if h == title else f"{h}: {text}" for h, text in texts if text)

    def reference(self, tourist: Tourist, party: Party) -> str:
        """What stands under a name. A booking's reference stands once."""
        texts = [text for header, text in self._references.items() if header in self.chosen]
        first = party[0] if tourist is not party[0] else None
        shown = (text(tourist) for text in texts if not first or text(first) != text(tourist))
        return ", ".join(filter(None, shown))

    def phone(self, party: Party) -> str:
        phones = (each.text for each in self.offered.values() if each.kind == "phone")
        return next((text(member) for text in phones for member in party if text(member)), "")

    def in_order(self, parties: Iterable[Party]) -> list[Party]:
        """By pick-up place, and those with none last."""

        def place(party: Party) -> tuple[bool, str]:
            texts = (self.offered[h].text(member) for h in self._pick_ups[:1] for member in party)
            text = next(filter(None, texts), "")
            return not text, unaccented(text)

        return sorted(parties, key=place)


def _source(
    rows: Sequence[Tourist] | Sequence[Route],
    header: str,
    text: _Text,
    judge: Callable[[str, Sequence[str]], Kind] = kind_of,
) -> Source:
    samples, first = list(islice(filter(None, map(text, rows)), _SAMPLE)), rows[:_SAMPLE]
    is_rare = 2 * sum(bool(text(row)) for row in first) < len(first)
    kind = judge(header, samples)
    is_for_guides = kind not in ("private", "other")
    shown = (lambda row: without_personal_data(text(row), kind)) if is_for_guides else text
    return Source(kind, shown, samples, is_rare, is_for_guides)


def _carried(
    rows: Sequence[Tourist] | Sequence[Route], judge: Callable[[str, Sequence[str]], Kind] = kind_of
) -> dict[str, Source]:
    """The columns that play no part in planning."""
    headers = dict.fromkeys(header for row in rows for header in row.extra)
    return {header: _source(rows, header, partial(_extra, header), judge) for header in headers}


def _planning_headers(tourists: Sequence[Tourist]) -> Iterable[str]:
    """Such as a date of birth; but not the names and the head counts, which are always shown."""
    return dict.fromkeys(
        header
        for tourist in tourists
        for header, cell in tourist.cells.items()
        if header not in tourist.extra and not cell.strip().isdecimal()
        if not all(word in plain_name(tourist) for word in cell.replace(",", " ").split())
    )


def _filled(sources: Mapping[str, Source]) -> dict[str, Source]:
    return {header: each for header, each in sources.items() if each.samples}


def _chosen(offered: Mapping[str, Source], headers: Sequence[str] | None) -> list[str]:
    if headers is None:
        return [header for header, each in offered.items() if each.is_for_guides]
    wanted = set(map(folded, headers))
    return [header for header in offered if folded(header) in wanted]


def _extra(header: str, row: Tourist | Route) -> str:
    return row.extra.get(header, "").strip()


def _cell(header: str, tourist: Tourist) -> str:
    return tourist.cells.get(header, "").strip()


def _age(tourist: Tourist) -> str:
    return "" if tourist.age is None else str(tourist.age)


def _is_age_typed(tourists: Sequence[Tourist]) -> bool:
    """An age that was worked out from a date of birth or an identity number is as private."""
    aged = islice((tourist for tourist in tourists if tourist.age is not None), _SAMPLE)
    typed = [not t.cells or _age(t) in map(str.strip, t.cells.values()) for t in aged]
    return 2 * sum(typed) > len(typed)


def _references(tourists: Sequence[Tourist], *, with_id: bool) -> Iterable[tuple[str, _Text]]:
    """The id and the booking's reference, under their own headers: either may be private."""

    def id(tourist: Tourist) -> str:
        return tourist.id if with_id and name_in(tourist.id) is None else ""

    def booking(tourist: Tourist) -> str:
        is_made_up = not tourist.party or name_in(tourist.party) is not None
        return "" if is_made_up else tourist.party or ""

    for title, text in (("Id", id), ("Booking", booking)):
        if first := next(filter(text, tourists), None):
            headers = (h for h, cell in first.cells.items() if cell.strip() == text(first))
            yield next((header for header in headers if header not in first.extra), title), text
