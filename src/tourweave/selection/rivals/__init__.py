"""Stand-ins for the paper's four rivals, whose operators it does not give.

They are ours, drawn from the families that the initials suggest, and they use no LP.
"""
