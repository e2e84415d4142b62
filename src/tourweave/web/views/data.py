"""The list of projects, and a project's state: how its tables were read, and their problems."""

from itertools import islice
from typing import cast

from tourweave.messages.fields import FIELD_TITLES
from tourweave.messages.message import tr
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.errors import InputProblem
from tourweave.model.roster import plain_name
from tourweave.project.bookings.matching import stub_of
from tourweave.project.errors import ProjectError
from tourweave.project.project import Project
from tourweave.project.readings import grid_of
from tourweave.project.service import ProjectService
from tourweave.project.state import TableName
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.fields import FIELDS
from tourweave.reading.columns.tags import ordinal_in
from tourweave.reading.reader import Reading
from tourweave.reading.tables.table import SET_ASIDE
from tourweave.web.api.responses import (
    Column,
    Conflict,
    OpenDoubt,
    ProjectHeader,
    ProjectList,
    ProjectState,
    ProjectSummary,
    ReadingProblem,
    TableReading,
)
from tourweave.web.views.route_offer import offered_routes

_SAMPLES, _MOST_PROBLEMS = 3, 200


def project_list(service: ProjectService, most_upload_bytes: int) -> ProjectList:
    projects = []
    for id in service.store.ids():
        try:
            name, saved = service.store.summary(id)
            projects.append(ProjectSummary(id=id, name=name, saved=saved))
        except ProjectError as error:
            projects.append(ProjectSummary(id=id, name=id, problem=error.problems[0]))
    return ProjectList(
        folder=str(service.store.folder),
        most_upload_bytes=most_upload_bytes,
        field_titles=FIELD_TITLES,
        projects=sorted(projects, key=lambda each: each.saved or "", reverse=True),
    )


def project_header(project: Project) -> ProjectHeader:
    record = project.record
    applied = project.bookings().applied if project.inputs.edits and project.read().roster else ()
    conflicts = [
        Conflict(
            kind="changed" if match.filed else "namesake" if match.namesake else "dropped",
            identity=result.origin,
            tourist=stub.id,
            date=stub.date,
            name=plain_name(stub),
            text=conflict,
        )
        for edit, match, result, _, conflict in applied
        if conflict and (stub := stub_of(edit))
    ]
    return ProjectHeader(
        id=record.id,
        name=record.name,
        revision=record.revision,
        undoable=record.undoable,
        redoable=record.redoable,
        is_stale=project.is_stale,
        conflicts=conflicts,
    )


def project_state(project: Project) -> ProjectState:
    reading, offer = project.read(), offered_routes(project)
    findings, adds_routes = reading.findings, offer is not None and "routes" in reading.columns
    return ProjectState(
        **dict(project_header(project)),
        tables={cast(TableName, role): _table(each) for role, each in reading.columns.items()},
        problems=[_problem(each, reading) for each in findings.problems[:_MOST_PROBLEMS]],
        warnings=list(findings.warnings),
        notes=list(findings.notes),
        doubts=[
            OpenDoubt(**dict(doubt), is_tour_offered=adds_routes and _ignores_a_tour(doubt))
            for doubt in findings.doubts.values()
        ],
        answered=list(findings.answered.values()),
        settings=project.inputs.settings,
        is_ready=reading.roster is not None,
        has_plan=project.snapshot.planned is not None,
        job=project.service.jobs.state(project.id),
        late_files=[file.name for file in project.inputs.late],
        offered_routes=offer,
    )


def _ignores_a_tour(doubt: Doubt) -> bool:
    likely = {answer.value for answer in (doubt.assumed, *likely_others(doubt))}
    is_left_out = doubt.assumed.value in ("leave-out", "ignore", "none")
    return is_left_out and not likely.isdisjoint(("ignore", "pin", "choices"))


def _problem(problem: str, reading: Reading) -> ReadingProblem:
    if not isinstance(problem, InputProblem):
        return ReadingProblem(text=problem)
    columns = next((each for role, each in reading.columns.items() if role == problem.table), None)
    fields = {columns.table.headers[c]: f for c, f in columns.fields.items()} if columns else {}
    known = ("table", "row", "column", "setting", "row_id", "cell_id")
    place = {name: getattr(problem, name) for name in known}
    return ReadingProblem(text=problem, field=fields.get(problem.column or ""), **place)


def _table(columns: Columns) -> TableReading:
    table, fields = columns.table, columns.fields
    grid = None if table.role == "tourists" else grid_of(columns)

    def samples(column: int) -> list[str]:
        cells = dict.fromkeys(row[column].strip()[:60] for row in table.rows[:200])
        return list(islice(filter(None, cells), _SAMPLES))

    return TableReading(
        source=table.where if table.sheet.first_row else tr("typed here"),
        is_typed=not table.sheet.first_row,
        rows=len(table.rows),
        set_aside=table.left_out[SET_ASIDE],
        columns=[
            Column(header=text, field=fields.get(c), rank=ordinal_in(text), samples=samples(c))
            for c, text in enumerate(table.headers)
            if text
        ],
        fields=list(FIELDS[table.role]),
        grid=grid,
        numbers=table.numbers if grid else [],
    )
