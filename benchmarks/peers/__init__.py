"""What a user would pick instead of Tourweave.

Nothing here imports highspy or ortools at the top, since the two clash in one process.
"""
