"""Doubts about unused columns whose cells look like a rule.

The tests go by the shape of the cells, so they work in any language. Nothing is assumed, and an
answer takes effect when the files are read again.
"""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.roster import Route, Tourist
from tourweave.model.validation import OLDEST
from tourweave.reading.classifiers.choices import WHAT_ARE_THESE_ROUTES
from tourweave.reading.classifiers.counts import could_count
from tourweave.reading.classifiers.parties import DO_THESE_TRAVEL_TOGETHER
from tourweave.reading.classifiers.personal import ARE_THESE_LANGUAGES
from tourweave.reading.classifiers.time_windows import seems_to_limit_times
from tourweave.reading.columns.fields import FIELDS, NONE
from tourweave.reading.columns.mapper import DOES_THIS_COUNT, ColumnMapper
from tourweave.reading.columns.plausibility import cells_fit
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.findings import in_quotes
from tourweave.reading.spelling import word_key
from tourweave.reading.stems import spaced
from tourweave.reading.values.categories import OLDEST_OF, category_in
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.spoken import language_named
from tourweave.reading.values.statuses import as_yes_or_no
from tourweave.reading.vocabulary import Role

_Suspicion = tuple[str, ...] | None  # a question, and the fields that it may be

_MOST_ASKED = 3  # for each test. More are probably a survey's, and get only a warning.
_FAMILY, _COACH = 12, 60  # the most people in a booking, with and without an age on each row
_MOST_OPTIONS = 6  # A tour comes in few variants, and there are more hotels or names.
_CHILD = 15  # Older ones often travel without a parent.
_FIGURE = re.compile(r"\W{0,2}(\d{1,9})(?: ?(?:\+|[-–] ?\d+))?(?: [^\W\d]{1,5}|[^\x00-\x7f])?")
_MISSPELT = 0.8
_ADMINISTRATIVE = ("notes", "contact", "payment", "price", "recorded", "third-party", "status")
_UNUSED = tr("The plan takes no account of it. If no field fits, pin or exclude routes to match.")


def ask_about_unused_columns(
    mappers: Sequence[ColumnMapper],
    tourists: Sequence[Tourist],
    routes: Sequence[Route],
    names: RouteNames,
) -> None:
    route_mapper = next(each for each in mappers if each.table.role == "routes")
    for mapper in mappers:
        _ask_about_variants(mapper, names)
        shapes = _ShapeTests(mapper, route_mapper, tourists, routes, names)
        for shape in shapes.of_role().get(mapper.table.role, ()):
            found = [(each, shape(each)) for each in mapper.undecided()]
            suspects = [(each, suspicion) for each, suspicion in found if suspicion]
            for each, (question, *fields) in suspects[:_MOST_ASKED]:
                mapper.decide(each, question, NONE, *fields)
            if others := listed((in_quotes(e.header) for e, _ in suspects[_MOST_ASKED:]), most=50):
                remark = msg("columns.unused", "these are not used either: {all}.", all=others)
                mapper.table.warn(None, remark)


def _ask_about_variants(mapper: ColumnMapper, names: RouteNames) -> None:
    """Ask about products that name one route, such as "Boat (private)" and "Boat (shared)"."""
    for column in mapper.columns.all("pin"):
        variants = defaultdict[str | None, dict[frozenset[str], str]](dict)
        for cell in mapper.profile(column).values:
            words = _words([cell]) - _words([route := names.labelled(cell) or cell])
            if not any(category_in(word) or language_named(word) for word in words):
                variants[route][frozenset(filter(str.isalpha, words))] = cell
        if cells := [cell for own in variants.values() if len(own) > 1 for cell in own.values()]:
            question = msg(
                "doubt.variants",
                "These are planned as one tour. To part them, give each a row in the routes.",
            )
            options = {"same": tr("They are one")}
            mapper.table.ask("variants", question, cells, options, column=column)


