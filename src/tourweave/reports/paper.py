"""The columns of a manifest, which are the same on the page and in the workbook.

A page has room for few columns at 10 pt. So any number of the operator's columns may be chosen,
and those past the first few become lines under Notes.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any, NamedTuple

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import labelled, on_lines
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

_AGE = "Age"  # This key is what users choose and projects store, so it is not translated.
_NO_NAME = tr("No name")
_SAMPLE = 200  # A column is classified by this many of its cells.
_MOST_COLUMNS = 3  # This many of the operator's columns fit between the head counts and the notes.
_SHORT = 14  # Cells of up to this many characters fit in a narrow column.

_Text = Callable[[Any], str]  # It takes a tourist or a route.
_Rows = Sequence[Tourist] | Sequence[Route]
_Classifier = Callable[[str, Sequence[str]], Kind]


class Source(NamedTuple):
    """A column that could be shown."""

    kind: Kind
    text: _Text
    samples: Sequence[str]
    is_rare: bool  # Most rows leave it blank, so it goes under Notes.
    is_for_guides: bool  # It is shown unless other columns are chosen.


class Column(NamedTuple):
    """A column as it is printed."""

    title: str
    role: str  # name, number, phone, pick-up, other or notes
    cell: Callable[[Tourist], str | int | None]


class Paper:
    """The columns that manifests could show (`offered`) and those that they do (`chosen`).

    `names` are the operator's choice, as `Choice.of` takes it. No other column is ever shown.
    """

    def __init__(
        self,
        tourists: Sequence[Tourist],
        names: Sequence[str] | None = None,
        routes: Sequence[Route] = (),
    ) -> None:
        self._tourists, self._routes, self._choice = tourists, routes, Choice.of(names)
        # If nobody has a name, ids are printed instead, unless they are private, as e-mails are.
        self._goes_by_id = not any(tourist.name for tourist in tourists) and (
            kind_of("", [plain_name(tourist) for tourist in tourists[:_SAMPLE]]) != "private"
        )
        self._references = dict(_references(tourists, with_id=not self._goes_by_id))
        sources = {
            h: _source(tourists, h, t, kind_of_reference) for h, t in self._references.items()
        }
        age = _source(tourists, _AGE, _age)
        sources[_AGE] = age._replace(is_for_guides=_is_age_typed(tourists))
        sources |= _carried(tourists)
        for header in _planning_headers(tourists[:_SAMPLE]):
            source = _source(tourists, header, partial(_cell, header), lambda *_: "other")
            sources.setdefault(header, source)
        self.offered = _filled(sources)
        self.route_offered = _filled(_carried(routes, kind_of_route_column))
        self.chosen = _chosen(self.offered, self._choice.tourists)
        self.route_chosen = _chosen(self.route_offered, self._choice.routes)

    def require_chosen(self) -> None:
        """Raise InputError for a chosen header that its table lacks. A blank column is fine."""
        problems = []
        for headers, offered, rows, unknown in (
            (self._choice.tourists, self.offered, self._tourists, _no_column),
            (self._choice.routes, self.route_offered, self._routes, _no_route_column),
        ):
            known = {*map(folded, {*offered, *(header for row in rows for header in row.extra)})}
            problems += [
                unknown(header, suggestion(header, offered))
                for header in headers or ()
                if folded(header) not in known
            ]
        if problems:
            raise InputError(*problems)

    def of_route(self, route: Route) -> list[tuple[str, str]]:
        """The header and text of each chosen column that this route has filled in."""
        texts = ((header, self.route_offered[header].text(route)) for header in self.route_chosen)
        return [(header, text) for header, text in texts if text]

    def name(self, tourist: Tourist) -> str:
        return plain_name(tourist) if self._goes_by_id else tourist.name or _NO_NAME

    def _chosen_of(self, kind: Kind) -> list[str]:
        return [h for h in self.chosen if self.offered[h].kind == kind and h not in self._apart]

    @cached_property
    def _apart(self) -> set[str]:
        """The headers of the references and the age, which are printed in places of their own."""
        return {*self._references, *(h for h, each in self.offered.items() if each.text is _age)}

    @cached_property
    def columns(self) -> list[Column]:
        columns = [Column(tr("Name"), "name", self.name)]
        if any(tourist.children for tourist in self._tourists):
            columns.append(Column(tr("Adults"), "number", lambda t: t.count - t.children or None))
            columns.append(Column(tr("Children"), "number", lambda t: t.children or None))
        elif any(tourist.count > 1 for tourist in self._tourists):
            columns.append(Column(tr("People"), "number", lambda tourist: tourist.count))
        if _AGE in self.chosen and _AGE in self._apart:
            columns.append(Column(tr("Age"), "number", lambda tourist: tourist.age))
        narrow = [
            header
            for header in self._chosen_of("other")
            if not self.offered[header].is_rare
            if max(map(len, self.offered[header].samples)) <= _SHORT
        ]
        own = [*self._chosen_of("phone")[:1], *self._pick_ups[:1], *narrow][:_MOST_COLUMNS]
        columns += [Column(h, self.offered[h].kind, self.offered[h].text) for h in own]
        if rest := [header for header in self.chosen if header not in (*own, *self._apart)]:
            title = rest[0] if len(rest) == 1 else tr("Notes")
            columns.append(Column(title, "notes", partial(self._notes, rest)))
        return columns

    @cached_property
    def _pick_ups(self) -> list[str]:
        """The chosen pick-up columns, with places before times and room numbers."""
        headers = self._chosen_of("pick-up")
        return sorted(headers, key=lambda header: self.offered[header].samples[0][:1].isdigit())

    def _notes(self, headers: Sequence[str], tourist: Tourist) -> str:
        """A line for each column, which begins with its header unless the title already says it."""
        if len(headers) == 1:
            return self.offered[headers[0]].text(tourist)
        texts = ((header, self.offered[header].text(tourist)) for header in headers)
        return on_lines(*(text if h == "Notes" else _note(h, text) for h, text in texts if text))

    def reference(self, tourist: Tourist, party: Party) -> str:
        """The id and booking reference printed under a name. A party's is printed only once."""
        texts = [text for header, text in self._references.items() if header in self.chosen]
        first = party[0] if tourist is not party[0] else None
        shown = (text(tourist) for text in texts if not first or text(first) != text(tourist))
        return ", ".join(filter(None, shown))

    def phone(self, party: Party) -> str:
        """The first phone number that any of the party gave, or an empty string."""
        phones = (each.text for each in self.offered.values() if each.kind == "phone")
        return next((text(member) for text in phones for member in party if text(member)), "")

    def in_order(self, parties: Iterable[Party]) -> list[Party]:
        """The parties sorted by pick-up place, and those with none last."""

        def place(party: Party) -> tuple[bool, str]:
            texts = (self.offered[h].text(member) for h in self._pick_ups[:1] for member in party)
            text = next(filter(None, texts), "")
            return not text, unaccented(text)

        return sorted(parties, key=place)


