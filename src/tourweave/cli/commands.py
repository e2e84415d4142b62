"""The commands, and what each exit status means."""

import functools
from collections.abc import Callable
from typing import Annotated, Any

import typer

from tourweave.cli import asking, planning, research, serving
from tourweave.cli.exits import Exit
from tourweave.model.errors import InputError, InputProblem, ProblemHeading

_FOR_A_COLUMN = ("date_order", "decimal_mark", "exchange_rates", "resources")
_MOST_PROBLEMS_SHOWN = 300

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"tourweave {version('tourweave')}")
        raise typer.Exit


@app.callback()
def _tourweave(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Split tourists into groups and put each group on a route, with a proved gap.

    Start with `tourweave demo`, or with `tourweave serve` to work in the browser.
    """


def _add(command: Callable[..., Exit]) -> None:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            status = command(**arguments)
        except InputError as error:
            _complain(error)
            status = Exit.BAD_INPUT
        except MemoryError:
            _complain(InputError("There is not enough memory for this input."))
            status = Exit.BAD_INPUT
        except EOFError as error:  # The parser would take it for Ctrl-D, and say only "Aborted!".
            raise RuntimeError("A file ended early") from error
        except KeyboardInterrupt:
            typer.echo("\nInterrupted.", err=True)
            status = Exit.INTERRUPTED
        raise typer.Exit(status)

    app.command()(run)


def _ways_on(problem: str) -> str:
    if (
        not (isinstance(problem, InputProblem) and problem.row_id)
        or problem.setting in _FOR_A_COLUMN
    ):
        return ""
    correct = f'\n    To correct it: --answer {problem.cell_id}="VALUE"' * bool(problem.cell_id)
    return f"{correct}\n    To set the row aside: --answer {problem.row_id}=set-aside"


def _complain(error: InputError) -> None:
    from tourweave.messages.phrases import printable

    problems = [printable(problem) + _ways_on(problem) for problem in error.problems]
    if len(problems) == 1:
        typer.echo(f"Error: {problems[0]}", err=True)
        return
    has_heading = isinstance(error.problems[0], ProblemHeading)
    heading = problems.pop(0) if has_heading else f"There are {len(problems):,} problems:"
    lines = [f"  - {problem}" for problem in problems[:_MOST_PROBLEMS_SHOWN]]
    rest = [f"  and {len(problems) - len(lines):,} more."] * (len(problems) > len(lines))
    typer.echo("\n".join((f"Error: {heading}", *lines, *rest)), err=True)


for _command in (
    planning.demo,
    serving.serve,
    planning.plan,
    asking.check,
    asking.explain,
    asking.advise,
    planning.template,
    research.solve,
    research.study,
    research.sample,
):
    _add(_command)
