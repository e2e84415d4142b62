"""The paper's data method, the statistics, and a whole study in little."""

import random
import re
from collections import Counter
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from marked import MARKED, unmarked
from matplotlib.text import Text
from rosters import read_rows
from running import json_in, run, write
from scipy import stats

from tourweave import Tourist
from tourweave.messages.catalogue import speaking
from tourweave.messages.message import Message
from tourweave.study import experiments
from tourweave.study.claims import judge
from tourweave.study.design import (
    EXPERIMENTS,
    HARD_SHAPES,
    LARGE,
    SHARED,
    TUNED,
    Shape,
    harder_experiments,
)
from tourweave.study.report import as_page
from tourweave.study.runs import Run, cells_of, holm, paired_t_test
from tourweave.study.sampling import sample_by_age


def test_each_age_band_gives_its_share():
    """15 x (0.1, 0.42, 0.3, 0.18) is 1.5, 6.3, 4.5 and 2.7; the two largest remainders round up."""
    ages = [18] * 100 + [19] * 420 + [60] * 300 + [61] * 180
    everyone = [Tourist(id=str(number), age=age) for number, age in enumerate(ages)]
    sample = sample_by_age(everyone, 15, np.random.default_rng(0))
    assert Counter(tourist.age for tourist in sample) == {18: 2, 19: 6, 60: 4, 61: 3}


def test_a_sample_has_distinct_groups_and_can_be_solved(here):
    assert run("sample", "--groups", 1300, "--routes", 4, "--max-groups", 3).exit_code == 0
    groups = json_in("groups.json")["groups"]
    assert len({frozenset(group["tourists"]) for group in groups}) == 1300
    assert len({group["route"] for group in groups}) == 4
    assert "Optimal" in run("solve", "groups.json").output


def test_the_statistics():
    one, other = [1, 2, 4, 3], [2, 2, 6, 7]
    assert paired_t_test(one, other) == pytest.approx(tuple(stats.ttest_rel(one, other)))
    assert paired_t_test(one, one) == (0, 1)
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


def test_a_study_writes_its_runs_and_a_report(here, monkeypatch):
    monkeypatch.setattr(experiments, "_QUICK", (1, 2))
    costs = write("costs.txt", "3 4\n5 2 1 2\n1 1 3\n9 3 1 2 3\n7 2 1 2")
    output = " ".join(run("study", "--quick", "--instance", costs).output.split())
    assert "Foraging beats the plain colony" in output
    assert "not tested on one" in output
    runs = read_rows("study/runs.csv")
    on_file = {(each["optimum"], each["gap_percent"]) for each in runs if each["file"]}
    assert on_file == {("6.0", "0.000000")}
    assert all(float(each["objective"]) <= float(each["optimum"]) + 1e-6 for each in runs)
    assert {"aco", "kaca", "vns", "kaca-plus"} <= {each["solver"] for each in runs}
    run("sample", "--seed", 0)
    for each in (
        r for r in runs if (r["groups"], r["routes"], r["variant"]) == ("300", "3", "aco")
    ):
        run("solve", "groups.json", "--solver", "aco", "--seed", each["seed"], "--out", "r.json")
        assert json_in("r.json")["objective"] == float(each["objective"])
    assert (here / "study/report.html").read_text(encoding="utf-8").count("<img") >= 10


def test_a_file_without_a_partition_is_refused_by_name(here):
    result = run("study", "--quick", "--instance", write("odd.txt", "3 2\n5 2 1 2\n1 2 2 3"))
    assert (result.exit_code, "odd.txt cannot be used" in result.output) == (2, True)


