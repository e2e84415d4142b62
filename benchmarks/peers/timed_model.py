"""The model of a day with a clock.

A *bin* is a departure, a language and one of a few anchor ages. A binary
puts a party in a bin. Each of a bin's possible groups, or *slots*, counts its parties of each
size, so like parties are not told apart. A binary gives a guide a departure in a language, and
each set of departures that share a moment has one row for each guide and each resource.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from peers.bookings import Bookings
from peers.programme import PLACED, Builder
from peers.timed_start import LedGroup, capacities_of, timed_start

Offer = tuple[int, str | None]  # a departure and a language


class _Slot(NamedTuple):
    runs: int
    parties_of_size: dict[int, int]


class _Bin(NamedTuple):
    offer: Offer
    entry: dict[int, int]  # by party
    slots: list[_Slot]


class TimedModel:
    """`anchors` is for each departure and language. With one, ages play no part."""

    def __init__(self, bookings: Bookings, anchors: int) -> None:
        self._bookings, self._model = bookings, Builder()
        self._size, self._bins = bookings.size.tolist(), list[_Bin]()
        self._leads: dict[Offer, dict[str, int]] = {}
        day, start = bookings.day, timed_start(bookings)
        offers = {
            (index, language): parties
            for index, route in enumerate(day.routes)
            for language in day.languages_on(route)
            if len(
                parties := np.flatnonzero(bookings.allowed[:, index] & bookings.follows[language])
            )
        }
        for offer, parties in offers.items():
            self._add_offer(offer, parties, anchors, [g for g in start if g[:2] == offer])
        self._seat_once()
        self._keep_capacities()
        self.programme = self._model.programme()

    def groups(self, values: Sequence[int]) -> list[LedGroup]:
        guides = {
            offer: [guide for guide, leads in each.items() if values[leads]]
            for offer, each in self._leads.items()
        }
        groups = []
        for offer, entry, slots in self._bins:
            queues = defaultdict(list)
            for party in (party for party, variable in entry.items() if values[variable]):
                queues[self._size[party]].append(party)
            for slot in (slot for slot in slots if values[slot.runs]):
                counts = slot.parties_of_size.items()
                parties = [queues[size].pop() for size, n in counts for _ in range(values[n])]
                groups.append(LedGroup(*offer, parties, guides[offer].pop() if guides else None))
        return groups

    def _add_offer(
        self, offer: Offer, parties: np.ndarray, count: int, start: list[LedGroup]
    ) -> None:
        bookings, route = self._bookings, self._bookings.routes[offer[0]]
        ages = bookings.at_anchor[parties].argmax(axis=1)
        anchors = np.unique(np.quantile(ages, (np.arange(count) + 0.5) / count).astype(int))
        fits = bookings.at_anchor[:, anchors]
        slots = math.ceil(route.max_groups / min(2, len(anchors)))  # Seldom are more of one age.
        first = len(self._bins)
        for index, anchor in enumerate(anchors):
            here = [g.parties for g in start if fits[g.parties].sum(axis=0).argmax() == index]
            points = bookings.on_route[:, offer[0]] + bookings.at_anchor[:, anchor]
            worth = {party: points[party] + PLACED * self._size[party] for party in parties}
            self._add_bin(offer, worth, here + [[]] * (slots - len(here)))
        if bookings.day.guides is not None:
            at_work = {group.guide for group in start}
            leads = self._leads[offer] = {
                guide.name: self._model.variable(start=guide.name in at_work)
                for guide in bookings.day.guides
                if guide.leads(route, offer[1])
            }
            runs = {slot.runs: -1 for each in self._bins[first:] for slot in each.slots}
            self._model.row(dict.fromkeys(leads.values(), 1) | runs, 0, 0)

    def _add_bin(self, offer: Offer, worth: Mapping[int, float], start: list[list[int]]) -> None:
        model, route, seated = self._model, self._bookings.routes[offer[0]], set().union(*start)
        entry = {party: model.variable(worth[party], start=party in seated) for party in worth}
        sizes, slots = sorted({self._size[party] for party in entry}), list[_Slot]()
        for members in start:
            runs, has = model.variable(start=bool(members)), [self._size[p] for p in members]
            count = {n: model.variable(0, route.max_size // n, has.count(n)) for n in sizes}
            people = {variable: size for size, variable in count.items()}
            model.row(people | {runs: -route.max_size}, most=0)
            model.row(people | {runs: -route.min_size}, least=0)
            if slots:  # Slots are alike, so they are used in order.
                model.row({runs: 1, slots[-1].runs: -1}, most=0)
            slots.append(_Slot(runs, count))
        for size in sizes:
            entered = {entry[party]: 1 for party in entry if self._size[party] == size}
            model.row(entered | {slot.parties_of_size[size]: -1 for slot in slots}, 0, 0)
        self._bins.append(_Bin(offer, entry, slots))

    def _seat_once(self) -> None:
        entries = defaultdict(dict)
        for each in self._bins:
            for party, variable in each.entry.items():
                entries[party][variable] = 1
        for row in entries.values():
            self._model.row(row, most=1)

    def _keep_capacities(self) -> None:
        departure = [route.departure for route in self._bookings.routes]
        for guide, rows in capacities_of(self._bookings).items():
            for row in rows:
                if guide:
                    offers = (o for o in self._leads if departure[o[0]] in row.departures)
                    terms = {self._leads[o][guide]: 1 for o in offers if guide in self._leads[o]}
                else:
                    bins = (
                        each for each in self._bins if departure[each.offer[0]] in row.departures
                    )
                    slots = [slot for each in bins for slot in each.slots]
                    heads = {n: size for slot in slots for size, n in slot.parties_of_size.items()}
                    terms = heads if row.is_per_head else {slot.runs: 1 for slot in slots}
                self._model.row(terms, most=row.most)
