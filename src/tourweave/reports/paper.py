"""What a manifest says of each tourist, on the page and in the workbook alike.

A page has room for few columns at 10 pt. So any number of the operator's columns may be chosen,
and those past the first few become lines under Notes.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

from tourweave.model.derived_ids import name_in
from tourweave.model.errors import InputError, suggestion
from tourweave.model.roster import Party, Tourist, plain_name
from tourweave.reading.columns.carried import Kind, kind_of
from tourweave.reading.spelling import folded, unaccented

AGE = "Age"
_SAMPLE = 200  # cells by which a column is judged
_MOST_COLUMNS = 3  # of the operator's, between the people and the notes
_MOST_UNKNOWN = 3  # With more columns of no known kind, most are a booking system's own.
_SHORT = 14  # characters, in a cell that can have a narrow column


class Source(NamedTuple):
    """A column that could be shown."""

    kind: Kind
    text: Callable[[Tourist], str]
    samples: Sequence[str]
    is_rare: bool  # few rows have it, so it is a remark on those


class Column(NamedTuple):
    title: str
    role: str  # name, number, phone, pick-up, other or notes
    cell: Callable[[Tourist], str | int | None]


class Paper:
    """With `chosen` None, all that a guide needs and nothing private."""

    def __init__(self, tourists: Sequence[Tourist], chosen: Sequence[str] | None = None) -> None:
        self._tourists = tourists
        self._references = dict(_references(tourists))
        texts: dict[str, Callable[[Tourist], str]] = {**self._references, AGE: _age}
        carried = dict.fromkeys(header for tourist in tourists for header in tourist.extra)
        texts |= {header: partial(_carried, header) for header in carried}
        sources = {header: self._source(header, text) for header, text in texts.items()}
        self.offered = {header: each for header, each in sources.items() if each.samples}
        wanted = self._usual() if chosen is None else set(map(folded, chosen))
        self.chosen = [header for header in self.offered if folded(header) in wanted]

    def is_withheld(self, header: str) -> bool:
        is_private = header in self.offered and self.offered[header].kind == "private"
        return is_private and header not in self.chosen

    def require(self, headers: Iterable[str]) -> None:
        known = {folded(h) for h in (*self.offered, *(h for t in self._tourists for h in t.extra))}
        lacks = 'There is no column "{}" for the manifests.{}'
        if unknown := [header for header in headers if folded(header) not in known]:
            raise InputError(*(lacks.format(h, suggestion(h, self.offered)) for h in unknown))

    def _source(self, header: str, text: Callable[[Tourist], str]) -> Source:
        samples = list(islice(filter(None, map(text, self._tourists)), _SAMPLE))
        first = self._tourists[:_SAMPLE]
        is_rare = 2 * sum(bool(text(tourist)) for tourist in first) < len(first)
        kind = kind_of(header, samples)
        is_own = text is _age or (header in self._references and kind != "private")
        return Source("other" if is_own else kind, text, samples, is_rare)

    def _usual(self) -> set[str]:
        own = {*self._references, AGE}
        unknown = [
            header
            for header, each in self.offered.items()
            if each.kind == "other" and not each.is_rare and header not in own
        ]
        return {
            folded(header)
            for header, each in self.offered.items()
            if each.kind not in ("private", "clerical")
            if len(unknown) <= _MOST_UNKNOWN or header not in unknown
        }

    def _chosen_of(self, kind: Kind) -> list[str]:
        return [h for h in self.chosen if self.offered[h].kind == kind and h not in self._apart]

    @cached_property
    def _apart(self) -> set[str]:
        """Those that have a place of their own."""
        return {*self._references, *(h for h, each in self.offered.items() if each.text is _age)}

    @cached_property
    def columns(self) -> list[Column]:
        columns = [Column("Name", "name", plain_name)]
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


def _carried(header: str, tourist: Tourist) -> str:
    return tourist.extra.get(header, "").strip()


def _age(tourist: Tourist) -> str:
    return "" if tourist.age is None else str(tourist.age)


def _references(tourists: Sequence[Tourist]) -> Iterable[tuple[str, Callable[[Tourist], str]]]:
    """The id and the booking's reference, under their own headers: either may be private."""

    def id(tourist: Tourist) -> str:
        return tourist.id if tourist.name and name_in(tourist.id) is None else ""

    def booking(tourist: Tourist) -> str:
        is_made_up = not tourist.party or name_in(tourist.party) is not None
        return "" if is_made_up else tourist.party or ""

    for title, text in (("Id", id), ("Booking", booking)):
        if first := next(filter(text, tourists), None):
            headers = (h for h, cell in first.cells.items() if cell.strip() == text(first))
            yield next((header for header in headers if header not in first.extra), title), text
