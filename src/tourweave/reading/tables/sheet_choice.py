"""Which sheet of a workbook holds which table."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from tourweave.messages.fields import TABLE_NAMES
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError, InputProblem, suggestion
from tourweave.reading.columns.columns import MAIN_ROLES, RESOURCE_ROLES
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source
from tourweave.reading.findings import Findings, collecting_problems, in_quotes, located, slug
from tourweave.reading.spelling import folded, word_key, word_keys
from tourweave.reading.tables.any_header import header_position, is_datum
from tourweave.reading.tables.usual_header import best_header
from tourweave.reading.values.days import is_dated, is_day_label
from tourweave.reading.vocabulary import SHEET_NAMES, Role

_TAGS: dict[Role, set[str]] = {
    "tourists": {"age", "birth", "wish", "booking", "status", "recorded", "budget", "given"},
    "routes": {"capacity", "places", "most", "least", "groups", "duration"},
    "guides": {"guide"},
}


def role_of(sheet: Sheet, named: Mapping[Role, frozenset[str]]) -> Role | None:
    """The table that a sheet holds, by its name or else by its usual headers."""
    # The template's help lists every header, and so looks like any table.
    if (by_name := _role_by_name(sheet)) or sheet.name == "Help":
        return by_name
    found = {role: best_header(sheet, role, named[role]) for role in MAIN_ROLES}
    position, _ = found["guides"]
    leads = position >= 0 and found["guides"][1] >= max(score for _, score in found.values())
    if leads and any(map(_says_guide, sheet.rows[position])):
        return "guides"
    best = max(MAIN_ROLES[:2], key=lambda role: found[role][1])
    return best if found[best][1] >= 2 else None


def _says_guide(header: str) -> bool:
    """Whether only a table of guides has this header. "Name" could be any table's."""
    return bool(meanings_of("guides", header)) and not (
        meanings_of("tourists", header) or meanings_of("routes", header)
    )


def _role_by_name(sheet: Sheet) -> Role | None:
    key = word_key(sheet.name or "")
    return next((role for role in MAIN_ROLES if key in word_keys(SHEET_NAMES[role])), None)


def resource_role(sheet: Sheet) -> Role | None:
    """Resources or stops, if the sheet has their columns, and its name or a header says so."""
    for role, own in zip(RESOURCE_ROLES[::-1], ("after", "resource"), strict=True):
        position, score = best_header(sheet, role, frozenset())
        if score >= 2 and sheet.name != "Help" and not _role_by_name(sheet):
            cells = (cell for cell in sheet.rows[position] if not meanings_of("routes", cell))
            fields = {each.field for cell in cells for each in meanings_of(role, cell)}
            is_named = word_key(sheet.name or "") in word_keys(SHEET_NAMES[role])
            has_others = best_header(sheet, "routes", frozenset())[1] > score - 1
            is_own = (own in fields and not has_others) or fields >= {"per", "capacity"}
            personal = {m.field for c in sheet.rows[position] for m in meanings_of("tourists", c)}
            if is_named or (
                is_own and personal.isdisjoint(("age", "party", "languages", "choices"))
            ):
                return role
    return None


def likely_role(sheet: Sheet, named: Mapping[Role, frozenset[str]]) -> Role | None:
    """As `role_of`, and failing that by the tags in the sheet's headers."""
    if (role := role_of(sheet, named)) or sheet.name == "Help":
        return role
    tags = [tags_in(cell) for cell in _header(sheet, named)]
    votes = {role: sum(bool(each & _TAGS[role]) for each in tags) for role in _TAGS}
    best = max(votes, key=votes.__getitem__)
    return best if sorted(votes.values())[-2] < votes[best] else None


def _header(sheet: Sheet, named: Mapping[Role, frozenset[str]]) -> list[str]:
    if not any(any(map(str.strip, row)) for row in sheet.rows):
        return []
    return [c for c in sheet.rows[header_position(sheet, "tourists", named["tourists"])] if c]


def _flag(role: Role, sheet: Sheet) -> str:
    return f'--sheet {role}="{sheet.name}"'


