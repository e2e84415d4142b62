"""Many dates, here and on a cluster."""

import datetime
import json
import socket
import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from rosters import season
from running import json_in, run, write

import tourweave
from tourweave import InputError
from tourweave.planning import season as dates
from tourweave.runtime.executors import executor

SECOND = datetime.date(2027, 1, 2)


@pytest.fixture
def roster(here):
    return tourweave.read_roster(*season(6, 14, 3, 1, here))


@pytest.fixture
def solved(monkeypatch):
    """The dates that were solved, in order."""
    plan_day, seen = dates.plan_day, []
    monkeypatch.setattr(
        dates,
        "plan_day",
        lambda request, *rest: seen.append(request.day.date) or plan_day(request, *rest),
    )
    return seen


def test_each_date_is_planned_as_if_alone(roster):
    plan = tourweave.plan(roster)
    assert not tourweave.check(roster, plan).faults
    assert len({group.id for group in plan.groups}) == len(plan.groups)
    for result in plan.dates:
        alone = replace(roster, tourists=tuple(t for t in roster.tourists if t.date == result.date))
        assert result.score == pytest.approx(tourweave.plan(alone).score)


def test_dated_routes_and_guides_serve_their_own_date(here):
    write("t.csv", "id,date\nA,1 Jan 2027\nA,2.1.2027\nA,2027-01-03\n")
    write("r.csv", "route,max_groups,max_size,date\nWalk,1,5,2027/01/01\nBoat,1,5,Jan 2 2027\n")
    write("g.csv", "guide,date\nGil,2027-01-01\nIda,2027-01-02\n")
    assert (
        run(
            "plan",
            "t.csv",
            "r.csv",
            "--guides",
            "g.csv",
            "-o",
            "p.json",
            "-o",
            "p.xlsx",
            "-o",
            "p.html",
        ).exit_code
        == 3
    )
    groups = [(g["date"], g["route"], g["guide"]) for g in json_in("p.json")["groups"]]
    assert groups == [("2027-01-01", "Walk", "Gil"), ("2027-01-02", "Boat", "Ida")]
    assert run("check", "t.csv", "r.csv", "p.xlsx", "--guides", "g.csv").exit_code == 0
    assert not (here / "p.json.progress").exists()


def test_finished_dates_survive_an_interruption_and_are_not_solved_again(roster, solved):
    stop = threading.Event()
    options = {"checkpoints": "kept", "threads": 1}
    cut = tourweave.plan(
        roster, stop=stop, progress=lambda p: p.dates_done == 2 and stop.set(), **options
    )
    assert not tourweave.check(roster, cut).faults
    finished, solved[:] = solved[:2], []
    resumed = tourweave.plan(roster, **options)
    assert (len(solved), set(solved) & set(finished)) == (4, set())
    assert resumed == tourweave.plan(roster)


def test_a_date_whose_bookings_changed_is_solved_again(roster, solved):
    tourweave.plan(roster, checkpoints="kept")
    solved.clear()
    rows = tuple(replace(t, budget=1.0) if t.date == SECOND else t for t in roster.tourists)
    tourweave.plan(replace(roster, tourists=rows), checkpoints="kept")
    assert solved == [SECOND]


def test_a_failed_date_does_not_lose_the_others(roster, monkeypatch):
    plan_day, whole = dates.plan_day, tourweave.plan(roster)
    monkeypatch.setattr(
        dates,
        "plan_day",
        lambda request, *rest: 1 / 0 if request.day.date == SECOND else plan_day(request, *rest),
    )
    plan = tourweave.plan(roster)
    assert (plan.failed_dates, plan.status) == ((SECOND,), "feasible")
    assert plan.groups == tuple(group for group in whole.groups if group.date != SECOND)


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers, on loopback."""
    note, quiet = tmp_path / "scheduler.json", {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        note,
    ]
    dask = [sys.executable, "-m", "dask"]
    commands = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * 2]
    processes = [subprocess.Popen([*dask, *command, *common], **quiet) for command in commands]
    try:
        from distributed import Client

        with Client(scheduler_file=str(note), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads(note.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_local_result_though_a_worker_is_killed(roster, cluster):
    address, workers = cluster
    plan = tourweave.plan(
        roster, scheduler=address, progress=lambda p: p.dates_done and workers[0].kill()
    )
    assert workers[0].poll() is not None
    assert plan == tourweave.plan(roster)
    assert tourweave.advise(roster, plan, date=SECOND, scheduler=address) == tourweave.advise(
        roster, plan, date=SECOND
    )


def waits_for(signal):
    return signal.wait(60)


def test_workers_are_told_to_stop_and_hand_in_what_they_have_and_late_ones_are_used():
    from distributed import LocalCluster

    quiet = {"processes": False, "host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **quiet) as cluster,
        executor(cluster.scheduler_address) as workers,
    ):
        stop, drawn = threading.Event(), []

        def tasks():
            for after in (lambda: cluster.scale(2), stop.set, lambda: None):
                drawn.append(after())
                yield workers.signal_for(stop)

        assert [result for _, result in workers.run(waits_for, tasks(), stop)] == [True, True]
        assert len(drawn) == 2


def test_an_unreachable_scheduler_is_a_clear_error(roster, monkeypatch):
    monkeypatch.setattr("tourweave.runtime.executors._CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # Bound and not listening, so that nothing else can answer.
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            tourweave.plan(roster, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
