"""From a day and its rules to the solver's arrays, and from a solution back to groups."""
