"""The paper's problem: weighted set partitioning, with a cap on the groups of each route.

Each tourist is a row, and each candidate group is a column. Every solver here maximises.
"""
