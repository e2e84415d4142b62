"""The note on very small groups."""

from tourweave.messages.message import Medium, Message, msg, tr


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
