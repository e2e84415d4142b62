"""Tourists, routes, satisfaction, plans and their rules. Plain Python, no I/O."""
