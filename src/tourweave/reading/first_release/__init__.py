"""Version 1 of the reader, where it differs from the later ones.

Plans and projects that it made are still read this way, bugs included, so that they keep their
scores and seating. Nothing new is planned from it.
"""
