"""The `fishrp` program."""

import gc
import io
import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

import click

from fishrp import __version__
from fishrp.analyses import COMMANDS, declaration
from fishrp.cli import analyses, batches, stock_files
from fishrp.cli.shared import example, show_errors
from fishrp.errors import FishrpError, unexpected
from fishrp.options import Question
from fishrp.process import tune_process

_FIRST_STEPS = ("init", "brp", "sensitivity")


class _ByQuestion(click.Group):
    def format_commands(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        questions = {name: declaration(name).question for name in COMMANDS}
        questions |= {command.name or "": Question.MANY for command in batches.COMMANDS}
        questions |= {command.name or "": Question.FILES for command in stock_files.COMMANDS}
        sections = {"New here? Start with these three.": list(_FIRST_STEPS)}
        for question in Question:
            sections[question.value] = [name for name in questions if questions[name] is question]
        widest = max(len(name) for name in questions)
        for heading, names in sections.items():
            formatter.write_paragraph()
            formatter.write_text(heading)
            with formatter.indentation():
                formatter.write_dl(
                    [(name.ljust(widest), self.commands[name].get_short_help_str(200)) for name in names]
                )


@click.group(
    cls=_ByQuestion,
    commands=[*analyses.COMMANDS, *batches.COMMANDS, *stock_files.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog=example("fishrp brp cod", "fishrp init my-assessment/ -o stock.yaml", "fishrp brp stock.yaml"),
)
@click.version_option(__version__, prog_name="fishrp")
def fishrp() -> None:
    """Biological reference points for fish stocks, and how they depend on the biology assumed."""


def main() -> NoReturn:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # These end a run as Ctrl-C does. Windows has no SIGHUP, and under nohup it must stay ignored.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    code = _exit_code()
    # Python would otherwise search every object of pandas and matplotlib for garbage on its way out.
    gc.freeze()
    sys.exit(code)


def _exit_code() -> int:
    try:
        return fishrp.main(prog_name="fishrp", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        with suppress(OSError):  # after SIGHUP the terminal is gone
            click.echo("Stopped. Finished results are kept, and the next run carries on from them.", err=True)
        return 1
    except Exception as error:
        if os.environ.get("FISHRP_DEBUG") and not isinstance(error, FishrpError):
            raise
        return show_errors([error if isinstance(error, FishrpError) else FishrpError(unexpected(error))])
