"""The ways in which a departure can run. An offer fixes all that a group's members share."""

from typing import NamedTuple

import numpy as np

from tourweave.model.plan import Group
from tourweave.model.roster import Day, Route
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.rules.eligibility import eligible
from tourweave.runtime.arrays import Flags


class Offer(NamedTuple):
    route: Route
    language: str | None
    home: Group | None = None  # the group of an earlier plan that it continues
    is_restaffed: bool = False  # whether any guide may lead that group, and not only its own


class OpenOffer(NamedTuple):
    offer: Offer
    open_to: Flags  # [party]
    led_by: Flags  # [guide]

    def dominates(self, other: "OpenOffer") -> bool:
        return not ((other.open_to & ~self.open_to).any() or (other.led_by & ~self.led_by).any())


def offers_on(
    day: Day, route: Route, columns: Columns, settings: Settings, *, keep_dominated: bool
) -> list[OpenOffer]:
    """The offers that could fill a group, widest first.

    An offer is dominated if another is open to all its parties and all its guides.
    """
    if route.capacity < route.min_size:
        return []
    admitted = eligible(columns, route, settings)
    offers = [
        OpenOffer(
            Offer(route, language),
            admitted & columns.follow(language),
            np.array([guide.leads(route, language) for guide in day.guides or ()], dtype=bool),
        )
        for language in day.languages_on(route)
    ]
    offers.sort(key=lambda each: (-each.open_to.sum(), -each.led_by.sum()))
    useful: list[OpenOffer] = []
    for each in offers:
        fills_a_group = columns.size[each.open_to].sum() >= route.min_size
        if fills_a_group and (keep_dominated or not any(o.dominates(each) for o in useful)):
            useful.append(each)
    return useful
