"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest
from running import run, write

import tourweave

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples_in(page):
    return re.findall(
        r"^```(sh|output|python|toml|json|csv \S+)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    )


@pytest.mark.parametrize("page", [*filter(examples_in, PAGES)], ids=lambda page: page.name)
def test_the_examples_run_in_order(page, here):
    for language, text in examples_in(page):
        if language == "sh":
            for line in text.splitlines():
                result = run(*shlex.split(line)[1:])
                assert result.exit_code == 0, line
        elif language == "output":
            shown = [line.split() for line in result.output.splitlines()]
            assert [line for line in text.splitlines() if line.split() not in shown] == []
        elif language.startswith("csv"):
            write(language.split()[1], text)
        elif language == "python":
            exec(text, {})
        elif language == "toml":
            assert tourweave.read_settings(write("example.toml", text)) != tourweave.Settings()
        else:
            read = tourweave.read_plan if '"format"' in text else tourweave.read_candidates
            read(write("example.json", text))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_every_public_name_and_setting_is_described():
    library, settings = (
        (ROOT / "docs" / name).read_text("utf-8") for name in ("library.md", "settings.md")
    )
    assert [name for name in tourweave.__all__ if f"`{name}" not in library] == []
    assert [name for name in tourweave.Settings.model_fields if f"`{name}`" not in settings] == []
