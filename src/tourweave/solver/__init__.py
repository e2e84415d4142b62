"""Lagrangian branch and price with adaptive large neighbourhood search, on arrays alone."""
