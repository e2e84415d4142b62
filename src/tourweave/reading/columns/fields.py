"""Every field that a column can be read as, in the words of a question's answers."""

from tourweave.reading.vocabulary import HEADERS, Role

NONE = "none"

_LABELS = {
    NONE: "Something else: only carry it along",
    "id": "The tourist's id",
    "name": "The name",
    "age": "Their age",
    "birth_date": "Their date of birth",
    "identity": "An identity number, which gives the age",
    "child_ages": "The ages of the children",
    "ticket": "The kind of ticket, such as adult or child",
    "budget": "Their budget",
    "hours": "A length of time",
    "start": "The start time",
    "starts": "The start times",
    "ends": "The time at which it ends",
    "earliest": "The earliest start",
    "latest": "The latest end",
    "window": "Their hours, from and until",
    "turnaround": "The time after a tour until its guide is free",
    "needs": "The vehicles or equipment that it needs",
    "max_tours": "The most tours in a day",
    "date": "The day of the tour",
    "booked": "When they booked",
    "party": "Rows with the same value travel together",
    "count": "How many people the row is for",
    "companions": "People who come as well as the one named",
    "adults": "A number of adults",
    "children": "A number of children",
    "languages": "Languages",
    "choices": "The tours they would like, best first",
    "ticked": "Tours they would like equally",
    "pin": "The tour they have booked, and must take",
    "exclude": "Tours they must not take",
    "apart": "People they must not be with",
    "with": "People they would like to be with",
    "status": "Whether the booking stands",
    "attending": "Whether they are coming: leave out each no",
    "cancelled": "Whether they have cancelled: leave out each yes",
    "price": "The price",
    "max_groups": "The most groups",
    "min_size": "The fewest people in a group",
    "max_size": "The most people in one group",
    "seats": "The most people over all its groups",
    "min_age": "The lowest age",
    "max_age": "The highest age",
    "routes": "The routes they can lead",
    "available": "Whether it runs, or they are at work",
}
# These have no usual header, and are found by cues and cells.
_INFERRED: dict[Role, tuple[str, ...]] = {
    "tourists": (
        *("companions", "child_ages", "identity", "ticket"),
        *("ticked", "with", "start", "attending", "earliest", "latest", "window"),
    ),
    "routes": ("sizes", "ages", "weekdays", "available", "starts", "ends", "turnaround", "needs"),
    "guides": ("available", "earliest", "latest", "window", "max_tours"),
}
FIELDS: dict[Role, tuple[str, ...]] = {
    role: (*usual, *_INFERRED.get(role, ())) for role, usual in HEADERS.items()
}
# Read wrongly, these would leave out or multiply people, split the day, or add seats.
HARMFUL = (
    *("attending", "cancelled", "count", "companions", "adults", "seniors", "youths"),
    *("children", "infants", "date", "start", "starts", "max_groups"),
)
# A guide needs these on the manifest too.
STILL_CARRIED = (
    *("child_ages", "identity", "ticket", "with", "weekdays", "available"),
    *("earliest", "latest", "window"),
)
MAY_SPAN_COLUMNS = (
    *("name", "age", "child_ages", "languages", "choices", "ticked", "pin", "exclude", "apart"),
    *(
        "with",
        "status",
        "needs",
        "starts",
        "companions",
        "adults",
        "seniors",
        "youths",
        "children",
        "infants",
    ),
)


def label_of(field: str) -> str:
    return _LABELS.get(field, field.replace("_", " ").capitalize())
