"""Whatever was written against release 0.1.0, or by it, still works."""

import inspect
import json
import shutil
from pathlib import Path

import pytest

import fishrp
from tests.compatibility.recording import RUNS, default_options, options_of, outputs_of
from tests.compatibility.reproduce_files import missing_from_reproduce
from tests.helpers import cli, saved

FROZEN = Path(__file__).parent / "format_1"
OPTIONS = json.loads((FROZEN / "options.json").read_text(encoding="utf-8"))
OUTPUTS = json.loads((FROZEN / "outputs.json").read_text(encoding="utf-8"))

# Values that the release got wrong, by run. The tests of each command hold the right ones.
CORRECTED = {}


@pytest.fixture(autouse=True)
def with_released_inputs(in_empty_folder):
    shutil.copytree(FROZEN / "inputs", ".", dirs_exist_ok=True)


@pytest.mark.parametrize("command", OPTIONS["flags"])
def test_every_flag_is_still_taken_in_the_same_way(command):
    now = options_of(command)
    for flag, kind in OPTIONS["flags"][command].items():
        assert now.get(flag) in ({"value", "values"} if kind == "value" else {kind}), flag


@pytest.mark.parametrize("command", OPTIONS["defaults"])
def test_no_default_has_changed(command):
    released = OPTIONS["defaults"][command]
    now = default_options(command)
    assert {name: now[name] for name in released} == released


@pytest.mark.parametrize("run", RUNS)
def test_files_columns_and_values_are_kept(run):
    now, released = outputs_of(RUNS[run]), OUTPUTS[run]
    # `advice` projects in single precision, whose last digits differ between processors.
    tolerance = 2e-3 if run == "advice" else 1e-4
    for name, columns in released["files"].items():
        assert name in now["files"]
        assert set(columns.split(",")) <= set(now["files"][name].split(",")), name
        if name.endswith("summary.csv"):
            assert now["files"][name] == columns
    for case, values in released["values"].items():
        assert values.keys() <= now["values"][case].keys(), case
        for quantity in values.keys() - CORRECTED.get(run, set()):
            value, expected = now["values"][case][quantity], values[quantity]
            assert value == (None if expected is None else pytest.approx(expected, rel=tolerance)), (case, quantity)


def test_reproduce_keeps_its_files_and_columns():
    """One paper is run here. CI runs all five, and holds them against the same list."""
    assert cli("reproduce", "rochet-ltre", "-j", 1).code == 0
    assert missing_from_reproduce(Path("results/_all/reproduce"), "rochet-ltre") == []


@pytest.mark.parametrize("inputs_lay", [".", "before-the-move"])
def test_a_new_run_takes_over_a_released_result_folder(inputs_lay):
    shutil.copytree(FROZEN / "result_folder", "results")
    folder = Path("results/by-age/spr")
    record = folder / ".fishrp"
    record.write_text(record.read_text().replace("FOLDER", Path(inputs_lay).resolve().as_posix()))
    (folder / "my-notes.txt").write_text("mine")
    before = saved(folder).value("F40%")

    ran = cli("spr", "by-age.yaml", "--index", "SSB", "--no-figures", "--set", "at_age.m=0.3")

    assert ran.code == 0, ran.err
    assert (folder / "my-notes.txt").read_text() == "mine"
    changes = saved(folder).tables["changes"].set_index("quantity")
    assert changes.loc["F40%", "old"] == pytest.approx(before)
    assert changes.loc["F40%", "new"] == pytest.approx(saved(folder).value("F40%"))


def test_the_public_names_are_these_four():
    assert sorted(fishrp.__all__) == ["InputError", "Result", "analyse", "load_stock"]
    assert list(inspect.signature(fishrp.load_stock).parameters)[:2] == ["stock", "overrides"]
    assert list(inspect.signature(fishrp.analyse).parameters) == ["command", "stock", "options"]


def test_a_program_written_for_the_release_still_runs():
    stock = fishrp.load_stock(stock="by-age.yaml", overrides={"settings.yield": "landings"})
    result = fishrp.analyse(
        command="brp", stock=stock, index="SSB", model=["ricker", "segreg"], draws=20, seed=1, jobs=1
    )

    released = OUTPUTS["brp"]["values"]["by-age||SSB|ricker"]["Fmsy"]
    assert isinstance(result, fishrp.Result)
    assert (result.stock, result.name, result.command) == ("by-age", "A made-up assessment", "brp")
    assert result.value("Fmsy", model="ricker") == pytest.approx(released, rel=1e-6)
    assert result.row("Bmsy", index="SSB", model="hockey-stick", scenario="")["unit"] == "tonnes"
    assert result.summary is result.tables["summary"]
    for remarks in (result.notes.warnings, result.notes.defaults, result.notes.methods):
        assert isinstance(remarks, list) and all(isinstance(remark, str) for remark in remarks)
    with pytest.raises(KeyError):
        result.row("Fmsy")
    with pytest.raises(fishrp.InputError, match=r"series\.yaml"):
        fishrp.analyse("spr", Path("series.yaml"))


def test_exit_codes_are_kept():
    assert cli("check", "by-age.yaml", "by-length.yaml", "series.yaml").code == 0
    assert cli("spr", "by-age.yaml", "--set", "at_age.m=-1").code == 2
    assert cli("spr", "--no-such-flag").code == 2
    Path("taken").write_text("")
    assert cli("spr", "by-age.yaml", "--no-figures", "-o", "taken").code == 1
