"""Who may take which departure."""

from tourweave.model.roster import Party


def at_odds(party: Party) -> bool:
    """Whether the party must both stay together and be kept apart."""
    ids = {member.id for member in party}
    return any(other in ids for member in party for other in member.apart)
