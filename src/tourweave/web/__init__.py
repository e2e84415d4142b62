"""The planning board: a JSON API over the library, and a page that uses it."""
