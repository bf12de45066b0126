"""Stocks to test with, and ways to run fishrp on them."""

import contextlib
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import yaml

import fishrp
from fishrp.cli.main import _exit_code

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT.parent / "shared" / "reference"
PEER_STOCKS = ("ple4", "cod-ns", "cod-eb", "cod-is", "sai-ns", "sol-ka", "sol-ns", "her-ns", "pil-ib", "had-ns")
PROGRAM = [sys.executable, "-m", "fishrp"]

# Small enough to work out by hand.
STOCK_T = {
    "format": 1,
    "units": {"numbers": "thousands", "weight": "kg", "biomass": "tonnes"},
    "ages": {"first": 1, "last": 3, "plus_group": True, "fbar": [1, 3]},
    "at_age": {"f": 0.3, "m": 0.2, "stock_weight": [1, 2, 3], "maturity": [0, 1, 1]},
}


def reference(*parts):
    path = REFERENCE.joinpath(*parts)
    if not path.exists():
        pytest.skip("the R peers' reference files are not beside this checkout")
    return path


def peer_stock(name):
    return reference("stocks", name, f"{name}.yaml")


def peer_results(name, file="expected"):
    return json.loads(reference("stocks", name, f"{file}.json").read_text())


def write_stock(name="t", base=STOCK_T, **sections):
    """Each section given is merged into the base's, and None removes a key."""
    data = dict(base)
    for key, value in sections.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    path = Path(f"{name}.yaml")
    path.write_text(yaml.safe_dump(data, sort_keys=False))
    return path


def write_series(ssb, recruits, first_year=2000, name="sr.csv", **section):
    """Gives the stock_recruit section that names the series."""
    years = first_year + np.arange(len(ssb))
    pd.DataFrame({"year": years, "ssb": ssb, "recruits": recruits}).to_csv(name, index=False)
    return {"table": name, "recruits_by": "year_class"} | section


def assessment(years=range(1990, 2020), seed=1):
    """A made-up tidy table for ages 1 to 5+, in which cohorts add up."""
    rng, rows = np.random.default_rng(seed), []
    weight, maturity = np.array([0.2, 0.6, 1.1, 1.7, 2.4]), np.array([0, 0.3, 0.8, 1, 1])
    n = 1000 * np.exp(-0.5 * np.arange(5))
    for year in years:
        f = np.array([0.2, 0.7, 1, 1, 1]) * (0.5 + 0.3 * np.sin(year / 4))
        own = weight * np.exp(rng.normal(0, 0.05))
        rows += [(year, age + 1, n[age], f[age], 0.2, own[age], maturity[age]) for age in range(5)]
        ssb, left = n @ (own * maturity), n * np.exp(-f - 0.2)
        n = np.array([3 * ssb * np.exp(-ssb / 900 + rng.normal(0, 0.3)), *left[:3], left[3:].sum()])
    return pd.DataFrame(rows, columns=["year", "age", "n", "f", "m", "stock_weight", "maturity"]).round(4)


def ssb_of(table):
    return (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()


def cell(table, year, age):
    return (table["year"] == year) & (table["age"] == age)


def write_assessment(table=None, name="made", **sections):
    (assessment() if table is None else table).to_csv(f"{name}.csv", index=False)
    base = STOCK_T | {
        "ages": {"first": 1, "last": 5, "plus_group": True, "fbar": [2, 4]},
        "at_age": {"table": f"{name}.csv"},
    }
    return write_stock(name, base, **sections)


def analyse(command, stock, overrides=None, **options):
    return fishrp.analyse(command, fishrp.load_stock(stock, overrides), **options)


def refusal(command, stock, overrides=None, **options):
    with pytest.raises(fishrp.InputError) as caught:
        analyse(command, stock, overrides, **options)
    return str(caught.value)


def warnings(stock, overrides=None):
    return " ".join(analyse("spr", stock, overrides).notes.warnings)


def history(stock, overrides=None):
    return analyse("brp", stock, overrides, model="ricker", uncertainty="none").tables["history"].set_index("year")


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def cli(*arguments):
    """The real command line, without the cost of a new process."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["fishrp", *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        return Ran(_exit_code(), out.getvalue(), err.getvalue())


def program(*arguments, **how):
    """The command line in a process of its own."""
    done = subprocess.run([*PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=False, **how)
    return Ran(done.returncode, done.stdout, done.stderr)


def saved(folder):
    """A result folder's tables, as a `Result`."""
    tables = {path.stem: pd.read_csv(path) for path in Path(folder).glob("*.csv")}
    text = dict.fromkeys(("scenario", "index", "model", "unit", "note"), "")
    tables["summary"] = tables["summary"].astype(dict.fromkeys(text, object)).fillna(text)
    return fishrp.Result("", "", "", tables)


def contents(folder, pattern="[!.]*"):
    paths = Path(folder).rglob(pattern)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths if path.is_file()}
