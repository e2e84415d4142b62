"""The compact model: a binary for each possible group, and one for each party in each.

A possible group, or *slot*, is a route, a language and an anchor age. Anchors are five
years apart, with more at the commonest ages where a route runs many groups. On large
days a party is offered only the slots of each route that suit its ages best. The
solver starts from the plan of first come, first served.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment

from peers.bookings import Bookings, Groups
from peers.first_come import first_come
from peers.programme import PLACED, LinearModel


class CompactModel(NamedTuple):
    slots: list[tuple[int, str | None, int]]
    party: np.ndarray  # [pair]
    slot: np.ndarray  # [pair]
    programme: LinearModel  # the pairs, then the slots

    def groups(self, values: Sequence[int]) -> Groups:
        members: dict[int, list[int]] = {}
        for pair in np.flatnonzero(values[: len(self.party)]):
            members.setdefault(self.slot[pair], []).append(int(self.party[pair]))
        return [(*self.slots[slot][:2], parties) for slot, parties in members.items()]


def compact_model(bookings: Bookings, linked: bool, most_pairs: int) -> CompactModel:
    """`linked` adds a row for each pair, that its slot runs: tighter, but larger."""
    slots, party, slot, started = _pairs(bookings, most_pairs)
    route, _, anchor = (np.array(column) for column in zip(*slots, strict=True))
    size, pairs, runs = bookings.size[party], np.arange(len(party)), np.arange(len(slots))
    value = bookings.on_route[party, route[slot]] + bookings.at_anchor[party, anchor[slot]]
    caps, least, most = (
        np.array([getattr(each, name) for each in bookings.routes])
        for name in ("max_groups", "min_size", "max_size")
    )
    people = sparse.coo_array((size, (slot, pairs)), shape=(len(slots), len(party)))

    def ones(rows: np.ndarray, columns: np.ndarray, height: int) -> sparse.coo_array:
        return sparse.coo_array((np.ones(len(rows)), (rows, columns)), (height, len(columns)))

    blocks = [
        ([ones(party, pairs, len(bookings.size)), None], np.ones(len(bookings.size))),
        ([people, -sparse.diags_array(most[route] * 1.0)], np.zeros(len(slots))),
        ([-people, sparse.diags_array(least[route] * 1.0)], np.zeros(len(slots))),
        ([None, ones(route, runs, len(caps))], caps),
    ]
    if linked:
        blocks.append(([sparse.eye_array(len(party)), -ones(slot, pairs, len(slots)).T], 0 * pairs))
    upper = np.concatenate([limits for _, limits in blocks]).astype(float)
    programme = LinearModel(
        value=np.concatenate((value + PLACED * size, 0 * runs)),
        matrix=sparse.block_array([matrices for matrices, _ in blocks], format="csr"),
        lower=np.full(len(upper), -np.inf),
        upper=upper,
        start=np.concatenate((started, np.isin(runs, slot[started]))),
    )
    return CompactModel(slots, party, slot, programme)


def _pairs(bookings: Bookings, most_pairs: int) -> tuple[list, np.ndarray, np.ndarray, np.ndarray]:
    """The slots, and for each pair its party, its slot and whether the start has it."""
    ages, start = bookings.at_anchor.argmax(axis=1), first_come(bookings)
    offers = [
        (index, language, np.flatnonzero(bookings.allowed[:, index] & bookings.follows[language]))
        for index, route in enumerate(bookings.routes)
        for language in route.languages or [None]
    ]
    each = max(1, most_pairs // sum(len(parties) for *_, parties in offers))
    slots, pairs, generator = [], [], np.random.default_rng(0)
    for index, language, parties in (offer for offer in offers if len(offer[2])):
        groups = [members for *offer, members in start if offer == [index, language]]
        anchors = [*range(ages[parties].min() + 2, ages[parties].max() + 3, 5)]
        expected = bookings.routes[index].max_groups * len(parties) // len(ages)
        extra = max(0, expected - 4, len(groups) - len(anchors))
        shares = (np.arange(extra) + 0.5) / max(extra, 1)
        anchors += np.quantile(ages[parties], shares).astype(int).tolist()
        fits = bookings.at_anchor[:, anchors]
        offered, started = np.zeros((2, *fits.shape), dtype=bool)
        best = np.argsort(generator.random(fits.shape) * 1e-3 - fits, axis=1)[parties, :each]
        offered[parties[:, None], best] = True
        if groups:
            _, homes = linear_sum_assignment([-fits[members].sum(axis=0) for members in groups])
            for members, home in zip(groups, homes, strict=True):
                started[members, home] = True
        party, slot = np.nonzero(offered | started)
        pairs.append((party, len(slots) + slot, started[party, slot]))
        slots += [(index, language, anchor) for anchor in anchors]
    return slots, *map(np.concatenate, zip(*pairs, strict=True))
