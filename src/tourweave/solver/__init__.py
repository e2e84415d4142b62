"""From a day to its best solution and a proof. `run.py` has the main loop."""