class _ShapeTests:
    """Tests of an unused column. Each gives a question and the possible fields, or None."""

    def __init__(
        self,
        mapper: ColumnMapper,
        route_mapper: ColumnMapper,
        tourists: Sequence[Tourist],
        routes: Sequence[Route],
        names: RouteNames,
    ) -> None:
        self._mapper, self._route_mapper, self._names, self._tourists = (
            mapper,
            route_mapper,
            names,
            tourists,
        )
        self._is_timed = any(route.starts for route in routes) or any(
            seems_to_limit_times(each, is_timed=False) for each in route_mapper.free()
        )

    def of_role(self) -> Mapping[Role, Sequence[Callable[[ColumnProfile], _Suspicion]]]:
        return {
            "tourists": (
                *(self._misspelt, self._routes, self._times, self._days),
                *(self._in_both_tables, self._shared, self._heads, self._options),
            ),
            "routes": (self._misspelt, self._times, self._limit),
            "guides": (self._misspelt, self._times, self._limit),
        }

    def _misspelt(self, each: ColumnProfile) -> _Suspicion:
        fields = {word_key(f): f for f in FIELDS[each.table.role] if self._mapper.lacks(f)}
        for key in difflib.get_close_matches(word_key(each.header), fields, 1, _MISSPELT):
            field = fields[key]
            if not each.tags and cells_fit(each.table, each.column, field, self._names):
                return msg("doubt.typo", 'Is this header meant to be "{name}"?', name=field), field
        return None

    def _routes(self, each: ColumnProfile) -> _Suspicion:
        is_other = each.has_tag("ordinary", "people", "number", *_ADMINISTRATIVE)
        if (is_other and each.header not in self._route_mapper.table.headers) or self._follows_pin(
            each
        ):
            return None
        read = self._mapper.columns.all("choices", "pin")
        # Numbers name routes only where the choices are numbers too, or none were found.
        may_be_numbers = all(self._mapper.profile(column).integers for column in read)
        if each.integers and (not may_be_numbers or (each.is_numbering and not each.column)):
            return None
        if each.holds(lambda cell: self._names.find(cell) or bool(self._names.mentioned(cell))):
            return WHAT_ARE_THESE_ROUTES, "pin", "choices", "exclude"
        return None

    def _times(self, each: ColumnProfile) -> _Suspicion:
        is_waived = each.table.question_id("unread-times") in each.table.findings.answers
        if is_waived or not seems_to_limit_times(each, is_timed=self._is_timed):
            return None
        fields = ("start", "starts", "ends", "earliest", "latest", "window")
        question = msg(
            "doubt.unused-times",
            "These look like times, and the plan takes no account of them. What are they?",
        )
        return question, *(field for field in fields if field in FIELDS[each.table.role])

    def _days(self, each: ColumnProfile) -> _Suspicion:
        """Dates such as 1.05 for the first of May, which a spreadsheet stores as numbers."""
        is_day = re.compile(r"(?:[12]?\d|3[01])\.(?:0[1-9]|1[012]?)").fullmatch
        if each.tags <= {"day", "tour"} and self._mapper.lacks("date") and each.share(is_day) == 1:
            return msg("doubt.days", "Are these the days of their tours?"), "date"
        return None

    def _heads(self, each: ColumnProfile) -> _Suspicion:
        mapper = self._mapper
        numbers = sorted(int(n[1]) for cell in each.values if (n := _FIGURE.fullmatch(cell)))
        is_tagged = each.has_tag("number") and not each.has_tag("ordinary", *_ADMINISTRATIVE)
        is_tagged |= not each.tags and each.holds(_FIGURE.fullmatch)
        is_label = any(re.match(r"0\d", cell) for cell in each.values)
        is_label |= each.is_numbering and (each.column == 0 or len(each.times) > 3)
        if not numbers or is_label or not (is_tagged or could_count(each)):
            return None
        has_ages = mapper.has("age", "birth_date", "identity")
        least, most = numbers[0], numbers[-1]
        if _FAMILY < most <= OLDEST and not (has_ages or each.tags):
            question = msg("doubt.age-or-count", "Are these ages, or do they count people?")
            return question, "age", "count"
        is_small = 0 < least <= most <= _FAMILY if has_ages else most <= _COACH
        is_small &= most > 1 or (least < most and mapper.is_foreign)
        if is_small and not mapper.columns.of.keys() & {"count", "adults", "companions"}:
            return DOES_THIS_COUNT, *["count"] * bool(least), "companions"
        return None

    def _options(self, each: ColumnProfile) -> _Suspicion:
        """Words that differ between the bookings of one tour, or that may be unknown statuses."""
        are_languages = each.holds(lambda cell: len(cell) > 3 and language_named(cell))
        are_languages |= "EN" in each.values  # Other codes may be countries.
        if are_languages and self._mapper.lacks("languages") and not each.has_tag("ordinary"):
            return ARE_THESE_LANGUAGES, "languages"
        if each.tags - {"tour", "wish", "group", "fixed", "language", "start", "guide", "booking"}:
            return None

        def is_word(cell: str) -> bool:
            is_ordinary = tags_in(cell) & {"ordinary", *_ADMINISTRATIVE} or category_in(cell)
            return (
                len(cell.split()) < 3 and not is_ordinary and bool(re.search(r"[^\W\d]{2}", cell))
            )

        kinds = len(each.values) + (each.filled < 1)
        if not (1 < kinds <= _MOST_OPTIONS and each.share(is_word) == 1):
            return None
        is_variant = each.variety < 1 and not each.holds(
            lambda cell: as_yes_or_no(cell) is not None
        )
        if is_variant and self._mapper.has("pin") and not self._follows_pin(each):
            question = msg("doubt.options", "These differ between bookings of one tour.")
            return Message.around(question, after=_UNUSED), "languages", "start", "status"
        prevails = 2 * max(each.values.values()) > len(each.table.rows) or each.filled < 0.5
        if prevails and self._mapper.is_foreign and self._mapper.lacks("status", "cancelled"):
            return msg(
                "doubt.statuses", "Does any of these mean that they are not coming?"
            ), "status"
        return None

    def _in_both_tables(self, each: ColumnProfile) -> _Suspicion:
        if each.has_tag("reference", "name", *_ADMINISTRATIVE) or self._follows_pin(each):
            return None
        own = _words([each.header])
        for other in self._route_mapper.free():
            theirs = _words([other.header])
            is_alike = bool(own and theirs) and (own <= theirs or theirs <= own)
            is_alike |= not each.integers and _shares_words(each, other)
            if is_alike and not other.has_tag(*_ADMINISTRATIVE):
                remark = msg(
                    "doubt.in-both", 'The routes\' table has this too, as "{h}".', h=other.header
                )
                return (Message.around(remark, after=_UNUSED),)
        return None

    def _shared(self, each: ColumnProfile) -> _Suspicion:
        """A shared value, such as a room, that ties children to adults or relatives together."""
        is_label = (
            each.share(lambda cell: as_yes_or_no(cell) is not None or len(cell.strip()) < 2) > 0.5
        )
        is_label |= each.has_tag("price", "payment", "status", "language") or each.holds(is_dated)
        # such as a gender
        is_label |= len(each.values) < 3 < each.times.total() and each.filled == 1
        if not self._mapper.lacks("party") or is_label or not 2 / _FAMILY <= each.variety < 1:
            return None
        sharing = defaultdict[str, list[Tourist]](list)
        for tourist in self._tourists:
            if tourist.count == 1 and (value := tourist.cells.get(each.header, "").strip()):
                sharing[value].append(tourist)
        with_children = [rows for rows in sharing.values() if any(map(_is_child, rows))]
        if 4 * sum(all(map(_is_child, rows)) for rows in with_children) < len(with_children):
            remark = msg("doubt.family", "Each child shares this with an adult.")
            return Message.around(remark, after=DO_THESE_TRAVEL_TOGETHER), "party"
        names = ([_words([t.name or ""]) for t in rows] for rows in sharing.values() if rows[1:])
        related = [bool(set.intersection(*words)) for words in names]
        is_about_parties = each.tags <= {"group", "household", "friend"}
        if is_about_parties and 2 * sum(related) >= max(1, len(related)):
            return DO_THESE_TRAVEL_TOGETHER, "party"
        return None

    def _limit(self, each: ColumnProfile) -> _Suspicion:
        bounds = {"least", "most", "not", "children"}
        if each.has_tag("notes") and any(
            re.search(r"\d", c) and tags_in(c) & bounds for c in each.values
        ):
            remark = msg("doubt.limits-in-remarks", "These remarks may state limits.")
            return (Message.around(remark, after=_UNUSED),)
        if each.column in self._mapper.keys or each.has_tag("rating", "duration", *_ADMINISTRATIVE):
            return None
        has_figures = each.holds(_FIGURE.fullmatch)
        is_bound = each.has_tag("least", "most") and each.share(re.compile(r"\d").search) > 0
        is_bound |= (
            has_figures and not each.integers and not each.share(str.isdecimal) and not each.tags
        )
        is_suspect = each.has_tag("least", "most", "capacity", "places", "age", "not")
        is_suspect |= has_figures and each.column > 0 and not each.has_tag("reference", "day")
        is_suspect |= {*map(as_yes_or_no, each.values)} == {True, False}
        if is_bound or (is_suspect and not each.has_tag("ordinary")):
            fields = ("max_groups", "min_size", "seats", "min_age", "price", "max_tours")
            own = (field for field in fields if field in FIELDS[each.table.role] and has_figures)
            remark = msg("doubt.limit", "This looks like a limit.")
            return Message.around(remark, after=_UNUSED), *filter(self._mapper.lacks, own)
        return None

    def _follows_pin(self, each: ColumnProfile) -> bool:
        """Whether the column has one value for each booked tour, and so only describes the tour."""
        values = defaultdict[str | None, set[str]](set)
        for tourist in self._tourists if self._mapper.has("pin") else ():
            values[tourist.pin].add(tourist.cells.get(each.header, "").strip())
        return bool(values) and all(len(own) == 1 for pin, own in values.items() if pin)


def _is_child(tourist: Tourist) -> bool:
    if tourist.age is not None:
        return tourist.age <= _CHILD
    return any(category_in(cell) in OLDEST_OF for cell in tourist.cells.values() if len(cell) < 15)


def _words(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in spaced(text).split() if len(word) > 2 or word > "z"}


def _shares_words(each: ColumnProfile, other: ColumnProfile) -> bool:
    theirs = _words(cell for cell in other.values if len(cell) < 40 and as_yes_or_no(cell) is None)
    return len(each.values) > 1 and each.holds(
        lambda c: bool(_words([c])) and _words([c]) <= theirs
    )
