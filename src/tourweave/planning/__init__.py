"""Joins the two tiers into a checked plan."""
