"""The list of commands, and how their errors become exit statuses."""

import functools
from collections.abc import Callable
from typing import Annotated, Any

import typer

from tourweave.cli import asking, planning, research, serving
from tourweave.cli.exits import Exit
from tourweave.cli.flags import with_help
from tourweave.cli.text import shown
from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError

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
@with_help(
    tr("Split tourists into groups and put each group on a route, with a proved gap."),
    tr("Start with `tourweave demo`, or with `tourweave serve` to work in the browser."),
)
def _tourweave(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help=shown(tr("Show the version.")))
    ] = False,
) -> None:
    pass


def _add(command: Callable[..., Exit]) -> None:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            status = command(**arguments)
        except (InputError, MemoryError) as error:
            from tourweave.cli.failures import report_problems

            too_large = msg("input.out-of-memory", "There is not enough memory for this input.")
            report_problems(error.problems if isinstance(error, InputError) else [too_large])
            status = Exit.BAD_INPUT
        except EOFError as error:  # The parser would take it for Ctrl-D, and say only "Aborted!".
            raise RuntimeError("A file ended early") from error
        except KeyboardInterrupt:
            typer.echo("\n" + shown(tr("Interrupted.")), err=True)
            status = Exit.INTERRUPTED
        raise typer.Exit(status)

    app.command()(run)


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