def _note(header: str, text: str) -> str:
    """Both are the user's own, unless a part of the text was withheld."""
    return labelled(header, text) if isinstance(text, Message) else f"{header}: {text}"


def _no_column(header: str, hint: str) -> Message:
    return msg(
        "manifest.unknown-column",
        'There is no column "{header}" for the manifests.{hint}',
        header=header,
        hint=hint,
    )


def _no_route_column(header: str, hint: str) -> Message:
    return msg(
        "manifest.unknown-route-column",
        'There is no column "{header}" of the routes for the manifests.{hint}',
        header=header,
        hint=hint,
    )


def _source(rows: _Rows, header: str, text: _Text, classify: _Classifier = kind_of) -> Source:
    samples, first = list(islice(filter(None, map(text, rows)), _SAMPLE)), rows[:_SAMPLE]
    is_rare = 2 * sum(bool(text(row)) for row in first) < len(first)
    kind = classify(header, samples)
    is_for_guides = kind not in ("private", "other")
    shown = (lambda row: without_personal_data(text(row), kind)) if is_for_guides else text
    return Source(kind, shown, samples, is_rare, is_for_guides)


def _carried(rows: _Rows, classify: _Classifier = kind_of) -> dict[str, Source]:
    """The columns that play no part in planning."""
    headers = dict.fromkeys(header for row in rows for header in row.extra)
    return {header: _source(rows, header, partial(_extra, header), classify) for header in headers}


def _planning_headers(tourists: Sequence[Tourist]) -> Iterable[str]:
    """The columns that planning used, except names and head counts, which are always shown."""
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
    """An age worked out from a date of birth or an identity number is as private as they are."""
    aged = islice((tourist for tourist in tourists if tourist.age is not None), _SAMPLE)
    typed = [not t.cells or _age(t) in map(str.strip, t.cells.values()) for t in aged]
    return 2 * sum(typed) > len(typed)


def _references(tourists: Sequence[Tourist], *, with_id: bool) -> Iterable[tuple[str, _Text]]:
    """The id and the booking's reference, each under its own header, as either may be private."""

    def id(tourist: Tourist) -> str:
        return tourist.id if with_id and name_in(tourist.id) is None else ""

    def booking(tourist: Tourist) -> str:
        is_made_up = not tourist.party or name_in(tourist.party) is not None
        return "" if is_made_up else tourist.party or ""

    for title, text in (("Id", id), ("Booking", booking)):
        if first := next(filter(text, tourists), None):
            headers = (h for h, cell in first.cells.items() if cell.strip() == text(first))
            yield next((header for header in headers if header not in first.extra), title), text
