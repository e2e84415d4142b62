"""The flags that several commands share.

Help is worded when a command is defined, so the language must be chosen before that import.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Argument, Option

from tourweave.cli.exits import Exit
from tourweave.cli.text import shown
from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError

_Command = TypeVar("_Command")


def with_help(*paragraphs: str) -> Callable[[_Command], _Command]:
    """Give a command its help. Typer reads that from the docstring, which cannot be a message."""

    def describe(command: _Command) -> _Command:
        command.__doc__ = "\n\n".join(map(shown, paragraphs))
        return command

    return describe


def argument(text: str, metavar: str | None = None) -> Any:
    return Argument(help=shown(text), metavar=metavar, show_default=False)


def option(text: str, metavar: str | None = None, *names: str, **settings: Any) -> Any:
    settings.setdefault("show_default", False)
    return Option(*names, help=shown(text), metavar=metavar, **settings)


def switch(name: str, text: str) -> Any:
    """A flag that can also turn off what a settings file turned on."""
    return option(text, None, f"--{name}/--no-{name}")


Seed = Annotated[
    int, option(tr("The same seed gives the same result, unless time is limited."), "N")
]
TimeLimit = Annotated[
    float | None, option(tr("Search for this long, or until a proof."), "SECONDS")
]
Threads = Annotated[int | None, option(tr("Use this many cores. [default: all]"), "N")]
Scheduler = Annotated[str | None, option(tr("Run on this Dask scheduler's workers."), "ADDRESS")]
Solver = Annotated[
    str,
    option(
        tr(
            "auto (the default), exact, aco, bf-aco, kaca, kaca-plus, "
            "greedy-ga, tabu-ga, hybrid-ga or vns."
        ),
        "NAME",
    ),
]
Parameters = Annotated[
    list[str] | None,
    option(tr("Set one of the solver's parameters: alpha=0.5."), "NAME=VALUE", "--set"),
]
Outputs = Annotated[
    list[Path] | None,
    option(
        tr("Write the plan as .xlsx, .html, .csv or .json. May be repeated."), "FILE", "--out", "-o"
    ),
]

Manifests = Annotated[
    list[Path] | None,
    option(tr("Write .xlsx or .html for guides: the manifests, and nothing else."), "FILE"),
]
ManifestColumns = Annotated[
    list[str] | None,
    option(
        tr(
            "Show these columns on the manifests, in place of the usual ones. "
            "A column of the routes is routes.HEADER."
        ),
        "HEADER",
    ),
]


@dataclasses.dataclass(frozen=True)
class RosterFlags:
    """How the tables are read, and what counts in a plan."""

    guides: Annotated[
        Path | None, option(tr("The guides' table. Each group then needs one."), "FILE")
    ] = None
    resources: Annotated[
        Path | None, option(tr("The table of vehicles, equipment and sites' caps."), "FILE")
    ] = None
    stops: Annotated[Path | None, option(tr("The table of routes' stops at sites."), "FILE")] = None
    settings: Annotated[
        Path | None, option(tr("A TOML file of settings. Flags override it."), "FILE")
    ] = None
    column: Annotated[
        list[str] | None,
        option(
            tr('Name a column: budget="Max spend", routes.price=Cost, or date= for none.'),
            "FIELD=HEADER",
        ),
    ] = None
    answer: Annotated[
        list[str] | None,
        option(
            tr("Settle a doubt, correct a cell or set a row aside, as the message says."),
            "DOUBT=ANSWER",
        ),
    ] = None
    sheet: Annotated[
        list[str] | None, option(tr("Name a workbook's sheet: tourists=July."), "TABLE=NAME")
    ] = None
    max_groups: Annotated[int | None, option(tr("Most groups on a route, where blank."), "N")] = (
        None
    )
    max_size: Annotated[int | None, option(tr("Most people in a group, where blank."), "N")] = None
    min_size: Annotated[int | None, option(tr("Fewest people in a group, where blank."), "N")] = (
        None
    )
    group_penalty: Annotated[
        float | None, option(tr("Points lost for each group run, where blank."), "POINTS")
    ] = None
    only_chosen: Annotated[
        bool | None, switch("only-chosen", tr("Keep people who listed routes off all others."))
    ] = None
    weight: Annotated[
        list[str] | None,
        option(tr("Weigh time, cost, age or choice. Each is 1 by default."), "FIT=NUMBER"),
    ] = None
    age_span: Annotated[
        float | None, option(tr("The age difference that scores 0. [default: 20]"), "YEARS")
    ] = None
    hard_budget: Annotated[bool | None, switch("hard-budget", tr("Never go over a budget."))] = None
    hard_hours: Annotated[
        bool | None, switch("hard-hours", tr("Never go over the hours wanted."))
    ] = None
    date_order: Annotated[
        str | None, option(tr("Whether 03/04/2027 has the day or the month first."), "dmy|mdy")
    ] = None
    decimal_mark: Annotated[
        str | None, option(tr("Settles whether 1.200 is 1.2 or 1200."), ".|,")
    ] = None
    encoding: Annotated[
        str | None, option(tr("The code page of files that are not Unicode."), "NAME")
    ] = None
    rate: Annotated[
        list[str] | None, option(tr("What a currency is worth in the common one."), "EUR=1.1")
    ] = None
    cancelled: Annotated[
        list[str] | None, option(tr("Your own status for a cancelled booking."), "WORD")
    ] = None
    repeated_routes: Annotated[
        str | None,
        option(tr("Keep the first row of a repeated route, or all of them."), "first|all"),
    ] = None

    @property
    def tables(self) -> tuple[Path | None, ...]:
        return self.guides, self.resources, self.stops

    @property
    def files(self) -> tuple[Path | None, ...]:
        return *self.tables, self.settings

    def changes(self) -> dict[str, Any]:
        """The settings that these flags set."""
        tables = {
            "columns": pairs("--column", self.column),
            "answers": pairs("--answer", self.answer),
            "sheets": pairs("--sheet", self.sheet),
            "weights": numbered_pairs("--weight", self.weight),
            "exchange_rates": numbered_pairs("--rate", self.rate),
        }
        files = "guides", "resources", "stops", "settings"
        others = *files, "column", "answer", "sheet", "weight", "rate"
        plain = {name: value for name, value in vars(self).items() if name not in others}
        return {name: v for name, v in (plain | tables).items() if v not in (None, {}, [])}


def pairs(flag: str, given: Sequence[str] | None) -> dict[str, str]:
    """The values of a repeated NAME=VALUE flag. Raises InputError for any that is not a pair."""
    problems = [
        msg(
            "flag.not-a-pair",
            '{flag} takes NAME=VALUE, and "{text}" has no "=".',
            flag=flag,
            text=text,
        )
        for text in given or ()
        if "=" not in text
    ]
    if problems:
        raise InputError(*problems)
    return {name.strip(): value for name, value in (text.split("=", 1) for text in given or ())}


def numbered_pairs(flag: str, given: Sequence[str] | None) -> dict[str, float]:
    numbers = {}
    for name, text in pairs(flag, given).items():
        try:
            numbers[name] = float({"true": "1", "false": "0"}.get(text.lower(), text))
        except ValueError:
            problem = msg(
                "flag.not-a-number",
                '{flag} {name}: "{text}" is not a number.',
                flag=flag,
                name=name,
                text=text,
            )
            raise InputError(problem) from None
    return numbers


def with_roster_flags(command: Callable[..., Exit]) -> Callable[..., Exit]:
    """Show typer the fields of `RosterFlags` in place of the command's `flags` parameter."""
    shared = inspect.signature(RosterFlags).parameters
    own = [each for name, each in inspect.signature(command).parameters.items() if name != "flags"]

    @functools.wraps(command)
    def gather(**arguments: Any) -> Exit:
        flags = RosterFlags(**{name: arguments.pop(name) for name in shared})
        return command(flags=flags, **arguments)

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*own, *shared.values())]
    gather.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gather.__annotations__ = {each.name: each.annotation for each in parameters}
    return gather
