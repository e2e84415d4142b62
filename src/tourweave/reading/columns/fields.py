"""Every field that a column can be read as."""

from tourweave.reading.vocabulary import HEADERS, Role

NONE = "none"

# These have no usual header, and are found by tags and cells.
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
# These are read, and also copied to the manifest, since a guide needs them.
STILL_CARRIED = (
    *("child_ages", "identity", "ticket", "with", "weekdays", "available"),
    *("earliest", "latest", "window"),
)
MAY_SPAN_COLUMNS = (
    *("name", "age", "child_ages", "languages", "choices", "ticked", "pin", "exclude", "apart"),
    *("with", "status", "needs", "starts", "companions"),
    *("adults", "seniors", "youths", "children", "infants"),
)
