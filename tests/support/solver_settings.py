"""Planning with other parameters or operators than the usual ones."""

from dataclasses import replace

from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.run import optimise


def plan_with(monkeypatch, operators=None, **parameters):
    """Make these the solver's defaults for one test, so that `tourweave.plan` uses them."""
    monkeypatch.setitem(optimise.__kwdefaults__, "parameters", replace(DEFAULTS, **parameters))
    if operators is not None:
        monkeypatch.setitem(optimise.__kwdefaults__, "operators", operators)
