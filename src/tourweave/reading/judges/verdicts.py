"""The order in which a table's columns are judged. Surer kinds go first, and guesses last."""

from collections.abc import Mapping, Sequence

from tourweave.model.roster import Guide, Route
from tourweave.model.settings import Settings
from tourweave.reading.columns.columns import match_columns
from tourweave.reading.columns.inquiry import Inquiry, answered_columns
from tourweave.reading.judges import clock, hosts, how_many, when, which_route, who, with_whom
from tourweave.reading.judges.vetting import belied_columns
from tourweave.reading.rows.marked import (
    ask_about_unread_marks,
    fill_dittos,
    hidden_rows,
    struck_rows,
)
from tourweave.reading.rows.non_people import drop_nameless_sums, sift
from tourweave.reading.tables.table import CANCELLATION, SET_ASIDE, Table
from tourweave.reading.values.references import Names
from tourweave.reading.values.route_names import RouteNames


def open_inquiry(table: Table, named: Mapping[str, str], routes: RouteNames | None) -> Inquiry:
    """With the columns that the user or a usual header names."""
    fill_dittos(table)
    reserved = belied_columns(table) | answered_columns(table, table.findings.answers).keys()
    inquiry = Inquiry(match_columns(table, named, routes and routes.as_typed, reserved))
    inquiry.take_answers(table.findings.answers)
    return inquiry


def judge_tourists(
    inquiry: Inquiry, names: RouteNames | None, routes: Sequence[Route], guides: Sequence[Guide]
) -> None:
    table, columns = inquiry.table, inquiry.columns
    who.find_name(inquiry, names)
    if table.features.more_columns:
        who.find_participant(inquiry)
    table.leave_out(struck_rows(columns), CANCELLATION)
    table.leave_out(hidden_rows(table), SET_ASIDE)
    ask_about_unread_marks(table)
    sift(inquiry, names)
    if not table.rows:
        return
    inquiry.take_answers(table.findings.answers)
    when.find_statuses(inquiry)
    with_whom.find_party(inquiry)
    if names:
        which_route.find_grid(inquiry, names)
        which_route.find_route_columns(inquiry, names)
    clock.find_hours(inquiry)
    when.find_dates(inquiry)
    when.find_start(inquiry, routes)
    with_whom.find_with_and_apart(inquiry)
    how_many.find_counts(inquiry)
    who.find_ages(inquiry, routes)
    who.find_wishes(inquiry, routes, guides)
    inquiry.take_answers(table.findings.assumed)
    if names:
        which_route.ask_about_strange_routes(inquiry)


def judge_routes(inquiry: Inquiry, settings: Settings, resources: Names | None) -> None:
    drop_nameless_sums(inquiry)
    clock.find_routes_times(inquiry, resources)
    hosts.find_weekdays(inquiry)
    when.find_dates(inquiry)
    when.find_start(inquiry)
    hosts.find_price_and_length(inquiry)
    hosts.find_availability(inquiry)
    who.find_languages(inquiry)
    hosts.find_limits(inquiry, settings)


def judge_guides(inquiry: Inquiry, names: RouteNames | None) -> None:
    clock.find_hours(inquiry)
    clock.find_max_tours(inquiry)
    who.find_languages(inquiry)
    who.find_name(inquiry, names, "guide")
    if names:
        hosts.find_routes_led(inquiry, names)
    when.find_dates(inquiry)
    hosts.find_availability(inquiry)