def test_a_gain_that_only_harder_instances_show_is_reported_for_them():
    """Costs on the files, so that the worse colony has the higher objective."""
    files = [Shape(9, 1, 9, 9, f"{number}.txt") for number in range(6)]
    experiments = *EXPERIMENTS, *harder_experiments([*HARD_SHAPES, *files])
    runs = []
    for shape, variant in {c for each in experiments for c in product(each.shapes, each.variants)}:
        for instance in range(1 if shape.file else 6):
            gap = (
                5
                + random.Random(f"{shape}{variant.name}{instance // 2}").random()
                / 9
                * (-1) ** instance
            )
            gap += 2 * (variant.name == "kaca") * (bool(shape.file) - (shape.tourists == 60))
            result = SimpleNamespace(objective=100 + (gap if shape.file else -gap), seed=0)
            runs.append(Run(shape, variant, instance, 100.0, result))
    claims = [claim for claim in judge(cells_of(runs)) if "knowledge" in claim.text]
    verdicts = [claim.shared.split(" (")[0] for claim in claims]
    assert verdicts == ["not shown", "not shown", "holds", "reversed"]


def verdicts(gap_of):
    """On made-up runs, whose gap in per cent is 10 plus `gap_of(variant's name, shape)`."""
    cells = {(shape, v) for each in EXPERIMENTS for shape in each.shapes for v in each.variants}
    runs = []
    for shape, variant in cells:
        for instance in range(10):
            noise = random.Random(f"{shape} {variant.name} {instance // 2}").random() / 10
            gap = 10 + gap_of(variant.name, shape) + noise * (-1) ** instance
            result = SimpleNamespace(objective=100 - gap, seed=0)
            runs.append(Run(shape, variant, instance, 100.0, result))
    claims = judge(cells_of(runs))
    return [claim.shared.split(" (")[0] for claim in claims], [c.tuned for c in claims[:-1]]


def test_a_claim_is_not_shown_by_noise():
    shared, tuned = verdicts(lambda name, shape: 0)
    assert shared == [*["not shown"] * 6, "not contradicted"]
    assert all(verdict.startswith("not shown") for verdict in tuned)


@pytest.mark.parametrize(("sign", "verdict"), [(1, "holds"), (-1, "reversed")])
def test_each_claim_holds_or_is_reversed_as_the_runs_say(sign, verdict):
    plain, _, kaca = (variant.name for variant in SHARED)

    def gap_of(name, shape):
        is_kaca = name == kaca or " = " in name
        return sign * (2 + (shape == LARGE) + (shape.cap == 3) if name == plain else -is_kaca)

    shared, tuned = verdicts(gap_of)
    assert shared == [*[verdict] * 6, "not contradicted"]
    assert all(each.startswith("not shown") for each in tuned)


def test_a_better_parameter_is_named_and_the_strongest_rival_counts():
    gaps = {"rho = 0.1": -1, "rho = 0.5": 1, "vns": -2, "tabu-ga": 5, TUNED[-1].name: -3}
    shared, tuned = verdicts(lambda name, shape: gaps.get(name, 0))
    assert shared[-2:] == ["reversed", "fails: rho = 0.1"]
    assert tuned[-1].startswith("holds (+1.00%")


def test_the_report_and_its_plots_are_worded(monkeypatch):
    def texts(figure):
        return " ".join(text.get_text() for text in figure.findobj(Text))

    monkeypatch.setattr("tourweave.study.plots._embedded", texts)
    result = SimpleNamespace(objective=99.0, seed=0, seconds=0.1, history=[(1, 0.01, 99.0)])
    cells = {c for each in EXPERIMENTS for c in product(each.shapes, each.variants)}
    cells = cells_of(Run(*cell, instance, 100.0, result) for cell in cells for instance in (0, 1))
    with speaking(MARKED):
        page = as_page(cells, EXPERIMENTS, judge(cells), "").decode()
    page = re.sub(
        r"(?s)<style>.*</style>|Li et al.*2022|<img src=| alt=|<(?!img)[a-z/!][^>]*>", " ", page
    )
    names = " ".join(variant.name for _, variant in cells if not isinstance(variant.name, Message))
    assert set(re.findall("[A-Za-z]{2,}", unmarked(page))) <= {"KACA", *re.findall("[a-z]+", names)}
