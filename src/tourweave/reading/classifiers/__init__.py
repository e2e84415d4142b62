"""Classifiers for the columns that have no usual header. `pipeline.py` has their order."""
