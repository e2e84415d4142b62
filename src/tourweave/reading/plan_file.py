"""A stored plan: JSON as written, or a workbook or CSV in which people may have been moved."""

import datetime
import os
import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from pydantic import ValidationError

from tourweave.messages.message import msg, tr
from tourweave.model.doubts import Doubt, PossibleAnswer
from tourweave.model.errors import InputError
from tourweave.model.plan import Group, Plan, Unplaced
from tourweave.model.plan_table import DOUBTS_SHEET, READ_ON, READER, SETTINGS_SHEET, unguarded
from tourweave.model.roster import Date, Roster
from tourweave.model.settings import Settings
from tourweave.model.times import clock_text
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns, match_columns
from tourweave.reading.columns.headers import header_score
from tourweave.reading.features import Features
from tourweave.reading.files.documents import is_json, json_in, schema_faults
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Upload, sheets_of, upload_of
from tourweave.reading.files.workbooks import is_workbook, workbook_sheets
from tourweave.reading.findings import Findings
from tourweave.reading.spelling import folded
from tourweave.reading.tables.layout import find_table
from tourweave.reading.tables.usual_header import best_header
from tourweave.reading.values.basics import is_blank
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.references import Names
from tourweave.reading.values.times_of_day import parse_time

_WAITING = re.compile(r"wait(?:s|ing)?(?: ?list)?|unplaced")


def read_plan(source: str | os.PathLike[str] | Upload, roster: Roster | None = None) -> Plan:
    """Read a stored plan.

    Args:
        source: A JSON file, workbook or CSV file that `write_plan` wrote. A workbook or CSV file
            may have been edited, so its plan has no score or bound. `check` scores it.
        roster: If given, routes and guides in a table may differ from it in case and spacing.

    Raises:
        InputError: If the file is not a plan, or the rows of a group disagree.
    """
    upload = upload_of(source)
    if is_json(upload):
        return _from_json(upload)
    if is_workbook(upload.content):
        sheets = workbook_sheets(*upload, Features(1), hidden=True)  # A plan needs only values.
    else:
        sheets = sheets_of(upload, "plan", partial(header_score, "plan"))
    lines = [row[0] for s in sheets if s.name == SETTINGS_SHEET for row in s.rows if row]
    try:
        settings = Settings.model_validate_json(lines[0] if lines else "{}")
    except ValidationError as error:
        raise InputError(*schema_faults(upload.name, error, Settings)) from None
    sheet = max(
        sheets, key=lambda s: (s.name == "Tourists", best_header(s, "plan", frozenset())[1])
    )
    plan = _from_table(sheet, roster, settings)
    plan._is_workbook = bool(lines)
    marks = rf"{READ_ON.strip()} ?(\d{{4}}-\d\d-\d\d)?\s*(?:{READER}(\d{{1,9}}))?"
    if not (marked := re.fullmatch(marks, "".join(lines[1:3]))):
        return plan
    day = datetime.date.fromisoformat(marked[1]) if marked[1] else None
    rows = (row for each in sheets if each.name == DOUBTS_SHEET for row in each.rows)
    doubts = tuple(filter(None, map(_doubt_in, rows)))
    reader = int(marked[2]) if marked[2] else None
    return plan.model_copy(update={"doubts": doubts, "read_on": day, "reader": reader})


def _doubt_in(row: Sequence[str]) -> Doubt | None:
    if not (found := re.fullmatch(r"(?s)(.*) \((--answer (\S+?)=(\S+))\)", "".join(row[3:4]))):
        return None
    assumed = PossibleAnswer(value=found[4], label=found[1], flag=found[2])
    return Doubt(id=found[3], where=row[1], question=row[0], samples=(), assumed=assumed, others=())


