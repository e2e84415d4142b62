"""Pointing to a setting: by its flag on a terminal, and by its control's name on a page."""

import re
from typing import Literal

from tourweave.model.messages import Message

Medium = Literal["terminal", "page"]

_ON_THE_PAGE = {
    "max_groups": "Type it in, or set “Most groups, where blank” under Reading options.",
    "max_size": "Type it in, or set “Most people, where blank” under Reading options.",
    "date_order": "Set “Date order” under Reading options.",
    "decimal_mark": "Set “Decimal mark” under Reading options.",
    "repeated_routes": "Set “Repeated routes” under Reading options.",
    "encoding": "Set “Encoding” under Reading options.",
    "cancelled": "Set “Words for cancelled” under Reading options.",
    "exchange_rates": "Set “Exchange rates” under Reading options.",
    "sheets": "Set “Sheets” under Reading options.",
    "columns": "If a column was misread, choose it below.",
    "resources": "Add a file of resources, or type them below.",
    "routes": "Add a file of routes, or type them below.",
}
# What a page calls each field. Any other goes by its own name, with a capital.
FIELD_TITLES = {
    "max_groups": "Most groups",
    "max_size": "Most people",
    "min_size": "Fewest people",
    "min_age": "Lowest age",
    "max_age": "Highest age",
    "max_tours": "Most tours",
    "group_penalty": "Cost of a group, in points",
    "birth_date": "Date of birth",
    "child_ages": "Children's ages",
    "first_name": "First name",
    "last_name": "Last name",
    "id": "Tourist's number",
    "count": "People",
    "party": "Booking or party",
    "pin": "Tour booked",
    "exclude": "Tours ruled out",
    "apart": "Keep apart from",
    "with": "Would like to be with",
    "booked": "Time of booking",
    "ticked": "Equal choices",
    "start": "Start time",
    "starts": "Start times",
    "ends": "End time",
    "earliest": "From",
    "latest": "Until",
    "window": "Hours, from and until",
    "turnaround": "Minutes to turn around",
    "seats": "Seats in all",
    "companions": "People who come too",
    "identity": "Identity number",
    "ticket": "Kind of ticket",
    "sizes": "Range of sizes",
    "ages": "Range of ages",
    "routes": "Routes (blank is all)",
    "resource": "Vehicle, equipment or site",
    "per": "Per group or person",
    "after": "Minutes after the start",
    "minutes": "Minutes there",
}
_FIELDS = "|".join(name for name in FIELD_TITLES if "_" in name)
# What stands in quotation marks is the user's own text, unless it is a column that they lack.
_FIELD_NAME = re.compile(rf'no column "({_FIELDS})"(?=\.)|"[^"]*"|\b({_FIELDS})\b(?!\.\w)')
_FOR_LARGER_GROUPS = {
    "terminal": "add --fewest-groups, --min-size N or --group-penalty POINTS",
    "page": "ask for the fewest groups, a least size or a cost for each group",
}


def for_the_page(text: str) -> str:
    if isinstance(text, Message) and text.setting:
        text = f"{text.fault} {_ON_THE_PAGE[text.setting]}"

    def titled(found: re.Match[str]) -> str:
        field = found[1] or found[2]
        return found[0].replace(field, FIELD_TITLES[field]) if field else found[0]

    return _FIELD_NAME.sub(titled, text)


def field_title(field: str) -> str:
    return FIELD_TITLES.get(field, field.capitalize())


def tiny_groups(tiny: int, groups: int, medium: Medium) -> str:
    return (
        f"{tiny:,} of the {groups:,} groups are very small, since people score more among their "
        f"own age. For larger ones, {_FOR_LARGER_GROUPS[medium]}."
    )
