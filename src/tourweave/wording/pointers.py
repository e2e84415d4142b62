"""Pointing to a setting: by its flag on a terminal, and by its control's name on a page."""

import re

from tourweave.messages.fields import FIELD_TITLES
from tourweave.messages.message import Medium, Message, msg, tr, word

_FIELDS = "|".join(name for name in FIELD_TITLES if "_" in name)
# What stands in quotation marks is the user's own text, unless it is a column that they lack.
_FIELD_NAME = re.compile(rf'no column "({_FIELDS})"(?=\.)|"[^"]*"|\b({_FIELDS})\b(?!\.\w)')


def for_the_page(text: str) -> str:
    def titled(found: re.Match[str]) -> str:
        field = found[1] or found[2]
        return found[0].replace(field, FIELD_TITLES[field]) if field else found[0]

    return _FIELD_NAME.sub(titled, word(text, "page"))


def tiny_groups(tiny: int, groups: int, medium: Medium) -> Message:
    """A note that `tiny` of the plan's `groups` are very small, and how to get larger ones."""
    if medium == "page":
        advice = tr(
            "For larger ones, ask for the fewest groups, a least size or a cost for each group."
        )
    else:
        advice = tr("For larger ones, add --fewest-groups, --min-size N or --group-penalty POINTS.")
    note = msg(
        "plan.tiny-groups",
        "{tiny:,} of the {groups:,} groups are very small, since people score more among their "
        "own age.",
        tiny=tiny,
        groups=groups,
    )
    return Message.around(note, after=advice)
