"""A day as arrays, its solutions, and the way there and back."""
