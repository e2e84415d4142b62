"""Mapping the columns that have no usual header, by a classifier's verdict or a user's answer."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from tourweave.messages.fields import field_name
from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputProblem
from tourweave.reading.columns.answers import label_of
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.fields import FIELDS, HARMFUL, MAY_SPAN_COLUMNS, NONE
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.findings import located, slug
from tourweave.reading.tables.table import Table

ARE_THESE_STARTS = msg("doubt.starts", "Are these start times?")
DOES_THIS_COUNT = msg("doubt.count", "Does this count people?")
_WHAT_IS_THIS = msg("doubt.column", "What does it hold?")
_QUESTIONS = {
    "start": ARE_THESE_STARTS,
    "starts": ARE_THESE_STARTS,
    "max_groups": msg("doubt.max-groups", "Is this how many groups it can run?"),
}


def column_question(header: str) -> str:
    return f"column-{slug(header)}"


def answered_columns(table: Table, answers: Mapping[str, str]) -> dict[int, str]:
    """The field of each column that an answer settles, whatever its cells look like."""
    known = (NONE, *FIELDS[table.role])
    ids = (table.question_id(column_question(header)) for header in table.headers)
    return {column: answers[id] for column, id in enumerate(ids) if answers.get(id) in known}


def misreading_hints(columns: Columns) -> Iterator[str]:
    """Advice for each inferred column that has faults, since it may have been misclassified."""
    table = columns.table
    for column in sorted(filter(table.has_fault, columns.inferred & columns.fields.keys())):
        header = table.headers[column]
        flag = f"--answer {table.question_id(column_question(header))}={NONE}"
        about = {"header": header, "field": field_name(columns.fields[column])}
        fault = msg("column.inferred", 'column "{header}" was read as {field}.', **about)
        advice = tr("If it is something else, add {flag}.", flag=flag)
        yield located(table.where, InputProblem.of(fault, advice, "columns"))


class ColumnMapper:
    """A table's column mapping while the classifiers work on it. Each column is decided once."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self.table = columns, columns.table
        self._closed = {field for field, taken in columns.of.items() if not taken}
        self._closed |= columns.named.keys()
        self.keys: set[int] = set()  # carried columns by which another table refers to this one
        self._decided: set[int] = set()
        self._profiles: dict[int, ColumnProfile] = {}
        self._rows = self.table.rows

    def profile(self, column: int) -> ColumnProfile:
        if self._rows is not self.table.rows:
            self._rows, self._profiles = self.table.rows, {}
        return self._profiles.setdefault(column, ColumnProfile(self.table, column))

    def free(self) -> Iterator[ColumnProfile]:
        return (each for each in map(self.profile, self.columns.free.values()) if each.values)

    def undecided(self) -> Iterator[ColumnProfile]:
        return (each for each in self.free() if each.column not in self._decided)

    def is_decided(self, column: int) -> bool:
        return column in self._decided

    def lacks(self, *fields: str) -> bool:
        """Whether none of these fields has a column, and the user has not ruled any of them out."""
        return not any(field in self._closed or self.columns.of.get(field) for field in fields)

    def has(self, *fields: str) -> bool:
        return any(self.columns.of.get(field) for field in fields)

    @cached_property
    def is_foreign(self) -> bool:
        """Whether few headers are understood, so that an unknown one may well be a field."""
        headers = list(filter(None, self.table.headers))
        known = [h for h in headers if meanings_of(self.table.role, h) or tags_in(h)]
        return len(known) <= max(1, len(headers) / 3)

    def apply_answers(self, answers: Mapping[str, str]) -> None:
        """Apply the answers about columns, which override the usual headers."""
        of, answered = self.columns.of, answered_columns(self.table, answers)
        for column, field in answered.items():
            if column not in self.columns.fields and column not in self._decided:
                if field not in (NONE, *MAY_SPAN_COLUMNS, *self._closed):
                    of[field] = [other for other in of.get(field, ()) if other in answered]
                self._put(self.profile(column), _WHAT_IS_THIS, (field, NONE), is_sure=True)

    def assign(self, profile: ColumnProfile, field: str, *, is_plain: bool = False) -> None:
        """Map the column to `field`. Only a harmful field that is not plain raises a doubt."""
        question = _QUESTIONS.get(field, DOES_THIS_COUNT) if field in HARMFUL else ""
        self.decide(profile, question, field, is_sure=True, is_plain=is_plain)

    def decide(
        self,
        profile: ColumnProfile,
        question: str,
        *fields: str,
        is_sure: bool = False,
        is_plain: bool = False,
    ) -> None:
        """Map the column to the first of `fields`. Unless `is_sure`, a doubt offers the others.

        A `HARMFUL` field is only offered, and not assumed, unless the evidence for it `is_plain`.
        """
        is_full = self.has(fields[0]) and fields[0] not in MAY_SPAN_COLUMNS
        if fields[0] in self._closed or is_full:
            self._decided.add(profile.column)
        elif fields[0] in HARMFUL and not is_plain and self.table.features.harmless_defaults:
            self._put(profile, question, (NONE, *fields), is_sure=False)
        else:
            self._put(profile, question, (*fields, NONE), is_sure=is_sure)

    def _put(
        self, profile: ColumnProfile, question: str, fields: tuple[str, ...], *, is_sure: bool
    ) -> None:
        def labelled(fields: Iterable[str]) -> dict[str, str]:
            return {field: label_of(field) for field in fields if field not in self._closed}

        field = self.table.ask(
            column_question(profile.header),
            question,
            profile.values,
            labelled(fields),
            more=labelled(FIELDS[self.table.role]),
            column=profile.column,
            is_sure=is_sure,
        )
        self._decided.add(profile.column)
        if field != NONE:
            self.columns.of.setdefault(field, []).append(profile.column)
            self.columns.inferred.add(profile.column)
