"""Breaking ties between solutions of equal score: fewer groups, friends, then even sizes."""
