"""Writes the tables of docs/commands.md from the commands' own declarations: `python -m tests.cli.reference`."""

import re
from pathlib import Path

import click

from fishrp.analyses import COMMANDS, declaration
from fishrp.cli.main import fishrp as program
from fishrp.cli.shared import REPORT, RUNNING, SEED, SET
from fishrp.options import CommandOptions

DOCS = Path(__file__).parents[2] / "docs"
PAGE = DOCS / "commands.md"
MARK = "<!-- The rest of this page is written by `python -m tests.cli.reference`. -->\n"
COMMON = [*RUNNING, SET, SEED, REPORT]
PAGES = {"init": "formats.md", "check": "formats.md", "run": "batches.md", "reproduce": "validation.md"}


def page():
    """The page as it should be. An option that an earlier command has too is described there only."""
    text = PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK
    text += "\n## Options of every analysis\n\n" + table(map(click_row, COMMON))
    described_under = {}
    for name in [*COMMANDS, *(name for name in program.commands if name not in COMMANDS)]:
        text += "\n" + section(name, described_under)
    return text


def section(name, described_under):
    command = program.commands[name]
    manual = PAGES.get(name, f"methods/{name}.md")
    title = f"[`{name}`]({manual})" if (DOCS / manual).exists() else f"`{name}`"
    options = [option for option in command.params if isinstance(option, click.Option) and not option.hidden]
    borrowed = {}
    if name in COMMANDS:
        sentences = [f"`fishrp {name} STOCK...`: {command.short_help}"]
        declared = declaration(name).options.declared()
        rows = [declared_row(option) for field, option in declared.items() if field not in CommandOptions.declared()]
    else:
        usage = " ".join([name, *command.collect_usage_pieces(click.Context(command))[1:]])
        sentences = [f"`fishrp {usage}`: {' '.join(command.help.split())}"]
        rows = [click_row(option) for option in options if option not in COMMON]
        borrowed["every analysis"] = [f"`{option.opts[-1]}`" for option in options if option in COMMON]
    own = []
    for row in rows:
        first = described_under.setdefault(row, name)
        if first == name:
            own.append(row)
        else:
            borrowed.setdefault(f"`{first}`", []).append(f"`{re.search(r'--[a-z0-9-]+', row[0])[0]}`")
    sentences += [f"It takes {listed(flags)}, as {whose} does." for whose, flags in borrowed.items() if flags]
    return f"## {title}\n\n" + "\n".join(sentences) + "\n" + (f"\n{table(own)}" if own else "")


def listed(words):
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def declared_row(option):
    return row_of(f"{option.flag} {option.metavar}", option.repeats, option.help, option.shown_default)


def click_row(option):
    meaning, _, default = option.help.removesuffix(" Repeats.").partition("  [default: ")
    default = str(option.default) if option.show_default else default.removesuffix("]")
    return row_of(f"{', '.join(option.opts)} {option.metavar or ''}", option.multiple, meaning, default)


def row_of(usage, repeats, meaning, default):
    return f"`{usage.strip()}`{' ⟳' if repeats else ''}", meaning, default


def table(rows):
    lines = [("Option", "Meaning", "Default"), ("---",) * 3, *rows]
    return "".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |\n" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