def _from_json(upload: Upload) -> Plan:
    content = json_in(upload)
    if isinstance(content, dict) and content.get("format", 1) != 1:
        fault = msg(
            "plan.newer-format",
            "{file} has format {format}, and this Tourweave reads format 1. A newer one may open "
            "it.",
            file=upload.name,
            format=repr(content["format"]),
        )
        raise InputError(fault)
    try:
        return Plan.model_validate(content)
    except ValidationError as error:
        where = tr("{file} is not a plan", file=upload.name)
        raise InputError(*schema_faults(where, error, Plan)) from None


def _from_table(sheet: Sheet, roster: Roster | None, settings: Settings) -> Plan:
    table = find_table(sheet, "plan", frozenset(), findings := Findings())
    columns = match_columns(table, {})
    if missing := [name for name in ("id", "group", "route") if columns[name] is None]:
        fault = msg(
            "plan.no-column",
            "{where} is not a plan: it has no column for the {field}. Give the JSON, workbook or "
            "CSV that `tourweave plan` wrote.",
            where=table.where,
            field=missing[0],
        )
        raise InputError(fault)
    ids, labels = _texts(columns, "id"), _texts(columns, "group")
    dates = PlainParsers(columns, settings).dates()
    rows: dict[tuple[str, Date], list[int]] = {}
    unplaced = []
    for index, (id, label, date) in enumerate(zip(ids, labels, dates, strict=True)):
        if not id:
            table.problem(index, columns["id"], msg("plan.no-id", "needs the tourist's id."))
        elif is_blank(label) or _WAITING.fullmatch(folded(label)):
            unplaced.append(Unplaced(tourist=id, date=date))
        else:
            rows.setdefault((folded(label), date), []).append(index)
    details = _details(columns, roster)
    origins = [folded(origin) for origin in _texts(columns, "original")]
    groups = []
    for (key, date), members in rows.items():
        # Someone who was moved in still shows the route of the group that they left.
        voters = [index for index in members if origins[index] == key] or members
        agreed = {name: _agreed(columns, name, details[name], voters) for name in details}
        if not agreed["route"]:
            fault = msg("plan.no-route", "needs the route of group {id}.", id=labels[voters[0]])
            table.problem(voters[0], columns["route"], fault)
        tourists = tuple(ids[index] for index in members)
        route = agreed.pop("route") or ""
        groups.append(
            Group(id=labels[voters[0]], route=route, date=date, tourists=tourists, **agreed)
        )
    if findings.problems:
        raise InputError(*findings.problems)
    return Plan(groups=tuple(groups), unplaced=tuple(unplaced), settings=settings)


def _texts(columns: Columns, field: str) -> list[str]:
    texts = columns.table.texts(columns[field])
    return list(map(unguarded, texts)) if columns.table.sheet.separator else texts


def _details(columns: Columns, roster: Roster | None) -> dict[str, list[str]]:
    routes = Names(route.name for route in (roster.routes if roster else ()))
    guides = Names(guide.name for guide in (roster and roster.guides) or ())
    spoken = columns.table.parse(columns["language"], partial(Languages().parse, offered=True))
    starts = columns.table.parse(columns["start"], parse_time)
    return {
        "route": [routes.find(name) or name for name in _texts(columns, "route")],
        "language": [codes[0] if codes else "" for codes in spoken],
        "start": [clock_text(time) if time is not None else "" for time in starts],
        "guide": [guides.find(name) or name for name in _texts(columns, "guide")],
    }


def _agreed(
    columns: Columns, field: str, values: Sequence[str], voters: Sequence[int]
) -> str | None:
    votes = Counter(values[index] for index in voters if values[index]).most_common()
    if len(votes) > 1:
        odd = next(index for index in voters if values[index] == votes[-1][0])
        fault = msg(
            "plan.group-disagrees",
            'differs from "{usual}" in the same group. To move someone, change their group; '
            "to change a group's {field}, change it in all of its rows.",
            usual=votes[0][0],
            field=field,
        )
        columns.table.problem(odd, columns[field], fault)
    return votes[0][0] if votes else None
