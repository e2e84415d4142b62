"""The flags that several commands share.

Help is worded when a command is defined, so the language must be chosen before that import.
"""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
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


# Each flag's type and help. A flag that has no special place in `RosterFlags` sets the setting of
# the same name.
_ROSTER_FLAGS: dict[str, tuple[Any, Any]] = {
    "guides": (Path, option(tr("The guides' table. Each group then needs one."), "FILE")),
    "resources": (Path, option(tr("The table of vehicles, equipment and sites' caps."), "FILE")),
    "stops": (Path, option(tr("The table of routes' stops at sites."), "FILE")),
    "settings": (Path, option(tr("A TOML file of settings. Flags override it."), "FILE")),
    "column": (
        list[str],
        option(
            tr('Name a column: budget="Max spend", routes.price=Cost, or date= for none.'),
            "FIELD=HEADER",
        ),
    ),
    "answer": (
        list[str],
        option(
            tr("Settle a doubt, correct a cell or set a row aside, as the message says."),
            "DOUBT=ANSWER",
        ),
    ),
    "sheet": (list[str], option(tr("Name a workbook's sheet: tourists=July."), "TABLE=NAME")),
    "max_groups": (int, option(tr("Most groups on a route, where blank."), "N")),
    "max_size": (int, option(tr("Most people in a group, where blank."), "N")),
    "min_size": (int, option(tr("Fewest people in a group, where blank."), "N")),
    "group_penalty": (float, option(tr("Points lost for each group run, where blank."), "POINTS")),
    "only_chosen": (
        bool,
        switch("only-chosen", tr("Keep people who listed routes off all others.")),
    ),
    "weight": (
        list[str],
        option(tr("Weigh time, cost, age or choice. Each is 1 by default."), "FIT=NUMBER"),
    ),
    "age_span": (float, option(tr("The age difference that scores 0. [default: 20]"), "YEARS")),
    "hard_budget": (bool, switch("hard-budget", tr("Never go over a budget."))),
    "hard_hours": (bool, switch("hard-hours", tr("Never go over the hours wanted."))),
    "date_order": (
        str,
        option(tr("Whether 03/04/2027 has the day or the month first."), "dmy|mdy"),
    ),
    "decimal_mark": (str, option(tr("Settles whether 1.200 is 1.2 or 1200."), ".|,")),
    "encoding": (str, option(tr("The code page of files that are not Unicode."), "NAME")),
    "rate": (list[str], option(tr("What a currency is worth in the common one."), "EUR=1.1")),
    "cancelled": (list[str], option(tr("Your own status for a cancelled booking."), "WORD")),
    "repeated_routes": (
        str,
        option(tr("Keep the first row of a repeated route, or all of them."), "first|all"),
    ),
}


class RosterFlags:
    """The flags for how the tables are read and what counts in a plan. Unset flags are None."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = dict(values)
        self.tables = tuple(map(self._values.pop, ("guides", "resources", "stops")))
        self.settings: Path | None = self._values.pop("settings")
        self.files = *self.tables, self.settings

    def changes(self) -> dict[str, Any]:
        """The settings that these flags set. Raises InputError for a malformed NAME=VALUE."""
        values = dict(self._values)
        values["columns"] = pairs("--column", values.pop("column"))
        values["answers"] = pairs("--answer", values.pop("answer"))
        values["sheets"] = pairs("--sheet", values.pop("sheet"))
        values["weights"] = numbered_pairs("--weight", values.pop("weight"))
        values["exchange_rates"] = numbered_pairs("--rate", values.pop("rate"))
        return {name: value for name, value in values.items() if value not in (None, {}, [])}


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
    """Show typer all the roster's flags in place of the command's `flags` parameter."""

    @functools.wraps(command)
    def gather(**arguments: Any) -> Exit:
        flags = RosterFlags({name: arguments.pop(name) for name in _ROSTER_FLAGS})
        return command(flags=flags, **arguments)

    own, named = inspect.signature(command).parameters, inspect.Parameter.KEYWORD_ONLY
    parameters = [each.replace(kind=named) for name, each in own.items() if name != "flags"]
    parameters += [
        inspect.Parameter(name, named, default=None, annotation=Annotated[kind | None, flag])
        for name, (kind, flag) in _ROSTER_FLAGS.items()
    ]
    gather.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gather.__annotations__ = {each.name: each.annotation for each in parameters}
    return gather
