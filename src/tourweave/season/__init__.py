"""A roster of one date or many: each date planned on its own, and joined in one plan."""
