"""The manual's examples run, and its reference pages are complete."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest
import yaml

from fishrp.cli.main import fishrp as program
from fishrp.stock.schema import StockFile, json_schema
from tests.helpers import ROOT, cli, write_assessment

DOCS = ROOT / "docs"
PAGES = sorted([ROOT / "README.md", *DOCS.rglob("*.md"), ROOT / "configs/papers/README.md"])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


def installed():
    """An environment in which `fishrp` is this checkout's."""
    return os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


@each_page
def test_examples_run(page):
    for language, text in blocks(page):
        if named := re.match(r"# (\S+\.(yaml|csv))\n", text):
            Path(named[1]).write_text(text, encoding="utf-8")
        elif language == "yaml":
            StockFile.model_validate({"format": 1} | yaml.safe_load(text))
        elif language == "python":
            exec(text, {})
        elif language == "sh":
            for line in text.splitlines():
                name, *arguments = shlex.split(line, comments=True)
                ran = cli(*arguments)
                assert (name, ran.code) == ("fishrp", 0), f"{line}\n{ran.err}"


def test_the_readme_takes_a_folder_to_reference_points():
    Path("my-assessment").mkdir()
    os.chdir("my-assessment")
    write_assessment()
    os.chdir("..")
    (lines,) = (text for _, text in blocks(ROOT / "README.md") if "fishrp init" in text)
    for line in lines.replace("2-6", "2-4").splitlines():
        assert cli(*shlex.split(line)[1:]).code == 0
    assert Path("results/stock/brp/equilibrium.png").exists()


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_the_make_rule_is_up_to_date_after_one_run_and_after_a_touch():
    Path("Makefile").write_text(dict(blocks(DOCS / "batches.md"))["make"])
    write_assessment(name="stock")
    summary = Path("results/stock/brp/summary.csv")

    def make(*flags):
        return subprocess.run(["make", *flags], env=installed(), capture_output=True, check=False).returncode

    assert (make(), make("-q")) == (0, 0)
    written = summary.stat().st_ino
    Path("stock.csv").touch()
    assert (make("-q"), make(), make("-q")) == (1, 0, 0)
    assert summary.stat().st_ino == written


def test_the_crontab_line_is_silent():
    Path("assessment").mkdir()
    os.chdir("assessment")
    assert cli("init").code == 0
    command = dict(blocks(DOCS / "batches.md"))["crontab"].split(maxsplit=5)[-1]
    environment = {"PATH": installed()["PATH"], "HOME": str(Path.cwd().parent)}
    done = subprocess.run(["sh", "-c", command], env=environment, capture_output=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert Path("results/stock/brp/report.html").exists()


def test_every_option_is_in_the_command_reference():
    options = [one for command in program.commands.values() for one in command.params if isinstance(one, click.Option)]
    flags = {flag for option in options for flag in option.opts if flag.startswith("--")}
    assert flags | {"--help"} == set(re.findall(r"--[a-z][a-z0-9-]*", text_of(DOCS / "commands.md")))


def test_every_key_of_a_stock_file_is_in_the_manual():
    schema = json_schema()
    keys = {key for section in (schema, *schema["$defs"].values()) for key in section.get("properties", {})}
    assert keys <= set(re.findall(r"\w+", " ".join(map(text_of, PAGES))))


@each_page
def test_links_lead_somewhere(page):
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", text_of(page))):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
