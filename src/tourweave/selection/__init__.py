"""Tier two, the paper's problem: selecting among candidate groups."""
