"""Record linkage: which rows of a later list are the bookings of an earlier one.

Within one file a row is known by its `origin`. Between files there is only evidence, since
strangers can share ids, names and party labels.
"""
