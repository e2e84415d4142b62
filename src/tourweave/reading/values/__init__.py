"""Cell parsers. Each returns a value, or raises `BadValueError` and nothing else."""
