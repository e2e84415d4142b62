"""The rules of a day as data: scores, eligibility, offers, loads and capacities."""
