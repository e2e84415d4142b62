"""The paper's ant colony, step for step. `docs/paper.md` maps each equation to its function."""
