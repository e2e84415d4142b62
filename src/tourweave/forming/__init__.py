"""Tier one: forming groups, by pricing, enumeration and local search."""
