"""Where Tourweave leans on how another library behaves."""

import datetime
import signal
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue

import highspy
import numba
import numpy as np
import pytest
import xlsxwriter
from packaging.requirements import Requirement

import tourweave
from tourweave.runtime import mip, steps
from tourweave.runtime.clock import Clock
from tourweave.study import sample_instance

PROJECT = Path(__file__).parents[2] / "pyproject.toml"


def test_ctrl_c_inside_highs_is_raised_and_the_solve_does_not_start_again(monkeypatch):
    weights = np.random.default_rng(0).integers(100, size=(5, 40))
    model = mip.LinearModel()  # a market split problem, which takes hours
    chosen = model.columns(np.ones(40), most=1)
    for row in weights:
        model.put(model.rows(row.sum() // 2, row.sum() // 2), chosen, row)
    highs, runs, calls = model.in_highs(), SimpleQueue(), []

    def press_ctrl_c(event):
        calls.append(event)
        if len(calls) == 1:
            signal.raise_signal(signal.SIGINT)

    highs.cbMipInterrupt.subscribe(press_ctrl_c)
    monkeypatch.setattr(model, "in_highs", lambda: highs)
    monkeypatch.setattr(highs, "run", lambda run=highs.run: runs.put(run()))
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            model.maximise(Clock.start(20))
    finally:
        signal.signal(signal.SIGINT, earlier)
    runs.get()  # A Ctrl-C that comes while the thread starts is raised before HiGHS has stopped.
    assert (runs.empty(), highs.getModelStatus()) == (True, highspy.HighsModelStatus.kInterrupt)


@pytest.mark.parametrize("is_caller_first", [False, True])
def test_the_caller_may_use_highs_with_its_own_number_of_threads(is_caller_first):
    candidates = tourweave.read_candidates(sample_instance(tourists=20, groups=200, seed=0))

    def own_solve():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        return highs.run()

    def program():
        if is_caller_first:
            own_solve()
        return tourweave.solve(candidates, solver="exact").status, own_solve()

    with ThreadPoolExecutor(1) as new_thread:  # on which HiGHS has no scheduler yet
        assert new_thread.submit(program).result() == ("optimal", highspy.HighsStatus.kOk)


@pytest.mark.parametrize("built_in_format", [14, 31, 57])
def test_an_east_asian_date_in_a_1904_workbook_is_read_as_it_shows(here, built_in_format):
    day = datetime.date(2027, 6, 1)
    with xlsxwriter.Workbook("t.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ("id", "date"))
        sheet.write_string(1, 0, "A")
        sheet.write_datetime(1, 1, day, book.add_format({"num_format": built_in_format}))
    roster = tourweave.read_roster("t.xlsx", [{"route": "Walk", "max_size": 4}])
    assert roster.tourists[0].date == day


def test_no_numba_is_allowed_beyond_the_release_whose_private_methods_were_tried():
    listed = tomllib.loads(PROJECT.read_text(encoding="utf-8"))["project"]["dependencies"]
    (allowed,) = (
        r.specifier for r in map(Requirement, listed) if r.name == "numba" and not r.marker
    )
    pins = PROJECT.with_name("constraints.txt").read_text(encoding="utf-8").splitlines()
    pinned = next(pin for pin in pins if pin.startswith("numba==")).split(".")[1]
    assert (numba.__version__ in allowed, f"0.{int(pinned) + 1}.0" in allowed) == (True, False)
    assert steps.StepCompiler is not numba.core.compiler.Compiler
