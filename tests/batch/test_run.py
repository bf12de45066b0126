"""`run` on this machine, and what it makes of a config."""

import json
import math
from pathlib import Path

import pytest
from pytest import approx

from fishrp.batch.config import Steps
from fishrp.result import select
from fishrp.stock.bundled import CONFIGS, yaml_files
from tests.helpers import analyse, assessment, cli, saved, write_assessment, write_stock

CONFIG = """
format: 1
stocks: [a.yaml, b.yaml]
commands:
  brp: {model: ricker, draws: 10}
  spr:
scenarios:
  recent: {settings.biology_years: {last: 1}}
vary:
  at_age.multiply.m: {from: 0.8, to: 1.2, step: 0.4}
  model: [hockey-stick]
"""


def write_config(text=CONFIG):
    for seed, name in enumerate("ab"):
        write_assessment(assessment(seed=seed), name)
    Path("config.yaml").write_text(text)
    return "config.yaml"


def test_each_job_has_a_folder_and_one_summary_covers_them():
    ran = cli("run", write_config(), "--no-figures")
    assert ran.code == 0 and "22 jobs: 22 run" in ran.out
    result = saved("results/_all/run")
    assert all(Path("results", folder, "summary.csv").exists() for folder in result.tables["jobs"]["folder"])
    direct = analyse("brp", "b.yaml", {"at_age.multiply.m": 1.2}, model="hockey-stick", draws=10)
    assert result.value("Fmsy", stock="b", scenario="at_age.multiply.m=1.2,model=hockey-stick") == approx(
        direct.value("Fmsy")
    )
    effects = select(result.tables["sensitivity"], stock="a", command="brp", quantity="Fmsy")
    assert list(effects["factor"]) == ["recent", "at_age.multiply.m", "at_age.multiply.m", "model"]
    base, other = (analyse("brp", "a.yaml", model=model, draws=2).value("Fmsy") for model in ("ricker", "hockey-stick"))
    assert effects["percent"].iloc[-1] == approx(100 * (other / base - 1), abs=1e-5)
    assert Path("results/_all/run/report.html").exists()


def test_a_changed_table_or_deleted_output_redoes_exactly_the_jobs_affected():
    cli("run", write_config(), "--no-figures")
    assert "0 run, 22 up to date" in cli("run", "config.yaml", "--no-figures").out
    write_assessment(assessment(seed=9), "a")
    ran = cli("run", "config.yaml", "--no-figures")
    assert "11 run, 11 up to date" in ran.out and set(saved("results/_all/run").tables["changes"]["stock"]) == {"a"}
    Path("results/b/spr--recent/per_recruit.csv").unlink()
    assert "1 run, 21 up to date" in cli("run", "config.yaml", "--no-figures").out


def test_a_failed_job_is_reported_and_the_rest_finish():
    config = write_config("format: 1\nstocks: [a.yaml, lost.yaml]\ncommands: spr\nvary: {at_age.m: [-1, 0.3]}")
    ran = cli("run", config)
    assert ran.code == 2 and "2 run, 0 up to date, 4 failed" in ran.out and "a spr--at_age.m=-1: " in ran.err
    assert list(saved("results/_all/run").tables["jobs"]["status"]) == ["ok", "failed", "ok", *["failed"] * 3]
    assert Path("results/_all/run/tornado_a_spr.png").exists()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stocks: cod\ncommands: [brpp]", "Did you mean 'brp'?"),
        ("stocks: cod\ncommands: brp\nvary: {modle: [ricker]}", "line 4: vary.modle"),
        ("stocks: cod\ncommands: {brp: {drawz: 5}}", "Did you mean 'draws'?"),
        ("stocks: codd\ncommands: brp", "Did you mean 'cod'?"),
        ("stocks: cod", "needs stocks and commands"),
        ("stocks: cod\ncommands: spr\nscenarios: {base: {at_age.m: 1}}", "named 'base'"),
    ],
)
def test_mistakes_in_a_config(text, words):
    ran = cli("run", write_config(f"format: 1\n{text}"))
    assert ran.code == 2 and words in ran.err


@pytest.mark.parametrize("path", yaml_files(CONFIGS), ids=lambda path: path.stem)
def test_the_bundled_examples_run_by_name(path):
    ran = cli("run", path.stem, "--no-figures", "--set", "name=Example")
    assert (
        ran.code == 0 and "Largest effects" in ran.out and path.stem in cli("run", "--help").out.replace("-\n  ", "-")
    )


def run_on_stock_t(text, *arguments):
    write_stock()
    Path("config.yaml").write_text(f"format: 1\n{text}")
    return cli("run", "config.yaml", "--no-figures", "-j", 1, *arguments)


def manifest(folder):
    return json.loads(Path("results", folder, "manifest.json").read_text())


def test_a_scenario_outranks_the_base_however_its_keys_are_spelt():
    ran = run_on_stock_t("""stocks: t.yaml
commands: {spr: {percent: 20}}
set: {percent: 10, at_age.multiply.m: 2, at_age.multiply: {m: 1}}
scenarios: {a: {percent: 50}, b: {at_age.multiply.m: 0.5}}""")
    assert ran.code == 0 and [manifest(f"t/{leaf}")["options"]["percent"] for leaf in ("spr", "spr--a")] == [[20], [50]]
    survival = math.exp(-0.1)
    spr0 = 2 * survival + 3 * survival**2 / (1 - survival)
    assert saved("results/t/spr--b").value("SPR0") == approx(spr0)


def test_a_mistyped_key_on_the_command_line_is_refused():
    ran = run_on_stock_t("stocks: t.yaml\ncommands: spr", "--set", "percnt=50")
    assert ran.code == 2 and "--set percnt is neither" in ran.err and "Did you mean 'percent'?" in ran.err
    assert run_on_stock_t("stocks: t.yaml\ncommands: spr", "--set", "percent=50").code == 0
    assert manifest("t/spr")["options"]["percent"] == [50]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("jobs: {one: {stocks: t.yaml, command: spr}}\nvary: {at_age.m: [0.3]}", "line 3: vary is not used"),
        ("stocks: t.yaml\ncommands: spr\nscenarios: {same: {at_age.m: 0.2}}", "'same' changes no result of t"),
        (
            "stocks: t.yaml\ncommands: spr\nvary: {draws: [5]}\n"
            "jobs: {one: {stocks: cod, command: rm, set: {draws: 5}}}",
            "vary.draws is not used",
        ),
    ],
)
def test_a_change_that_reaches_no_result_is_named_even_when_quiet(text, words):
    ran = run_on_stock_t(text, "--quiet")
    assert ran.code == 0 and words in ran.err and words in " ".join(manifest("_all/run")["warnings"])


def test_negative_numbers_stay_numbers_in_the_combined_summary():
    assert run_on_stock_t("stocks: cod\ncommands: {fit-sr: {model: ricker, uncertainty: none}}").code == 0
    assert saved("results/_all/run").value("loglik") == saved("results/cod/fit-sr").value("loglik") < 0


def test_a_range_passes_through_zero_exactly():
    assert Steps.model_validate({"from": -0.3, "to": 0.1, "step": 0.1}).values() == [-0.3, -0.2, -0.1, 0, 0.1]
