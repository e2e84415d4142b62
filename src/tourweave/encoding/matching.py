"""Who leads which group on a day without a clock, when each guide leads one."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from tourweave.encoding.rota import Duty
from tourweave.model.roster import Guide
from tourweave.runtime.arrays import ints
from tourweave.runtime.mip import LinearModel


def matched(guides: Sequence[Guide], duties: Sequence[Duty]) -> list[Guide]:
    """One guide for each group: its own for the most people, and else the least versatile.

    It is a transport problem from offers to teams, so it stays small on the largest day. The
    rota's MIP has a variable for each group and guide, and would not.
    """
    offers = Counter(duty[:2] for duty in duties)
    teams: dict[tuple[bool, ...], list[Guide]] = defaultdict(list)
    for guide in sorted(guides, key=lambda guide: guide.name):
        teams[tuple(guide.leads(*offer) for offer in offers)].append(guide)
    able, members = np.array(list(teams)), list(teams.values())
    place = {g.name: (team, g) for team, each in enumerate(members) for g in each}
    number = {offer: index for index, offer in enumerate(offers)}
    offer_of = ints([number[duty[:2]] for duty in duties])
    own = {n: place[duty.own] for n, duty in enumerate(duties) if duty.own in place}
    own = {n: (team, guide) for n, (team, guide) in own.items() if able[team, offer_of[n]]}

    model, (team, offer), many = LinearModel(), np.nonzero(able), len(duties) + 1
    needed = model.rows(list(offers.values()), list(offers.values()))
    at_hand = model.rows(most=[len(each) for each in members])
    versatility = able.mean(axis=1)
    sent = model.columns(-versatility[team], most=many)
    model.put(needed[offer], sent)
    model.put(at_hand[team], sent)
    own_team = ints([team for team, _ in own.values()])
    a_lock = 1 + sum(duty.stayers for duty in duties)
    worth = [many * (a_lock if duties[n].is_locked else duties[n].stayers) for n in own]
    kept = model.columns(worth - versatility[own_team], most=1)
    model.put(needed[offer_of[list(own)]], kept)
    model.put(at_hand[own_team], kept)
    names, which = np.unique([guide.name for _, guide in own.values()], return_inverse=True)
    model.put(model.rows(most=np.ones(len(names)))[which], kept)
    values = model.relaxed_optimum()

    leader = {
        n: guide
        for (n, (_, guide)), is_kept in zip(own.items(), values[kept] > 0.5, strict=True)
        if is_kept
    }
    busy = {guide.name for guide in leader.values()}
    idle = [iter([guide for guide in each if guide.name not in busy]) for each in members]
    for_offer: dict[int, list[Guide]] = defaultdict(list)
    for source, target, count in ints(
        np.column_stack((team, offer, values[sent].round()))
    ).tolist():
        for_offer[target] += [next(idle[source]) for _ in range(count)]
    queues = {target: iter(each) for target, each in for_offer.items()}
    return [leader.get(n) or next(queues[offer_of[n]]) for n in range(len(duties))]
