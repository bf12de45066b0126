"""`reproduce` on its quicker papers. CI runs the whole of it too."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from fishrp.batch.papers.paper import Independence, Paper
from fishrp.batch.papers.reproduce import PAPERS
from fishrp.batch.papers.scorecard import VERDICTS
from fishrp.output.csv_text import read_rows
from fishrp.stock.bundled import CONFIGS
from tests.compatibility.reproduce_files import missing_from_reproduce
from tests.helpers import ROOT, cli

FOLDER = Path("results/_all/reproduce")


@pytest.mark.parametrize("name", PAPERS)
def test_every_number_without_data_has_its_reason_and_every_figure_a_caption(name):
    paper = Paper.read(name)
    assert all(number.note for number in paper.numbers if number.source is None)
    assert all(number.reading for number in paper.numbers if number.is_guess)
    assert len({number.item for number in paper.numbers}) == len(paper.numbers)
    assert all(len(figure.caption) > 40 for figure in paper.config.figures.values())


def expected_verdict(number):
    if number.source is None:
        return "no data"
    if number.why_not:
        return "differs"
    return "calibrated" if number.independence is Independence.INPUT else "reproduced"


def test_the_validation_page_counts_the_verdicts():
    page, all_independent = (ROOT / "docs/validation.md").read_text(encoding="utf-8"), []
    for name in PAPERS:
        numbers = Paper.read(name).numbers
        verdicts = [expected_verdict(number) for number in numbers]
        independent = [expected_verdict(each) for each in numbers if each.independence is Independence.INDEPENDENT]
        line = next(line for line in page.splitlines() if line.startswith(f"| [{name}]"))
        assert f"| {independent.count('reproduced')} of {len(independent)} |" in line
        assert line.endswith(" | ".join(str(verdicts.count(verdict)) for verdict in VERDICTS) + " |")
        all_independent += independent
    assert (
        f"{len(all_independent)} can be checked independently, and **{all_independent.count('reproduced')} of" in page
    )


def test_a_paper_gets_its_tables_figures_and_scorecard():
    assert cli("reproduce", "rochet-ltre", "--quiet", "-j", 1) == (0, "", "")
    assert missing_from_reproduce(FOLDER, "rochet-ltre") == []
    card = pd.read_csv(FOLDER / "scorecard.csv")
    assert list(card.columns[:7]) == ["paper", "item", "published", "computed", "tolerance", "verdict", "note"]
    assert set(card["verdict"]) == {"reproduced", "calibrated", "differs", "no data"}
    plaice = read_rows((FOLDER / "rochet-ltre/table_1_compared.csv").read_bytes())[0]
    assert list(plaice.values()) == ["North Sea plaice 1947-49", "1.310 (1.3100)", "1.310 (1.3263*)", "0.389", "0.510"]
    report = (FOLDER / "report.html").read_text(encoding="utf-8")
    assert report.count("<img") == 5 and "1.310 (1.3263*)" in report
    assert (
        "P1 in 1977-85 is fitted"
        in json.loads((FOLDER / "manifest.json").read_text())["labels"]["rochet-ltre/figure_4.png"]
    )
    assert "0 run, 9 up to date" in cli("reproduce", "rochet-ltre").out


def test_myers_has_each_rate_beside_its_own_slope():
    assert cli("reproduce", "myers", "--no-figures", "--quiet", "-j", 1).code == 0
    irish_sea = pd.read_csv(FOLDER / "myers/table_1.csv", index_col="row").loc["15-irish-sea"]
    assert list(irish_sea[["printed slope", "age at maturity", "temperature"]]) == [116, 3, 10]
    assert irish_sea["slope from the series"] == approx(113, abs=0.5)
    assert irish_sea["r_m from the series"] < irish_sea["r_m"] == approx(1.52, abs=0.005)
    assert "0.36? (0.361)" in (FOLDER / "myers/table_1_compared.csv").read_text()


def test_marshalls_main_result_is_shown_as_not_reproduced():
    assert cli("reproduce", "marshall", "--no-figures", "--quiet", "-j", 1) == (0, "", "")
    card = pd.read_csv(FOLDER / "scorecard.csv", index_col="item")
    assert card.loc["Figure 6, Northeast Arctic cod, P of yearly SSB", "computed"] == approx(0.456, abs=5e-4)
    r2 = card.loc["Figure 19, Northeast Arctic cod, r2 of SSB and TEP"]
    assert float(r2["published"]) == 0.26 and r2["computed"] > 0.95
    claim = card.loc["Egg production of Northeast Arctic cod is far from proportional to SSB"]
    assert claim["verdict"] == "differs" and "yearly sex ratios" in claim["note"]


@pytest.fixture
def configs(monkeypatch):
    shutil.copytree(CONFIGS, "configs")
    monkeypatch.setattr("fishrp.batch.papers.paper.CONFIGS", Path("configs"))
    return Path("configs/papers")


def test_it_fails_every_time_when_a_number_no_longer_reproduces(configs):
    published = configs / "rochet-ltre.csv"
    published.write_text(published.read_text().replace("lambda,0.953,", "lambda,0.963,"))
    for _ in range(2):
        ran = cli("reproduce", "rochet-ltre", "--no-figures", "--quiet", "-j", 1)
        assert ran.code == 1 and "dover-sole 1985-91, lambda: 0.963 is published" in ran.err


def test_a_failed_job_leaves_the_other_numbers_scored(configs):
    config = configs / "rochet-ltre.yaml"
    config.write_text(config.read_text().replace("inputs: reconstructed, structure", "inputs: lost, structure"))
    assert cli("reproduce", "rochet-ltre", "--no-figures", "--quiet", "-j", 1).code != 0
    card = pd.read_csv(FOLDER / "scorecard.csv", index_col="item")
    assert card.loc["Table 1, dover-sole 1985-91, lambda from printed inputs", "verdict"] == "reproduced"
    assert card.loc["Table 1, dover-sole 1985-91, lambda", "verdict"] == "differs"
