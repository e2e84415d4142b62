"""Choosing among solutions of equal score: fewer groups, then friends, then even sizes."""
