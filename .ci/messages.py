"""Write the catalogue of messages from the source, or with --check say whether it is stale.

Both also list the sentences that bypass the catalogue, and any code that has two templates.
"""

import ast
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

PACKAGE = Path(__file__).parent.parent / "src" / "tourweave"
TEMPLATE_FILE = PACKAGE / "messages" / "locale" / "tourweave.pot"
KEYWORDS = {"tr": (1,), "trn": (1, 2), "msg": ((1, "c"), 2), "msgn": ((1, "c"), 2, 3)}
METHODS = {".py": "python", ".js": "javascript", ".html": "jinja2.ext:babel_extract"}
OPTIONS = {"parse_template_string": True, "silent": "false"}
# The text given to these is for developers: logs, faults of the program, SQL and patterns.
NOT_FOR_USERS = {
    "debug",
    "info",
    "RuntimeError",
    "AssertionError",
    "AttributeError",
    "execute",
    "compile",
}
EXEMPTION = "# not a message"
SENTENCE = re.compile(r"(?<![\w-])[A-Za-z]+,? [a-z]{2,}\b(?![_(=])")


def sources() -> list[Path]:
    files = (path for path in PACKAGE.rglob("*") if path.suffix in METHODS)
    return sorted(path for path in files if "vendor" not in path.parts)


def catalogue(paths: list[Path]) -> Catalog:
    catalog = Catalog(project="Tourweave", fuzzy=False)
    for path in paths:
        found = extract_from_file(METHODS[path.suffix], path, KEYWORDS, ["Translators:"], OPTIONS)
        for _, template, comments, code in found:
            # Line numbers are left out, or every edit would make the catalogue stale.
            place = path.relative_to(PACKAGE).as_posix(), None
            catalog.add(template, locations=[place], auto_comments=comments, context=code)
    return catalog


def as_text(catalog: Catalog) -> bytes:
    file = io.BytesIO()
    write_po(file, catalog, width=0, omit_header=True, sort_by_file=True, include_lineno=False)
    return b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n' + file.getvalue()


def clashes(catalog: Catalog) -> Iterator[str]:
    templates: dict[str, object] = {}
    for entry in catalog:
        if entry.context and templates.setdefault(entry.context, entry.id) != entry.id:
            yield f"{entry.locations[0][0]}: the code {entry.context} has two templates"


def bypasses(path: Path, catalog: Catalog) -> Iterator[str]:
    """Prose outside a message, and messages that the extraction could not see.

    A statement whose first line has the comment `# not a message` is passed over.
    """
    lines = path.read_text(encoding="utf-8").splitlines()
    pending: list[ast.AST] = [ast.parse("\n".join(lines))]
    while pending:
        node = pending.pop()
        children = list(ast.iter_child_nodes(node))
        place = f"{path.relative_to(PACKAGE)}:{getattr(node, 'lineno', 0)}"
        if isinstance(node, ast.stmt | ast.expr) and EXEMPTION in lines[node.lineno - 1]:
            continue
        match node:
            case ast.Expr(value=ast.Constant()) | ast.Assert():
                continue
            case ast.Subscript(value=ast.Name(id="Literal")):
                continue
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
                if name in NOT_FOR_USERS:
                    continue
                if name in KEYWORDS:
                    texts = [getattr(each, "value", None) for each in node.args]
                    code, template = texts[:2] if name.startswith("msg") else (None, texts[0])
                    if not isinstance(template, str) or catalog.get(template, code) is None:
                        yield f"{place}: this template could not be extracted"
                    children = [*node.args[len(KEYWORDS[name]) :], *node.keywords]
            case ast.Constant(value=str(text)) if SENTENCE.search(text):
                yield f"{place}: {text[:60]!r} is not in a message"
        pending += children


def main() -> int:
    paths = sources()
    catalog = catalogue(paths)
    faults = list(clashes(catalog))
    faults += sorted(f for path in paths if path.suffix == ".py" for f in bypasses(path, catalog))
    if "--check" not in sys.argv:
        TEMPLATE_FILE.write_bytes(as_text(catalog))
    elif TEMPLATE_FILE.read_bytes() != as_text(catalog):
        faults.append("The catalogue is stale. Run: make messages")
    print(*faults, f"The catalogue has {len(catalog)} messages.", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
