"""A booking's fields as text, and the sentences about an edit that disagrees with a file."""

from tourweave.messages.fields import field_title
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import amount, day_name, joined, language_name
from tourweave.model.roster import Tourist
from tourweave.project.state import BLANK, Booking, BookingEdit, Part, differences, value_of


def title_of(part: Part) -> str:
    return part[0] if isinstance(part, tuple) else field_title(part)


def cell_text(booking: Booking, part: Part) -> str:
    """The value as it would be typed in a file. It may be read back, so it is never translated."""
    value = value_of(booking, part)
    if isinstance(value, tuple):
        return "; ".join(map(language_name, value) if part == "languages" else value)
    return "" if value is None else amount(value) if isinstance(value, float) else str(value)


def changes_in_words(before: Booking, after: Booking) -> str:
    """Such as "Adults: 2 → 3". It is empty if nothing differs."""
    changes = [
        msg(
            "booking.change",
            "{field}: {old} → {new}",
            field=title_of(part),
            old=_shown(before, part) or tr("blank"),
            new=_shown(after, part) or tr("blank"),
        )
        for part in differences(before, after)
    ]
    return joined(changes, tr(", ")) if changes else ""


def namesake_conflict(edit: BookingEdit, namesake: Tourist) -> str:
    row = ", ".join(filter(None, map(str.strip, namesake.cells.values())))
    if edit.is_cancelled:
        return msg(
            "conflict.like-cancelled",
            "You cancelled this booking, and the file has one like it: {row}.",
            row=row,
        )
    if edit.was_filed:
        return msg(
            "conflict.like-edited",
            "You edited this booking, and the file has one like it: {row}.",
            row=row,
        )
    return msg(
        "conflict.like-typed",
        "You typed in this booking, and the file has one like it: {row}.",
        row=row,
    )


def value_conflict(edit: BookingEdit, filed: Booking) -> str:
    """Where the file, which now has `filed`, disagrees with the edit. Empty if it does not."""
    if edit.is_cancelled:
        changes = [
            tr("{field}: {value}", field=title_of(part), value=_quoted(filed, part))
            for part in differences(edit.before or edit.after, filed)
        ]
        told = joined(changes, tr(", "))
        return told and msg(
            "conflict.cancelled",
            "You cancelled this booking, and the file has changed it since ({changes}).",
            changes=told,
        )
    before, after = edit.before or BLANK, edit.after
    return joined(
        msg(
            "conflict.changed",
            "{field}: you put {typed}, and the file has {filed}.",
            field=title_of(part),
            typed=_quoted(after, part),
            filed=_quoted(filed, part),
        )
        for part in edit.changed
        if value_of(filed, part) not in (value_of(before, part), value_of(after, part))
    )


def _shown(booking: Booking, part: Part) -> str:
    if part == "languages":
        return joined(map(language_name, booking.languages), tr("; "))
    return day_name(booking.date) if part == "date" and booking.date else cell_text(booking, part)


def _quoted(booking: Booking, part: Part) -> str:
    return tr("“{text}”", text=text) if (text := _shown(booking, part)) else tr("nothing")
