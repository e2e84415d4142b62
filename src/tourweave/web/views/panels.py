"""The panels of a party and a group: each possible edit, with its gain or the rule against it."""

from collections.abc import Collection, Iterable, Iterator

from tourweave.advice.explanation import first_choice_obstacle
from tourweave.advice.group_edits import Edit, GroupEditor
from tourweave.advice.hand_moves import Move, Mover
from tourweave.checking.rules import follows
from tourweave.messages.message import tr
from tourweave.messages.phrases import counted, group_name, joined, language_name
from tourweave.model.plan import Group, is_proved_best
from tourweave.model.roster import Date, Party, Tourist, head_count
from tourweave.project.bookings.overlay import booking_of
from tourweave.project.day_plans import group_in, tourist_in
from tourweave.project.plan_edits import guide_is_off
from tourweave.project.project import Project
from tourweave.reasons.obstacles import closed_because
from tourweave.reports.view import DayView
from tourweave.web.api.responses import Alternative, GroupDetail, Member, Option, PartyDetail
from tourweave.web.views.board import why_waiting

_SLIGHT = 0.05  # points, below which the page calls a move just as good


def party_detail(project: Project, date: Date, tourist: str) -> PartyDetail:
    view, versions = project.view(date), project.versions
    day, locks = view.day, project.planned.locks_on(view.day.date)
    party = day.party_of[tourist_in(day, tourist).id]
    home = next((group for group in view.plan.groups if tourist in group.tourists), None)
    seats = {seat.tourist.id: seat for seat in view.manifest(home).seats} if home else {}
    moves = list(Mover(day, view.plan, tourist, locks).options())
    pending = {each.tourist: each for each in versions.pending if each.date == day.date}
    if home:
        answer, is_final = first_choice_obstacle(
            view.occupancy,
            seats[tourist],
            is_better_here=_is_best_here(view, seats[tourist].tourist, moves),
        )
    else:
        entry = next(entry for entry in view.plan.unplaced if entry.tourist == tourist)
        answer, is_final = why_waiting(entry), True
    members = [
        Member(
            id=member.id,
            identity=member.origin,
            label=member.label,
            points=seat.stated_points if seat else None,
            fits=seat.fits if seat else {},
            remarks={fit: words for fit, _, words in seat.remarks()} if seat else {},
            details={header: text for header, text in member.cells.items() if text.strip()},
            booking=booking_of(versions.now(member) or member),
            pending=pending.get(member.id),
        )
        for member in party
        for seat in [seats.get(member.id)]
    ]
    settings = view.plan.settings
    open_to = {r.departure for r in day.routes if not closed_because(day, party, r, settings)}
    is_locked = any(member.id in locks for member in party)
    return PartyDetail(
        people=head_count(party),
        locked=is_locked,
        group=home.id if home else None,
        where=whereabouts(home) if home else tr("On the waiting list"),
        members=members,
        answer=answer,
        can_cost=not is_final,
        options=[_option(view, party, move, () if is_locked else open_to) for move in moves],
    )


def _is_best_here(view: DayView, tourist: Tourist, moves: Iterable[Move]) -> bool:
    """Whether they do better here than on their first choice, by the moves or by a proof."""
    wished = (m for m in moves if m.group and tourist.rank_of(m.group.route) == 1)
    gains = [move.gain for move in wished if move.gain is not None]
    return max(gains) < -_SLIGHT if gains else is_proved_best(view.plan)


def _option(view: DayView, party: Party, move: Move, open_to: Collection[object]) -> Option:
    if (group := move.group) is None:
        return Option(gain=move.gain, fault=move.fault)
    suits = group.departure in open_to and all(follows(member, group.language) for member in party)
    return Option(
        group=None if move.is_new else group.id,
        route=group.route,
        start=group.start,
        about=_staffing(group, tr("A new group")) if move.is_new else _about(view, group),
        gain=move.gain,
        fault=move.fault,
        could_swap=bool(move.fault) and suits and not move.is_new,
    )


def whereabouts(group: Group) -> str:
    """Such as "Walk at 09:30, Group 3 with Gil, in French"."""
    return tr("{tour}, {group}", tour=group.where, group=_staffing(group, group_name(group.id)))


def _staffing(group: Group, name: str) -> str:
    if group.guide:
        name = tr("{group} with {guide}", group=name, guide=group.guide)
    if group.language:
        name = tr("{group}, in {language}", group=name, language=language_name(group.language))
    return name


def _about(view: DayView, group: Group) -> str:
    return tr(
        "{group} ({n} of {places})",
        group=_staffing(group, group_name(group.id)),
        n=view.occupancy.people[group.id],
        places=view.day.departures[group.departure].max_size,
    )


def swaps(project: Project, date: Date, tourist: str, group_id: str) -> list[Alternative]:
    view = project.view(date)
    tourist_in(view.day, tourist)
    group = group_in(view, group_id)
    editor = GroupEditor(view.occupancy, project.planned.locks_on(view.day.date))
    return [
        Alternative(
            id=first.id,
            title=first.name or first.label,
            about=counted(head_count((first, *others)), "person"),
            gain=None if edit.fault else editor.gain(edit),
            fault=edit.fault,
        )
        for first, *others in view.day.parties_among(group.tourists)
        for edit in [editor.swapped(tourist, first.id)]
    ]


def group_detail(project: Project, date: Date, group_id: str) -> GroupDetail:
    view = project.view(date)
    day, group = view.day, group_in(view, group_id)
    locks, off = project.planned.locks_on(day.date), project.absent_guides(day.date)
    editor = GroupEditor(view.occupancy, locks)
    spoken = day.languages_on(day.departures[group.departure])

    def staffed(id: str, title: str, edit: Edit) -> Alternative:
        away = next((guide_is_off(g.guide) for g in edit.groups if g.guide in off), None)
        about = joined(_consequences(group, edit, id), tr(", "))
        return Alternative(id=id, title=title, about=about, fault=away or edit.fault)

    return GroupDetail(
        name=group.where,
        about=_about(view, group),
        locked=group.id in locks,
        guides=[
            staffed(guide.name, guide.name, editor.with_guide(group, guide))
            for guide in day.guides or ()
            if guide.name != group.guide
        ],
        languages=[
            staffed(language, language_name(language), editor.with_language(group, language))
            for language in spoken
            if language not in (None, group.language) and language
        ],
        mergers=[
            Alternative(
                id=other.id,
                title=other.where,
                about=_about(view, other),
                gain=None if edit.fault else editor.gain(edit),
                fault=edit.fault,
            )
            for other in view.plan.groups
            if other is not group
            for edit in [editor.merged(group, other)]
        ],
    )


def _consequences(group: Group, edit: Edit, asked: str) -> Iterator[str]:
    """What else would change, beside the guide or the language that is `asked` for."""
    own, *traded = edit.groups
    if own.language not in (None, group.language, asked):
        yield tr("in {language}", language=language_name(own.language))
    if own.guide not in (group.guide, asked):
        yield tr("with {guide}", guide=own.guide)
    for other in traded:
        yield tr("{guide} takes {tour} in exchange", guide=other.guide, tour=other.where)
