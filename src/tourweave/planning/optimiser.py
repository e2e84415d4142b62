"""From a problem to its best grouping and a proof of how good that is."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tourweave.clock import Clock
from tourweave.forming.grouping import Grouping
from tourweave.forming.improvement import Heat, improve, move_work
from tourweave.forming.problem import Problem
from tourweave.forming.relaxation import COLD_STEP, WARM_STEP, relax, step_work, unpriced
from tourweave.forming.seating import overflow, seat_most
from tourweave.planning.incumbent import Incumbent
from tourweave.planning.jobs import Job, run_jobs
from tourweave.planning.proof import Proof, E
from tourweave.planning.search import Search, fresh_grouping


def optimise(problem, seed, clock, threads=2, work=None):
    generator = np.random.default_rng(seed)
    done = threading.Event()
    clock = clock.or_signal(done)
    horizon = work or 2 * clock.remaining
    least = overflow(problem)
    steps = lambda share, most: int(min(most, max(10, share * horizon / step_work(problem))))
    rough = relax(problem, unpriced(problem, least), steps(.01, 150), 2 * COLD_STEP, clock.share(.1))
    quick = Heat(20, int(min(100 * len(problem.size), .01 * horizon / move_work(problem))))
    incumbent = Incumbent(fresh_grouping(problem, rough, quick, generator, clock.share(.1)))
    for exact in (False, True):
        if incumbent.grouping.waiting > least:
            seating = seat_most(problem, clock.share(.3), group_by_group=exact)
            least = max(least, seating.least_waiting)
            if seating.grouping:
                incumbent.offer(improve(problem, seating.grouping, rough.threshold, quick, generator, clock.share(.1)))
    w = incumbent.grouping.waiting
    root = relax(problem, replace(rough, waiting=w, bound=rough.bound if w <= rough.waiting else np.inf), steps(.07, 1000), COLD_STEP/2, clock.share(.4))
    proof = Proof(problem, root, incumbent, clock)
    proof.longest_job = horizon / 8
    search = Search(problem, incumbent, generator, clock)

    def next_job():
        spent = proof.work + search.restart_work + search.region_work
        if clock.expired or proof.complete or (work and spent > work):
            done.set()
            return None
        if proof.work < E('PS',.45) * spent and (job := proof.next_job()):
            return job
        if search.restart_work <= E('RS',.5) * (search.restart_work + search.region_work):
            options = proof.promising()
            return search.restart(options[int(len(options) * generator.random() ** 3)], horizon * E('FW',.02))
        return search.region(root)

    with ThreadPoolExecutor(threads) as pool:
        run_jobs(pool, next_job, lambda: None)
    return incumbent.grouping, max(proof.bound, incumbent.grouping.score), least, root.bound, proof, search
