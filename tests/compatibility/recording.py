"""What a program can rely on, in a form that can be frozen at a release and compared later."""

import csv
import json
from pathlib import Path

import click

from fishrp.cli.main import fishrp as program
from tests.helpers import cli

RUNS = {
    "spr": "spr by-length.yaml --percent 25 --at-f 0.3 --f-grid 0:1:0.1",
    "fit-sr": "fit-sr series.yaml --model ricker --model shepherd --ar1 --draws 5",
    "brp": "brp by-age.yaml --index SSB --index viable_eggs --draws 20 --report",
    "brp given": "brp by-length.yaml --no-figures",
    "brp bayes": "brp by-age.yaml --index TLE --model ricker --uncertainty bayes --draws 50 --no-figures",
    "advice": "advice by-age.yaml --index SSB --draws 100",
    "indices": "indices by-age.yaml --index TEP --index H",
    "simulate": "simulate by-age.yaml --scenario yearly --draws 3 --calibrate",
    "rm": "rm series.yaml --draws 20",
    "rm of two": "rm series.yaml by-age.yaml --draws 20 --paper --no-figures",
    "ltre": "ltre series.yaml --inputs later --draws 20",
    "run": "run config.yaml --no-figures",
}


def options_of(command_name):
    """Each flag, with whether it takes a value and whether it repeats."""
    context = click.Context(program)
    command = program.get_command(context, command_name)
    options = [one for one in command.get_params(context) if isinstance(one, click.Option)]
    return {flag: kind_of(option) for option in options for flag in option.opts}


def kind_of(option):
    if option.is_flag:
        return "switch"
    return "values" if option.multiple else "value"


def default_options(command_name):
    """The options that a run with none given records in its manifest."""
    stock = {"ltre": "series.yaml", "simulate": "cod"}.get(command_name, "by-age.yaml")
    one_index = ["--index", "SSB"] if command_name in ("advice", "brp", "fit-sr") else []
    assert cli(command_name, stock, *one_index, "--no-figures", "-j", 1, "-o", "defaults").code == 0
    return json.loads(next(Path("defaults").glob(f"*/{command_name}/manifest.json")).read_text())["options"]


def outputs_of(line):
    """The files that a command line writes, with the columns or keys of each, and its summaries' values."""
    ran = cli(*line.split(), "-j", 1, "-o", "out")
    assert ran.code == 0, ran.err
    files, values = {}, {}
    for path in sorted(Path("out").rglob("[!.]*.*")):
        name = path.relative_to("out").as_posix()
        if "--" in name and "=" in name and path.name != "summary.csv":
            continue  # a variant has the files of its base
        files[name] = ""
        if path.suffix == ".json":
            files[name] = ",".join(json.loads(path.read_text(encoding="utf-8")))
        if path.suffix == ".csv":
            files[name] = path.read_text(encoding="utf-8").splitlines()[0]
        if path.name == "summary.csv" and ("_all" in name) == (line.startswith("run")):
            for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
                case = "|".join(row[key] for key in ("stock", "scenario", "index", "model"))
                values.setdefault(case, {})[row["quantity"]] = rounded(row["value"])
    return {"files": files, "values": values}


def rounded(cell):
    # Release 0.1.0 put an apostrophe before the negative numbers of a combined table.
    digits = cell.lstrip("'")
    return float(f"{float(digits):.7g}") if digits else None
