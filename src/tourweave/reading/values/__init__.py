"""What one cell says. Each parser returns a value, or raises `BadValueError` and nothing else."""
