"""The `fishrp` program."""

import io
import os
import signal
import sys
from typing import NoReturn

import click

from fishrp import __version__
from fishrp.cli import analyses, batches, stock_files
from fishrp.cli.shared import example, show_errors
from fishrp.errors import FishrpError, unexpected


class _InOrder(click.Group):
    def list_commands(self, context: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrder,
    commands=[*analyses.COMMANDS, *batches.COMMANDS, *stock_files.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog=example("fishrp brp cod", "fishrp init my-assessment/ -o stock.yaml && fishrp brp stock.yaml"),
)
@click.version_option(__version__, prog_name="fishrp")
def fishrp() -> None:
    """Biological reference points for fish stocks, and how they depend on the biology assumed."""


def main() -> NoReturn:
    # Arrays here are small: BLAS threads would only compete with joblib's workers, and could change last digits.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(_exit_code())


def _exit_code() -> int:
    try:
        return fishrp.main(prog_name="fishrp", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        click.echo("Stopped. Finished results are kept, and the next run carries on from them.", err=True)
        return 1
    except Exception as error:
        if os.environ.get("FISHRP_DEBUG") and not isinstance(error, FishrpError):
            raise
        return show_errors([error if isinstance(error, FishrpError) else FishrpError(unexpected(error))])
