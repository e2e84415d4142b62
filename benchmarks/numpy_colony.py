"""KACA's 13 steps in numpy, with all the ants moving at once. For positive satisfactions."""

import numpy as np

from tourweave import Candidates
from tourweave.selection.parameters import ColonyParameters


class NumpyColony:
    def __init__(self, candidates: Candidates, parameters: ColonyParameters, seed: int) -> None:
        self.p, self.rng = parameters, np.random.default_rng(seed)
        self.b, self.route, self.cap = candidates.value, candidates.route, candidates.max_groups
        self.size, groups = np.diff(candidates.start), len(candidates.value)
        self.holds = np.zeros((groups, len(candidates.tourists)), dtype=bool)
        self.holds[np.repeat(np.arange(groups), self.size), candidates.members] = True
        self.disjoint = ~(self.holds @ self.holds.T)
        self.tau, self.ti = (
            np.full(groups, 1.0 * parameters.tau_0),
            np.full(groups, 1.0 * parameters.ti_0),
        )

    def run(self) -> float:
        p, tourists = self.p, self.holds.shape[1]
        unit = 10_000 / (tourists * (self.b / self.size).mean())
        lowest, priority, record = np.full(tourists, np.nan), np.zeros(tourists, dtype=bool), 0.0
        for _ in range(p.iterations):
            weight = self.tau**p.alpha * self.b**p.beta / self.ti**p.gamma
            built = self.build(weight, priority)
            self.tau = np.maximum((1 - p.rho) * self.tau, 1e-100)
            if not len(built):
                continue
            every = np.vstack((built, self.forage(weight, built))) if p.foraging else built
            totals = every @ self.b
            best, ants = every[totals.argmax()], totals[: len(built)]
            self.tau[best] += p.rho * p.q / max(1, unit * (totals.max() - ants.min()))
            if totals.max() > ants.max() + 1e-9:
                self.tau[best] = np.maximum(self.tau[best], self.tau.max() / p.u)
            self.ti[best] += p.delta_c * p.dynamic_selection
            if p.dynamic_priority:
                average = (self.b / self.size)[best] @ self.holds[best]
                priority, lowest = average <= lowest, np.fmin(lowest, average)
            record = max(record, totals.max())
        return record

    def build(self, weight: np.ndarray, priority: np.ndarray) -> np.ndarray:
        opening = np.ones((self.p.ants, len(self.b)), dtype=bool)
        if priority.any():
            opening[: self.p.ants // 2] = self.holds[:, priority].any(axis=1)
        finished = []
        for _ in range(self.p.restarts + 1):
            chosen, weights = np.zeros_like(opening), np.broadcast_to(weight, opening.shape)
            whole = self.complete(chosen, ~chosen, weights, self.p.q0, opening)
            finished.append(chosen[whole])
            if not len(opening := opening[~whole]):
                break
        return np.vstack(finished)

    def forage(self, weight: np.ndarray, solutions: np.ndarray) -> np.ndarray:
        weights = np.where(self.rng.random((len(solutions), 1)) >= self.p.p_b, weight, 1.0)
        finished = []
        for _ in range(self.p.restarts + 1):
            ant, group = np.nonzero(solutions)
            counts = solutions.sum(axis=1)
            group = group[np.argsort(ant + self.rng.random(len(ant)))]
            place = np.arange(len(ant)) - (np.cumsum(counts) - counts)[ant]
            is_kept = place < self.rng.integers(1, np.maximum(2, counts))[ant]
            chosen, allowed = np.zeros_like(solutions), ~solutions
            for step in range(place[is_kept].max() + 1):
                now = is_kept & (place == step)
                chosen[ant[now], group[now]] = True
                allowed[ant[now]] &= self.disjoint[group[now]]
            whole = self.complete(chosen, allowed, weights, 0.0)
            finished.append(chosen[whole])
            solutions, weights = solutions[~whole], weights[~whole]
            if not len(solutions):
                break
        return np.vstack(finished)

    def complete(
        self,
        chosen: np.ndarray,
        allowed: np.ndarray,
        weights: np.ndarray,
        q0: float,
        opening: np.ndarray | None = None,
    ) -> np.ndarray:
        """Add groups to `chosen` until no ant can. Returns which ants serve everyone."""
        running = np.zeros((len(chosen), len(self.cap)), dtype=int)
        ant, group = np.nonzero(chosen)
        np.add.at(running, (ant, self.route[group]), 1)
        while True:
            if (running >= self.cap).any():
                allowed &= (running < self.cap)[:, self.route]
            options, opening = allowed if opening is None else allowed & opening, None
            if not len(ants := np.flatnonzero(options.any(axis=1))):
                return chosen @ self.size == self.holds.shape[1]
            shares = weights[ants] * options[ants]
            wheel = shares.cumsum(axis=1)
            spun = (wheel > self.rng.random((len(ants), 1)) * wheel[:, -1:]).argmax(axis=1)
            groups = np.where(self.rng.random(len(ants)) < q0, shares.argmax(axis=1), spun)
            chosen[ants, groups] = True
            allowed[ants] &= self.disjoint[groups]
            running[ants, self.route[groups]] += 1
