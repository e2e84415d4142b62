"""The order in which the classifiers run. Surer ones go first, and guesses last."""

from collections.abc import Mapping, Sequence

from tourweave.model.roster import Guide, Route
from tourweave.model.settings import Settings
from tourweave.reading.classifiers import (
    choices,
    counts,
    parties,
    personal,
    routes_and_guides,
    schedule,
    time_windows,
)
from tourweave.reading.classifiers.misleading_headers import misleading_columns
from tourweave.reading.columns.columns import match_columns
from tourweave.reading.columns.mapper import ColumnMapper, answered_columns
from tourweave.reading.rows.marked import (
    ask_about_unread_marks,
    fill_dittos,
    hidden_rows,
    struck_rows,
)
from tourweave.reading.rows.non_people import drop_nameless_sums, drop_non_people
from tourweave.reading.tables.table import CANCELLATION, SET_ASIDE, Table
from tourweave.reading.values.references import Names
from tourweave.reading.values.route_names import RouteNames


def start_mapping(
    table: Table, named: Mapping[str, str], routes: RouteNames | None
) -> ColumnMapper:
    """Start a mapping from the user's choices and answers, and from the usual headers."""
    fill_dittos(table)
    reserved = misleading_columns(table) | answered_columns(table, table.findings.answers).keys()
    mapper = ColumnMapper(match_columns(table, named, routes and routes.as_typed, reserved))
    mapper.apply_answers(table.findings.answers)
    return mapper


def classify_tourists(
    mapper: ColumnMapper, names: RouteNames | None, routes: Sequence[Route], guides: Sequence[Guide]
) -> None:
    table, columns = mapper.table, mapper.columns
    personal.find_name(mapper, names)
    if table.features.more_columns:
        personal.find_participant(mapper)
    table.leave_out(struck_rows(columns), CANCELLATION)
    table.leave_out(hidden_rows(table), SET_ASIDE)
    ask_about_unread_marks(table)
    drop_non_people(mapper, names)
    if not table.rows:
        return
    mapper.apply_answers(table.findings.answers)
    schedule.find_statuses(mapper)
    parties.find_party(mapper)
    if names:
        choices.find_grid(mapper, names)
        choices.find_route_columns(mapper, names)
    time_windows.find_hours(mapper)
    schedule.find_dates(mapper)
    schedule.find_start(mapper, routes)
    parties.find_with_and_apart(mapper)
    counts.find_counts(mapper)
    personal.find_ages(mapper, routes)
    personal.find_wishes(mapper, routes, guides)
    mapper.apply_answers(table.findings.assumed)
    if names:
        choices.ask_about_unknown_routes(mapper)


def classify_routes(mapper: ColumnMapper, settings: Settings, resources: Names | None) -> None:
    drop_nameless_sums(mapper)
    time_windows.find_routes_times(mapper, resources)
    routes_and_guides.find_weekdays(mapper)
    schedule.find_dates(mapper)
    schedule.find_start(mapper)
    routes_and_guides.find_price_and_length(mapper)
    routes_and_guides.find_availability(mapper)
    personal.find_languages(mapper)
    routes_and_guides.find_limits(mapper, settings)


def classify_guides(mapper: ColumnMapper, names: RouteNames | None) -> None:
    time_windows.find_hours(mapper)
    time_windows.find_max_tours(mapper)
    personal.find_languages(mapper)
    personal.find_name(mapper, names, "guide")
    if names:
        routes_and_guides.find_routes_led(mapper, names)
    schedule.find_dates(mapper)
    routes_and_guides.find_availability(mapper)
