"""The rule checker. It shares no code with `rules` or `solver`, so it can catch their faults."""
