"""Every word on the terminal comes from the catalogue, and each input is opened once."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from marked import MARKED, unmarked
from running import run, write

from tourweave.messages.catalogue import speaking

FILES = "т.csv м.csv"
HELP = """
import runpy, sys, typer
from tourweave.messages.catalogue import speaking
with speaking(runpy.run_path(sys.argv[1])["MARKED"]):
    from tourweave.cli.commands import app
group = typer.main.get_command(app)
for command in (group, *group.commands.values()):
    for each in (command, *command.params):
        print(ascii(each.help[0] + each.help[-1]))
"""


@pytest.fixture
def planned(here):
    """Users' data is in Cyrillic, so that any Latin word that is left must be ours."""
    write("т.csv", "id,age,choices,with,count\nа,30,Лес,б,1\nб,60,Лес,,1\nв,35,Лес,,9\n")
    write("м.csv", "route,max_groups,max_size\nЛес,1,2\nМоре,1,2\n")
    run("plan", *FILES.split(), "--out", "п.json")


@pytest.mark.parametrize(
    "command",
    [
        f"plan {FILES} --out н.html --previous п.json --max-size 1",
        f"plan {FILES} --out т.csv --out н.ххх",
        f"plan {FILES} --solver kaca --set rho=2 --set я=1",
        f"check {FILES} п.json",
        f"explain {FILES} п.json а",
        f"advise {FILES} п.json",
        "template",
        "sample",
        "sample --tourists 1",
    ],
)
def test_a_command_is_worded(planned, command):
    with speaking(MARKED):
        output = run(*command.split()).output
    assert "⟦" in output
    assert set(re.findall("[A-Za-z]{2,}", unmarked(output))) <= {"csv"}


def test_solve_is_worded(here):
    run("sample")
    with speaking(MARKED):
        assert not unmarked(run("solve", "groups.json").output).strip()


def test_all_help_is_worded():
    marked = Path(__file__).parents[1] / "support" / "marked.py"
    ends = subprocess.check_output([sys.executable, "-c", HELP, marked], text=True)
    assert set(ends.split()) == {ascii("⟦⟧")}


@pytest.mark.parametrize("command", [f"check {FILES} п.json", f"plan {FILES} --previous п.json"])
def test_each_input_is_opened_once(planned, monkeypatch, command):
    opened, real = Counter(), Path.open

    def counting(path, *arguments, **options):
        opened[path.name] += 1
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", counting)
    run(*command.split())
    assert [opened[name] for name in ("т.csv", "м.csv", "п.json")] == [1, 1, 1]
