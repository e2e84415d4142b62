"""The command line's promises: exits, files, repeatability and Ctrl-C."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from rosters import generate
from running import COMMAND, json_in, run, write

import tourweave
from tourweave.runtime import jit

pytestmark = pytest.mark.usefixtures("day")


@pytest.fixture
def day(here):
    write("t.csv", "id,age,Wallet\nA,30,50\nB,40,50\nC,35,50\n")
    write("r.csv", "route,price,max_groups,max_size\nWalk,75,1,3\n")


def test_a_plan_has_the_contracts_keys():
    assert run("plan", "t.csv", "r.csv").exit_code == 0
    group = {
        "id": "G1",
        "route": "Walk",
        "language": None,
        "guide": None,
        "date": None,
        "start": None,
        "tourists": ["A", "B", "C"],
    }
    figures = {
        "format": 1,
        "status": "optimal",
        "score": 287.5,
        "bound": 287.5,
        "gap": 0,
        "seed": 0,
    }
    assert json_in("plan.json").items() >= (figures | {"groups": [group], "unplaced": []}).items()


def test_the_run_shows_how_columns_were_read_and_saves_the_mapping():
    named = run("plan", "t.csv", "r.csv", "--column", "budget=wallet", "--save-settings", "s.toml")
    assert '"Wallet" as budget' in named.output
    run("plan", "t.csv", "r.csv", "--settings", "s.toml", "--out", "again.json")
    assert json_in("again.json")["score"] == 287.5 - 3 * 12.5


def test_a_waiting_list_exits_3():
    write("r.csv", "route\nWalk\n")
    assert run("plan", "t.csv", "r.csv", "--max-groups", 1, "--max-size", 2).exit_code == 3
    assert len(json_in("plan.json")["unplaced"]) == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("plan missing.csv r.csv", "missing.csv"),
        ("plan t.csv", "Give the routes"),
        ("plan r.csv t.csv", "looks like routes"),
        ("plan t.csv r.csv --out t.csv", "never overwritten"),
        ("plan t.csv r.csv --out p.pdf", "must end in"),
        ("plan t.csv r.csv --out nowhere/p.json", "no folder"),
        ("plan t.csv r.csv --column bugdet=age", 'nearest is "budget"'),
        ("plan t.csv r.csv --weight age=-1", "age"),
        ("plan t.csv r.csv --time-limit nan", "time limit"),
        ("plan t.csv r.csv --solver kacca", 'nearest is "kaca"'),
        ("plan t.csv r.csv --solver kaca --set rho=2", "rho"),
        ("plan t.csv r.csv --max-groups 99999999999", "max"),
        ("plan t.csv r.csv --lock A", "earlier plan"),
        ("plan t.csv r.csv --previous r.csv", "is not a plan"),
        ("solve r.csv", "tourists"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(here, arguments, words):
    before = {file: file.read_bytes() for file in here.iterdir()}
    result = run(*arguments.split())
    assert (result.exit_code, words in result.output) == (2, True), result.output
    assert {file: file.read_bytes() for file in here.iterdir()} == before


def test_a_seed_gives_one_plan_on_any_number_of_threads(here):
    roster = tourweave.read_roster(*generate(70, 4, 1, here))
    one, three = (tourweave.plan(roster, seed=5, threads=threads) for threads in (1, 3))
    assert one == three


@pytest.mark.skipif(sys.platform == "win32", reason="needs a terminal of its own")
def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(here):
    files = generate(1000, 10, 1, here)
    screen, terminal = os.openpty()
    command = [*COMMAND, "plan", *files, "--time-limit", "600"]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    os.close(terminal)
    try:
        shown = b""
        while b"%" not in shown.partition(b"gap")[2]:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    finally:
        process.kill()
        os.close(screen)
    verdict = tourweave.check(tourweave.read_roster(*files), tourweave.read_plan("plan.json"))
    assert (verdict.faults, verdict.placed) == ((), 1000)


def test_compiling_does_not_count_against_the_time_limit(monkeypatch):
    """Time is faked: compiling takes an hour, and the limit is a minute."""
    clock, late = time.monotonic, []
    monkeypatch.setattr(time, "monotonic", lambda: clock() + sum(late))
    monkeypatch.setattr("tourweave.planning.planner.warm_up", lambda *_: late.append(3600) or 3600)
    assert tourweave.plan(tourweave.demo_roster(), time_limit=60).status == "optimal"


def test_kernels_are_kept_in_the_first_folder_that_can_be_written(here, monkeypatch):
    blocked, sources = Path("t.csv", "cache"), Path(tourweave.__file__).with_name("solver")
    monkeypatch.setattr(jit, "_cache_bases", lambda: [blocked, here])
    assert jit.cache_folder.__wrapped__(sources).parent == here
    monkeypatch.setattr(jit, "_cache_bases", lambda: [blocked])
    assert jit.cache_folder.__wrapped__(sources) is None


def test_help_loads_no_solver():
    heavy = {"numba", "numpy", "pydantic"}
    script = f"import sys, tourweave.cli.commands; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_every_public_name_exists():
    assert [getattr(tourweave, name).__name__ for name in tourweave.__all__] == tourweave.__all__


@pytest.mark.parametrize(
    ("flags", "groups"),
    [
        ((), 12),
        (("--fewest-groups",), 2),
        (("--min-size", 4), 3),
        (("--group-penalty", 500), 2),
    ],
)
def test_tiny_groups_are_pointed_out_and_each_flag_ends_them(here, flags, groups):
    write("t.csv", "id,age\n" + "".join(f"T{n},{20 + 4 * n}\n" for n in range(12)))
    write("r.csv", "route,max_groups,max_size\nWalk,12,10\n")
    output = run("plan", "t.csv", "r.csv", *flags).output
    plan = json_in("plan.json")
    assert (len(plan["groups"]), plan["status"]) == (groups, "optimal")
    assert ("--fewest-groups" in output) == (not flags)
    assert ("fewest groups" in (plan["scope"] or "")) == ("--fewest-groups" in flags)


def test_verbose_logs_the_search(here):
    write("t.csv", "id,age\nA,20\nB,30\n")
    write("r.csv", "route,max_groups,max_size\nWalk,1,10\n")
    assert "root's bound" in run("plan", "t.csv", "r.csv", "--verbose").output
    assert "root's bound" not in run("plan", "t.csv", "r.csv").output


def test_a_damaged_kernel_is_compiled_afresh(tmp_path, monkeypatch):
    def doubled(number):
        return 2 * number

    doubled.__module__ = "tourweave.solver"
    monkeypatch.setattr(jit, "cache_folder", lambda sources: tmp_path)
    assert jit.kernel(doubled)(2) == 4
    for ending, keeps_its_length in (("nbc", False), ("nbi", False), ("nbc", True)):
        (kept,) = tmp_path.rglob(f"*.{ending}")
        whole = kept.read_bytes()
        hole = whole.index(b"ELF") + 64 if keeps_its_length and b"ELF" in whole else 40
        kept.write_bytes(whole[:hole] + (bytes(200) + whole[hole + 200 :]) * keeps_its_length)
        mended, loaded = jit.kernel(doubled), jit.kernel(doubled)
        assert (mended(3), loaded(4)) == (6, 8)
        assert (len(mended.stats.cache_hits), len(loaded.stats.cache_hits)) == (0, 1)
