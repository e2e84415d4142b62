"""The jobs of the main loop. `run.OPERATORS` lists them."""
