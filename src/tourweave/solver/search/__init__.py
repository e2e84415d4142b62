"""Finding good solutions: construction, annealing and ties."""
