"""Check the structure of the board's scripts, and write the API's schema for their type check."""

import graphlib
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from babel.messages.extract import extract_from_file
from messages import KEYWORDS, OPTIONS

from tourweave.web.app import create_app

ROOT = Path(__file__).resolve().parent.parent
STATIC = ROOT / "src" / "tourweave" / "web" / "static"
PREACT = ROOT / ".venv" / "page" / "node_modules" / "preact"
SCHEMA_FILE = ROOT / "build" / "page" / "openapi.json"
# A script may import from its own layer and from those before it.
LAYERS = ["vendor", "lib", "state", "widgets", "workflows", "views", "start.js", "main.js"]
VENDORED = {"preact.js": "dist/preact.mjs", "preact.LICENSE": "LICENSE"}

COMMENT = re.compile(r"/\*.*?\*/|^\s*//[^\n]*", re.DOTALL | re.MULTILINE)
IMPORT = re.compile(r'\b(?:from |import |import\()"([^"]+\.js)"')
TRANSLATION = re.compile(r"(?<!function )\btrn?\(")


def code_of(script: Path) -> str:
    return COMMENT.sub("", (STATIC / script).read_text(encoding="utf-8"))


def imports_of(script: Path) -> list[Path]:
    targets = (STATIC / script.parent / name for name in IMPORT.findall(code_of(script)))
    return [target.resolve().relative_to(STATIC) for target in targets]


def import_faults(scripts: list[Path]) -> Iterator[str]:
    graph = {script: imports_of(script) for script in scripts}
    for script, targets in graph.items():
        if script.parts[0] not in LAYERS:
            yield f"{script}: it is in none of the layers {LAYERS}"
            continue
        higher = LAYERS[LAYERS.index(script.parts[0]) + 1 :]
        yield from (f"{script}: {t} is in a higher layer" for t in targets if t.parts[0] in higher)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield "Circular import: " + " -> ".join(map(str, reversed(error.args[1])))


def extraction_faults(script: Path) -> Iterator[str]:
    """Babel silently skips a template that is not a literal, and a call within another call."""
    calls = len(TRANSLATION.findall(code_of(script)))
    found = len(extract_from_file("javascript", STATIC / script, KEYWORDS, (), OPTIONS))
    if found != calls:
        yield f"{script}: of {calls} calls of tr and trn, the catalogue gets {found}"
    if re.search(r'(?<!function )\btrn?\((?!\s*["\'])', code_of(script)):
        yield f"{script}: a template is not a plain string literal"


def vendor_faults() -> Iterator[str]:
    for ours, theirs in VENDORED.items():
        if (STATIC / "vendor" / ours).read_bytes() != (PREACT / theirs).read_bytes():
            yield f"vendor/{ours}: it differs from {PREACT / theirs}"


def write_schema() -> None:
    SCHEMA_FILE.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        SCHEMA_FILE.write_text(json.dumps(create_app(Path(folder)).openapi()), encoding="utf-8")


def main() -> int:
    scripts = sorted(path.relative_to(STATIC) for path in STATIC.rglob("*.js"))
    ours = [script for script in scripts if script.parts[0] != "vendor"]
    faults = [*import_faults(ours), *vendor_faults()]
    faults += (fault for script in ours for fault in extraction_faults(script))
    for fault in faults:
        print(fault)
    write_schema()
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
