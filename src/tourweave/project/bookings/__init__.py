"""Bookings that were added, edited or cancelled by hand.

Uploaded files are never changed. `editor` checks an edit (`validation`), stores it beside the files
(`recording`) and fits the plan to it (`repair`). `overlay` applies the stored edits to the rows
that they belong to (`matching`), and `versions` compares the result with the plan's bookings.
"""
