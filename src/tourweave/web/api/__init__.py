"""The JSON API: its routes, and the models of their requests and responses."""
