"""What the fields of the input tables are called."""

from tourweave.messages.message import tr
from tourweave.messages.phrases import by_medium

FIELD_TITLES: dict[str, str] = {
    "max_groups": tr("Most groups"),
    "max_size": tr("Most people"),
    "min_size": tr("Fewest people"),
    "min_age": tr("Lowest age"),
    "max_age": tr("Highest age"),
    "max_tours": tr("Most tours"),
    "group_penalty": tr("Cost of a group, in points"),
    "birth_date": tr("Date of birth"),
    "child_ages": tr("Children's ages"),
    "first_name": tr("First name"),
    "last_name": tr("Last name"),
    "id": tr("Tourist's number"),
    "count": tr("People"),
    "party": tr("Booking or party"),
    "pin": tr("Tour booked"),
    "exclude": tr("Tours ruled out"),
    "apart": tr("Keep apart from"),
    "with": tr("Would like to be with"),
    "booked": tr("Time of booking"),
    "ticked": tr("Equal choices"),
    "start": tr("Start time"),
    "starts": tr("Start times"),
    "ends": tr("End time"),
    "earliest": tr("From"),
    "latest": tr("Until"),
    "window": tr("Hours, from and until"),
    "turnaround": tr("Minutes to turn around"),
    "seats": tr("Seats in all"),
    "companions": tr("People who come too"),
    "identity": tr("Identity number"),
    "ticket": tr("Kind of ticket"),
    "sizes": tr("Range of sizes"),
    "ages": tr("Range of ages"),
    "routes": tr("Routes (blank is all)"),
    "resource": tr("Vehicle, equipment or site"),
    "per": tr("Per group or person"),
    "after": tr("Minutes after the start"),
    "minutes": tr("Minutes there"),
    "name": tr("Name"),
    "age": tr("Age"),
    "budget": tr("Budget"),
    "hours": tr("Hours"),
    "adults": tr("Adults"),
    "seniors": tr("Seniors"),
    "youths": tr("Youths"),
    "children": tr("Children"),
    "infants": tr("Infants"),
    "languages": tr("Languages"),
    "choices": tr("Choices"),
    "date": tr("Date"),
    "status": tr("Status"),
    "cancelled": tr("Cancelled"),
    "attending": tr("Attending"),
    "route": tr("Route"),
    "price": tr("Price"),
    "weekdays": tr("Weekdays"),
    "available": tr("Available"),
    "needs": tr("Needs"),
    "guide": tr("Guide"),
    "capacity": tr("Capacity"),
    "site": tr("Site"),
}


def field_title(field: str) -> str:
    """What a page calls the field."""
    return FIELD_TITLES.get(field, field.capitalize())


def field_name(field: str) -> str:
    """The field within a sentence. A page shows the title of one that is not a plain word."""
    is_titled = "_" in field and field in FIELD_TITLES
    return by_medium(terminal=field, page=FIELD_TITLES[field]) if is_titled else field


TABLE_NAMES: dict[str, str] = {
    "tourists": tr("tourists"),
    "routes": tr("routes"),
    "guides": tr("guides"),
    "resources": tr("resources"),
    "stops": tr("stops"),
}
"""What the rows of each input table are called within a sentence."""
