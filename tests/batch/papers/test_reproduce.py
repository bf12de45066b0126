"""The scorecard's verdicts follow from the numbers. CI runs the whole of `reproduce` itself."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from fishrp.batch.papers.reproduce import PAPERS
from fishrp.batch.papers.scorecard import LOST, score
from fishrp.output.csv_text import read_rows
from fishrp.stock.bundled import CONFIGS
from tests.helpers import cli

ROW = {
    "place": "Table 1",
    "row": "",
    "column": "r",
    "published": "2",
    "tolerance": "5%",
    "from": "job/stock",
    "where": "",
    "take": "",
    "note": "why",
}


@pytest.mark.parametrize(
    ("expect", "computed", "verdict", "note"),
    [
        ("reproduced", "2.1", "reproduced", "why"),
        ("calibrated", "1.9", "calibrated", "why"),
        ("differs", "2.2", "differs", "why"),
        ("differs", "2.0", "reproduced", ""),
        ("reproduced", "2.2", "differs", LOST),
        ("calibrated", "", "differs", LOST),
    ],
)
def test_verdicts(expect, computed, verdict, note):
    row = score("paper", ROW | {"expect": expect}, lambda _: [{"value": computed}])
    assert (row["verdict"], row["note"]) == (verdict, note)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_number_that_differs_or_lacks_data_has_its_reason(paper):
    for row in read_rows((CONFIGS / "papers" / f"{paper}.csv").read_bytes()):
        assert row["expect"] == "reproduced" or len(row["note"]) > 15
        assert bool(row["from"]) == bool(row["tolerance"]) == (row["expect"] != "no data")


def test_a_paper_gets_its_tables_figures_and_scorecard():
    assert cli("reproduce", "rochet-ltre", "--quiet") == (0, "", "")
    folder = Path("results/_all/reproduce")
    card = pd.read_csv(folder / "scorecard.csv")
    assert list(card.columns) == ["paper", "item", "published", "computed", "tolerance", "verdict", "note"]
    assert set(card["verdict"]) == {"reproduced", "calibrated", "differs", "no data"}
    names = {path.stem for path in (folder / "rochet-ltre").iterdir()}
    assert names == {"table_1", "table_2", "figure_2", "figure_3a", "figure_3b", "figure_3c", "figure_4"}
    assert (folder / "report.html").read_text().count("<img") == 5
    assert "0 run, 9 up to date" in cli("reproduce", "rochet-ltre").out


def test_it_fails_every_time_when_a_number_no_longer_reproduces(monkeypatch):
    shutil.copytree(CONFIGS, "configs")
    published = Path("configs/papers/rochet-ltre.csv")
    published.write_text(published.read_text().replace("lambda,0.953,", "lambda,0.963,"))
    monkeypatch.setattr("fishrp.batch.papers.reproduce.CONFIGS", Path("configs"))
    for _ in range(2):
        ran = cli("reproduce", "rochet-ltre", "--no-figures", "--quiet")
        assert ran.code == 1 and "dover-sole 1985-91, lambda: 0.963 is published" in ran.err
