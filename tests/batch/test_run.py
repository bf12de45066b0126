"""`run`, on this machine and on a Dask cluster."""

import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from fishrp.result import select
from fishrp.stock.bundled import CONFIGS, yaml_files
from tests.helpers import analyse, assessment, cli, contents, saved, write_assessment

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


CLUSTER = """
import sys
from distributed import LocalCluster
if __name__ == "__main__":
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        print(cluster.scheduler_address, flush=True)
        sys.stdin.read()
"""


def test_a_dask_cluster_gives_identical_results_without_the_files():
    pytest.importorskip("distributed")
    # Stocks are named by relative paths, which lead nowhere from the workers' own folder.
    Path("elsewhere").mkdir()
    Path("elsewhere/cluster.py").write_text(CLUSTER)
    config = write_config(CONFIG.replace("[hockey-stick]", "[hockey-stick]\n  at_age.m: [-1]\ngrid: false"))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "cluster.py"], cwd="elsewhere", text=True, **pipes) as cluster:
        remote = cli("run", config, "--no-figures", "-o", "remote", "--scheduler", cluster.stdout.readline().strip())
    local = cli("run", config, "--no-figures", "-o", "local")
    assert remote.code == local.code == 2 and "18 run, 0 up to date, 4 failed" in remote.out
    assert contents("remote") == contents("local")
