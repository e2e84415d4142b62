"""An exact model of a day of up to about 45 people. It shares no code with the solver.

Every possible group is a variable of an integer programme, so nothing rests on prices, anchors
or packing.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import highspy
import numpy as np
from brute_force import LANGUAGES, may_go, points_of
from clocks import busy, departures, is_on_time, visits


class Column(NamedTuple):
    parties: tuple
    route: object
    language: str | None
    home: object  # the earlier group that it carries on
    people: int
    score: float
    staying: int
    restaffed: int = 0  # of those, the people whose guide may be another


def parties_of(tourists):
    """By their `party`, and as friends who name each other."""
    parties = [[tourist] for tourist in tourists]
    for a in tourists:
        for b in tourists:
            if (a.party and a.party == b.party) or (a.id in b.friends and b.id in a.friends):
                one, other = (next(p for p in parties if t in p) for t in (a, b))
                if one is not other:
                    one += other
                    parties.remove(other)
    return parties


def can_lead(guide, route, language):
    speaks = language in guide.languages if guide.languages else True
    knows = not guide.routes or route.name in guide.routes
    return speaks and knows and is_on_time(guide, route)


class Exact:
    """With `previous`, its groups may be carried on, each once.

    A group keeps its guide if that guide can lead it, unless `any_guide` is set.
    """

    def __init__(self, roster, settings, previous=None, any_guide=False):
        self.any_guide = any_guide
        self.roster, self.settings, self.previous = roster, settings, previous
        self.parties = parties_of(roster.tourists)
        self.sizes = [sum(member.count for member in party) for party in self.parties]
        self.party_of = {m.id: index for index, party in enumerate(self.parties) for m in party}
        self.columns = [
            column for route in departures(roster) for column in self._columns_on(route)
        ]

    def _subsets(self, route, chosen=(), room=None):
        room = route.max_size if room is None else room
        for party in range(chosen[-1] + 1 if chosen else 0, len(self.parties)):
            if self.sizes[party] <= room:
                yield (*chosen, party)
                yield from self._subsets(route, (*chosen, party), room - self.sizes[party])

    def _columns_on(self, route):
        earlier = (
            [g for g in self.previous.groups if (g.route, g.start) == (route.name, route.start)]
            if self.previous
            else []
        )
        spoken = route.languages or (None, *LANGUAGES * (self.roster.guides is not None))
        for parties in self._subsets(route) if route.max_groups else ():
            members = [member for party in parties for member in self.parties[party]]
            if not may_go(members, route, self.settings):
                continue
            if not all(is_on_time(member, route) for member in members):
                continue
            followed = [
                language
                for language in spoken
                if all(language in (None, *m.languages) or not m.languages for m in members)
            ]
            points = points_of(members, route, self.settings) if followed else []
            figures = len(points), sum(points) - route.group_penalty
            for language in followed:
                yield Column(parties, route, language, None, *figures, 0)
                for home in earlier:
                    staying = sum(m.count for m in members if m.id in home.tourists)
                    if home.language == language and staying:
                        column = Column(parties, route, language, home, *figures, staying)
                        yield from self._staffed(column)

    def _staffed(self, column):
        own = (guide for guide in self.roster.guides or () if guide.name == column.home.guide)
        keeps = any(can_lead(guide, column.route, column.language) for guide in own)
        if keeps or self.roster.guides is None:
            yield column
        if self.roster.guides is not None and (self.any_guide or not keeps):
            yield column._replace(restaffed=column.staying)

    def most(self, aim, *, above=-math.inf, seated=(), waiting=(), usable=None, **ranges):
        """The most that the sum of `aim` over a plan's groups can be; None if no plan has more
        than `above`. `ranges` hold the sums of a column's figures, or of "groups", between limits.
        """
        columns = [column for column in self.columns if not usable or usable(column)]
        rows = defaultdict(dict)  # the coefficients of each, by variable
        limits = {("party", p): (p in seated, p not in waiting) for p in range(len(self.parties))}
        limits |= {("sum", name): ends for name, ends in ranges.items()}
        resources, visited = {each.name: each for each in self.roster.resources}, {}
        for route in departures(self.roster):
            visited[route] = [each for each in visits(self.roster, route) if each[0] in resources]
            limits |= {visit: (0, resources[visit[0]].capacity) for visit in visited[route]}
            limits["groups", route] = 0, route.max_groups
            limits["seats", route] = 0, math.inf if route.seats is None else route.seats
        kinds = {}
        for index, column in enumerate(columns):
            uses = {("party", party): 1 for party in column.parties}
            uses |= {("groups", column.route): 1, ("seats", column.route): column.people}
            for visit in visited[column.route]:
                uses[visit] = 1 if resources[visit[0]].per == "group" else column.people
            uses |= {("sum", name): getattr(column, name, 1) for name in ranges}
            if column.home:
                uses["home", column.home.id] = 1
                limits["home", column.home.id] = 0, 1
            if self.roster.guides is not None:
                is_restaffed = column.restaffed > 0
                kind = column.route, column.language, column.home and column.home.id, is_restaffed
                kinds[kind], uses["led", kind], limits["led", kind] = column, 1, (0, 0)
            for key, amount in uses.items():
                rows[key][index] = amount
        values = [float(aim(column)) for column in columns]
        for kind, column in kinds.items():
            able = [g for g in self.roster.guides if can_lead(g, column.route, column.language)]
            own = [guide for guide in able if column.home and guide.name == column.home.guide]
            for guide in able if column.restaffed or not column.home else own:
                rows["led", kind][len(values)] = -1
                for when in ("all day", *busy(column.route)):
                    rows[guide.name, when][len(values)], limits[guide.name, when] = 1, (0, 1)
                limits[guide.name, "all day"] = (
                    0,
                    99 if guide.max_tours is None else guide.max_tours,
                )
                values.append(0.0)
        # Most quarters of an hour give the same row as the one before.
        distinct = {(*rows[key].items(), ends): (rows[key], *ends) for key, ends in limits.items()}
        return _maximum(values, list(distinct.values()), above)

    def can_seat(self, parties):
        return self.most(lambda column: 0, seated=set(parties)) is not None


def _maximum(values, rows, above):
    if not values:
        return 0 if above < 0 and all(least <= 0 <= most for _, least, most in rows) else None
    highs, count = highspy.Highs(), len(values)
    # HiGHS refuses another number of threads than an earlier test has started it with.
    threads = highspy.Highs.getThreadSchedulerNumThreads() or 1
    options = {"output_flag": False, "threads": threads, "mip_rel_gap": 0.0, "presolve": "off"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    everything = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, everything, -np.array(values))
    for terms, least, most in rows:
        variables, amounts = np.array([*terms], dtype=np.int32), np.array([*terms.values()], float)
        highs.addRow(least, most, len(terms), variables, amounts)
    # The linear relaxation often shows that nothing is above the mark, and is far quicker.
    for is_whole in (0, 1):
        highs.changeColsIntegrality(count, everything, np.full(count, is_whole, dtype=np.uint8))
        highs.run()
        status, best = highs.getModelStatus(), -highs.getObjectiveValue()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        assert status == highspy.HighsModelStatus.kOptimal, status
        if best <= above:
            return None
    return best
