"""The seating MIP, which finds who can be seated at all."""