class SheetChoice:
    """Assigns sheets to tables. `wanted` are those that the user named."""

    def __init__(
        self, wanted: Mapping[str, str], named: Mapping[Role, frozenset[str]], findings: Findings
    ) -> None:
        self._wanted, self._named, self._findings = wanted, named, findings

    def among(
        self, sources: Mapping[Role, Source | None], open: Callable[[Source, Role], list[Sheet]]
    ) -> dict[Role, list[Sheet]]:
        chosen: dict[Role, list[Sheet]] = {}
        opened: dict[Role, list[Sheet]] = {}
        for role, source in sources.items():
            with collecting_problems(self._findings):
                if source is not None:
                    opened[role] = open(source, role)
                    sheets = self._without_resources(opened[role], sources, chosen)
                    is_own = role in RESOURCE_ROLES
                    chosen[role] = (
                        self._resource_sheets(opened[role], role) or opened[role][:1]
                        if is_own
                        else self._only_or_likeliest(sheets, role)
                    )

        def spare(sheets: Iterable[Sheet]) -> list[Sheet]:
            used = {sheet.where for each in chosen.values() for sheet in each}
            return [sheet for sheet in sheets if sheet.where not in used]

        main = [sheets for role, sheets in opened.items() if role in MAIN_ROLES]
        for role in (role for role in MAIN_ROLES[1:] if sources[role] is None and main):
            with collecting_problems(self._findings):
                if sheets := self._beside(spare(main[-1]), role):
                    chosen[role] = sheets
                elif role == "routes" and "tourists" in opened:
                    file = opened["tourists"][0].file
                    fault = msg("sheet.no-routes", "{file} has no sheet of routes.", file=file)
                    advice = tr("Give the routes as a second file.")
                    raise InputError(InputProblem.of(fault, advice, "routes"))
        if "tourists" in chosen and not self._wanted.get("tourists"):
            chosen["tourists"] = self._with_others(chosen["tourists"], spare(opened["tourists"]))
        for sheet in spare(sheet for sheets in opened.values() for sheet in sheets):
            looks_useful = role_of(sheet, self._named) == "tourists"
            remarks = self._findings.warnings if looks_useful else self._findings.notes
            remarks.append(msg("sheet.unread", "{sheet} was not read.", sheet=sheet.where))
        return chosen

    def of_tourists(self, sheets: list[Sheet]) -> list[Sheet]:
        """The sheets of tourists in a late file, from which no other table is read."""
        chosen = self._only_or_likeliest(sheets, "tourists")
        return self._with_others(chosen, [sheet for sheet in sheets if sheet not in chosen])

    def _without_resources(
        self, sheets: list[Sheet], sources: Mapping[Role, object], chosen: dict[Role, list[Sheet]]
    ) -> list[Sheet]:
        """The sheets but those of resources and stops, which are added to `chosen` if needed."""
        if len(sheets) == 1 or not self._findings.features.timetable:
            return sheets
        for role in RESOURCE_ROLES:
            if found := self._resource_sheets(sheets, role):
                sheets = [sheet for sheet in sheets if sheet not in found] or sheets
                if sources[role] is None and self._wanted.get(role) != "":
                    chosen.setdefault(role, found)
        return sheets

    def _resource_sheets(self, sheets: list[Sheet], role: Role) -> list[Sheet]:
        if wanted := self._wanted.get(role):
            return [sheet for sheet in sheets if folded(sheet.name or "") == folded(wanted)]
        return [sheet for sheet in sheets if resource_role(sheet) == role]

    def _only_or_likeliest(self, sheets: list[Sheet], role: Role) -> list[Sheet]:
        if len(sheets) == 1 and not self._wanted.get(role):
            return sheets
        if found := self._of_role(sheets, role):
            return found
        unclaimed = [sheet for sheet in sheets if not role_of(sheet, self._named)] or sheets
        if len(unclaimed) == 1:
            return unclaimed
        others = [s for s in unclaimed if likely_role(s, self._named) in (None, role)]
        likely = [sheet for sheet in others if likely_role(sheet, self._named)] or others
        if len(likely) == 1 or (likely and role == "tourists" and self._are_alike(likely)):
            return likely
        fault = msg("sheet.none-fits", "no sheet looks like the {table}.", table=TABLE_NAMES[role])
        advice = tr("Name it with {flag}.", flag=_flag(role, unclaimed[0]))
        raise InputError(located(sheets[0].file, InputProblem.of(fault, advice, "sheets")))

    def _beside(self, spare: list[Sheet], role: Role) -> list[Sheet]:
        """The sheet for a table that has no file, among the spare sheets of another's workbook."""
        if self._wanted.get(role) == "" or not spare:
            return []
        if (found := self._of_role(spare, role)) or not self._findings.features.inference:
            return found
        found = [sheet for sheet in spare if likely_role(sheet, self._named) == role]
        if role == "routes":
            return found if len(found) == 1 else spare if len(spare) == 1 else []
        for sheet in found[:1]:
            answer = self._findings.ask(
                "guides-sheet",
                sheet.where,
                msg("doubt.guides-sheet", "Does this sheet list the guides?"),
                _header(sheet, self._named),
                {"guides": tr("Yes: each group needs one of them"), "none": tr("No")},
            )
            return [sheet] if answer == "guides" else []
        return []

    def _of_role(self, sheets: Sequence[Sheet], role: Role) -> list[Sheet]:
        wanted, names = self._wanted.get(role), [sheet.name for sheet in sheets if sheet.name]
        if wanted and names:
            if found := [sheet for sheet in sheets if folded(sheet.name or "") == folded(wanted)]:
                return found[:1]
            about = {"file": sheets[0].file, "name": wanted, "hint": suggestion(wanted, names)}
            raise InputError(msg("sheet.unknown", '{file} has no sheet "{name}".{hint}', **about))
        found = [sheet for sheet in sheets if _role_by_name(sheet) == role]
        found = found or [sheet for sheet in sheets if role_of(sheet, self._named) == role]
        if len(found) > 1 and not (role == "tourists" and self._are_alike(found)):
            fault = msg(
                "sheet.ambiguous",
                "the sheets {names} could each be the {table}.",
                names=listed(in_quotes(sheet.name or "") for sheet in found),
                table=TABLE_NAMES[role],
            )
            advice = tr("Choose one with {flag}.", flag=_flag(role, found[0]))
            raise InputError(located(sheets[0].file, InputProblem.of(fault, advice, "sheets")))
        return found

    def _are_alike(self, sheets: Sequence[Sheet]) -> bool:
        headers = [_header(sheet, self._named) for sheet in sheets]
        if self._findings.features.misplaced_headers and all(
            sum(map(is_datum, each)) > 1 for each in headers
        ):
            return len({max(map(len, sheet.rows)) for sheet in sheets}) == 1  # They have no header.
        first, *others = ({*map(word_key, header)} for header in headers)
        return all(2 * len(first & other) > max(len(first), len(other)) for other in others)

    def _with_others(self, chosen: list[Sheet], spare: list[Sheet]) -> list[Sheet]:
        """Ask about sheets with the same columns, which may be more tourists or an old list."""
        sheets = [*chosen, *(sheet for sheet in spare if self._are_alike([chosen[0], sheet]))]
        if len(sheets) == 1 or not self._findings.features.inference:
            return chosen
        names = {slug(sheet.name or ""): sheet for sheet in sheets}
        are_days = all(is_dated(s.name or "") or is_day_label(s.name or "") for s in sheets)
        only = {key: tr('Only "{sheet}"', sheet=sheet.name) for key, sheet in names.items()}
        answer = self._findings.ask(
            "sheets",
            chosen[0].file,
            msg("doubt.sheets", "Several sheets list tourists. Which are to be planned?"),
            (sheet.name or "" for sheet in sheets),
            {"all": tr("All of them")} | only,
            likeliest="all" if len(chosen) > 1 or are_days else next(iter(names)),
            is_sure=are_days,
        )
        return [names[answer]] if answer in names else sheets
