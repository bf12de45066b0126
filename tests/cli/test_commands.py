"""The contract of the command line: outputs, exit codes, reruns, and life under make and cron."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from fishrp.cli.main import fishrp
from fishrp.stock.bundled import bundled_stocks
from tests.cli import reference
from tests.helpers import PROGRAM, analyse, assessment, cli, contents, program, saved, write_assessment, write_stock

QUANTITIES = {
    "spr cod": "SPR0 Fsq SPRsq F0.1 Fmax F20% F30% F35% F40% Flow Fmed Fhigh",
    "fit-sr cod --model shepherd --draws 20": "a b c sigma loglik AICc steepness",
    "fit-sr cod --uncertainty bayes --draws 20": "tau DIC",
    "brp cod --draws 20": "SPR0 Fsq SPRsq F0.1 Fmax F40% Fmed Fmsy MSY Bmsy SPRmsy B0 Fcrash Floss Bloss B50%R",
    "simulate cod --draws 2": "mean_level VSPR CSPR Flow Fmed Fhigh F30%",
    "rm cod": "alpha_tilde rm doubling_time",
    "ltre plaice": "lambda PS PRS",
    "indices arctic-cod": "r2 PED",
    "advice cod --draws 20 --blim 70000": "Blim Bpa MSY_Btrigger Flim Fp05 Fpa Fmsy Fmsy_lower Fmsy_upper "
    "Fmsy_uncapped Fmsy_lower_uncapped Fmsy_upper_uncapped",
}
FAST = ("--no-figures", "--draws", 20)


@pytest.mark.parametrize("line", QUANTITIES)
def test_each_command_writes_its_folder(line):
    command, stock, *_ = line.split()
    ran, folder = cli(*line.split()), Path("results", stock, command)
    assert ran.code == 0 and ran.out.endswith(f"Results: {folder}\n") and "Error" not in ran.err
    assert max(map(len, ran.out.splitlines())) <= 110
    header = (folder / "summary.csv").read_text().split("\n")[0]
    assert header == "stock,scenario,index,model,quantity,value,lower,upper,unit,status,note"
    summary = saved(folder).summary
    assert set(QUANTITIES[line].split()) <= set(summary["quantity"]) and list(folder.glob("*.png"))
    assert (summary["value"].isna() == (summary["status"] == "undefined")).all()
    assert (summary[summary["status"] != "ok"]["note"] != "").all()
    assert not summary.duplicated(["scenario", "index", "model", "quantity"]).any()
    manifest = json.loads((folder / "manifest.json").read_text())
    assert {"version", "options", "seed", "inputs", "defaults", "warnings"} <= manifest.keys()
    assert f"{stock}.yaml" in manifest["inputs"]


@pytest.mark.parametrize("command", ["", *fishrp.commands])
def test_every_help_has_an_example(command):
    ran = cli(*command.split(), "--help")
    assert ran.code == 0 and f"Example:\n    fishrp {command}" in ran.out


def test_the_help_starts_with_three_commands_and_lists_every_one_under_a_question():
    start, *questions = (part for part in cli("--help").out.split("\n\n") if "?" in part.split("\n")[0])
    assert re.findall(r"^  (\S+)", start, re.MULTILINE) == ["init", "brp", "sensitivity"]
    assert sorted(re.findall(r"^  (\S+)", "\n".join(questions), re.MULTILINE)) == sorted(fishrp.commands)


def test_the_manual_lists_the_options_as_they_are_declared():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run: python -m tests.cli.reference"


def test_help_loads_no_heavy_library():
    script = "import sys, fishrp.cli.main; print({'numpy', 'pandas', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_stocks_lists_the_commands_each_supports():
    rows = {line.split()[0]: line for line in cli("stocks").out.splitlines()[1:] if line[:1].strip()}
    assert (
        rows.keys() == bundled_stocks().keys() and rows["dover-sole"].endswith("  ltre") and "simulate" in rows["cod"]
    )
    assert "brp" in rows["hake"] and "advice" not in rows["hake"]


@pytest.mark.parametrize(
    "line",
    [
        "brp codd",
        "brp missing.yaml",
        "brp cod --model ricer",
        "brp cod --draws many",
        "brp cod --set m",
        "brp",
        "fly",
        "spr cod --index TEP",
        "spr cod -j 0",
    ],
)
def test_bad_input_or_usage_exits_with_2_and_writes_nothing(line):
    ran = cli(*line.split())
    assert ran.code == 2 and "Error: " in ran.err and not ran.out and not Path("results").exists()


def test_an_internal_failure_exits_with_1_and_no_traceback(monkeypatch):
    monkeypatch.delenv("FISHRP_DEBUG")
    monkeypatch.setattr("fishrp.analyses.spr.command.run", lambda *_: 1 / 0)
    ran = cli("spr", "cod")
    assert ran.code == 1 and ran.err.count("\n") == 1 and "ZeroDivisionError" in ran.err


def test_one_stocks_failure_does_not_stop_the_others():
    ran = cli("spr", "cod", write_stock("bad", at_age={"m": -1}), "nowhere", "sole", "--no-figures")
    assert ran.code == 2 and "bad.yaml" in ran.err and "nowhere" in ran.err
    assert set(saved("results/_all/spr").summary["stock"]) == {"cod", "sole"}


def test_two_stocks_cannot_share_a_folder():
    ran = cli("spr", "cod", write_stock("cod"))
    assert ran.code == 2 and "share a results folder" in ran.err


@pytest.mark.parametrize(
    "line", ["brp cod sole sardine --draws 50", "advice cod sole --draws 50", "simulate cod --scenario all --draws 4"]
)
def test_csv_files_are_byte_identical_for_any_number_of_jobs(line, monkeypatch):
    monkeypatch.setattr("fishrp.batch.runner._WORTH_WORKERS", -1)
    monkeypatch.setattr("fishrp.analyses.simulate.runs._CELLS_WORTH_WORKERS", 0)
    monkeypatch.setattr("fishrp.analyses.simulate.runs._CHUNK_CELLS", 8000)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    for folder, more in (("one", "-j 1"), ("two", "-j 2"), ("seed", "-j 1 --seed 2")):
        assert cli(*line.split(), *more.split(), "--no-figures", "-o", folder).code == 0
    assert contents("one", "*.csv") == contents("two", "*.csv") != contents("seed", "*.csv")


def test_the_api_gives_what_the_command_writes():
    cli("brp", "cod", *FAST)
    assert list(saved("results/cod/brp").summary["value"]) == pytest.approx(
        list(analyse("brp", "cod", draws=20).summary["value"]), rel=1e-9
    )


def is_skipped(*arguments):
    ran = cli("brp", "made.yaml", *FAST, *arguments)
    assert ran.code == 0 and "Fmsy" in ran.out
    return "up to date" in ran.out


def test_only_a_change_redoes_the_work(monkeypatch):
    write_assessment()
    assert not is_skipped() and is_skipped() and is_skipped("-j", 1) and not is_skipped("--force")
    Path("results/made/brp/equilibrium.csv").unlink()
    assert not is_skipped() and is_skipped()
    Path("results/made/brp/summary.csv").write_text("edited")
    assert not is_skipped() and is_skipped()
    write_assessment(assessment(seed=2))
    assert not is_skipped() and is_skipped() and not is_skipped("--seed", 5) and is_skipped("--seed", 5)
    monkeypatch.setattr("fishrp.batch.job.program_hash", lambda: "a later version")
    assert not is_skipped("--seed", 5)
    Path("made.csv").unlink()
    assert cli("brp", "made.yaml", *FAST, "--seed", 5).code == 2


def test_what_moved_is_written_and_printed():
    cli("spr", write_stock(), "--no-figures")
    ran = cli("spr", write_stock(at_age={"stock_weight": [1.1, 2.2, 3.3]}), "--no-figures")
    moved = saved("results/t/spr").tables["changes"]
    assert list(moved["quantity"]) == ["SPR0", "SPRsq"] and list(moved["percent"]) == pytest.approx([10, 10])
    assert "Changed since the last run" in ran.out and "12.73" in ran.out and "14.00" in ran.out
    assert "Changed" not in cli("spr", "t.yaml", "--no-figures", "--force").out


def test_it_runs_under_cron():
    """No terminal, no display, the C locale, and a home that cannot be written."""
    write_assessment(name="made", **{"source": "Þorskur"})
    environment = {"HOME": "/dev/null/home", "LANG": "C", "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    how = {"env": environment, "stdin": subprocess.DEVNULL}
    Path("made.yaml").write_text(Path("made.yaml").read_text() + "name: Þorskur 鱈\n", encoding="utf-8")
    assert program("spr", "made.yaml", "--quiet", "--report", **how) == (0, "", "")
    assert Path("results/made/spr/per_recruit.png").exists()
    assert "orskur" in program("spr", "made.yaml", "--report", **how).out


def test_results_are_written_though_the_reader_of_the_output_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    line = [*PROGRAM, "spr", write_stock(), "--no-figures"]
    run = subprocess.run(line, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (run.returncode, run.stderr) == (0, b"") and Path("results/t/spr/summary.csv").exists()


def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly():
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    run = subprocess.Popen(
        [*PROGRAM, "advice", "cod", "--draws", "4000"],
        stderr=theirs,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    shown = b""
    while b"%" not in shown:
        shown += os.read(ours, 4096)
    run.send_signal(signal.SIGINT)
    while b"carries on" not in shown:
        shown += os.read(ours, 4096)
    assert run.wait() == 1 and b"Traceback" not in shown and not Path("results").exists()
