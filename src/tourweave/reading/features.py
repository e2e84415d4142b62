"""What each version of the reader does. This is the only place where versions are compared.

A stored plan keeps its score because its files are read again by the version that made it. So a
change to anything that the reader is sure of needs a feature here, and a new `READER_VERSION`.
A guess that was recorded as a doubt needs neither, since the plan stores the answer assumed.
"""


class Features:
    """The behaviours that a version has. Each is named for what it adds to the earlier ones."""

    def __init__(self, version: int) -> None:
        # Columns and sheets without a usual name are recognised. Version 1 is `first_release`.
        self.inference = version >= 2
        # Number formats, strike-through and comments are read from workbooks.
        self.cell_formats = version >= 2
        # Start times, turnarounds, resources and stops are read.
        self.timetable = version >= 2
        # Routes and guides can be marked as closed or away, and remarks can set age limits.
        self.route_remarks = version >= 2
        # A row with several words in it is never a subtotal.
        self.short_subtotals = version >= 2

        # A guess that could lose, merge or multiply people is offered, and not assumed.
        self.harmless_defaults = version >= 3
        # Strict Open XML, conditional formats, uncalculated formulas and rounded times are handled.
        self.workbook_repairs = version >= 3
        # A header may be missing, or stand below some of the entries.
        self.misplaced_headers = version >= 3
        # Empty rows, footers and repeated headers are found anywhere, and "Sum" may be a name.
        self.non_people = version >= 3
        # More columns are recognised as names, ages, languages, head counts and choices.
        self.more_columns = version >= 3
        # Lookalikes are rejected, such as a cost beside a price or a hidden copy of a column.
        self.lookalike_columns = version >= 3
        # Routes are named by the column whose values the tourists use.
        self.route_names_by_use = version >= 3
        # Lists such as "Boat then Walk" are choices, and a grid with fractions holds ratings.
        self.more_choice_formats = version >= 3
        # A party's label holds only within its date.
        self.parties_by_date = version >= 3
        # An unused column that looks like a rule raises a doubt.
        self.unused_column_doubts = version >= 3
