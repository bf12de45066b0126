"""What the terminal and the report make of a result."""

import re
from pathlib import Path

import pandas as pd

from fishrp.batch import job
from fishrp.output.headline import blocks
from fishrp.result import Notes, Presentation, Summary
from tests.helpers import assessment, cli, write_assessment, write_stock


def run_made_up(monkeypatch, *arguments, **presentation):
    def run(stock, _):
        notes, summary = Notes(), Summary(stock.id)
        summary.add("Fmsy", 0.31234, "per year", weak="one reason; another", note="how it was reached")
        notes.checked("The SSB agrees.")
        notes.warn("Untidy.", harmless=True)
        notes.warn("Untidy here, and wrong there.", harmless=True)
        notes.warn("Untidy here, and wrong there.")
        sheet = pd.DataFrame({"point": ["Blim"], "value": ["123456"], "technical_basis": ["Bloss"]})
        return stock.result("spr", {"summary": summary.table(), "sheet": sheet}, notes, Presentation(**presentation))

    monkeypatch.setattr("fishrp.analyses.spr.command.run", run)
    return cli("spr", write_stock(), "--no-figures", "--report", *arguments)


def test_opening_sentences_and_table_come_first_and_as_they_are(monkeypatch):
    ran = run_made_up(monkeypatch, opening=["First.", "Second."], opening_table="sheet")
    assert "First. Second.\n\nPoint  Value   Technical basis\nBlim   123456  Bloss\n" in ran.out
    assert "0.312" not in ran.out and "The SSB agrees.\n" in ran.out
    page = Path("results/t/spr/report.html").read_text()
    assert page.index("First. Second.") < page.index("123456") < page.index("0.312") < page.index("The SSB agrees.")


def test_every_reason_for_weak_is_shown_apart_from_the_note(monkeypatch):
    assert "* Fmsy weak: one reason; another.\n" in run_made_up(monkeypatch).out


def test_quiet_hides_only_what_is_always_harmless(monkeypatch):
    ran = run_made_up(monkeypatch, "--quiet")
    assert (ran.out, ran.err.count("Warning")) == ("", 1) and "wrong there" in ran.err


def test_the_table_is_on_the_screen_before_figures_are_drawn(monkeypatch):
    monkeypatch.setattr(job, "pictures", lambda *_: print("drawing") or [])
    out = cli("spr", write_stock(), "-j", 1).out
    assert out.index("F0.1") < out.index("drawing") < out.index("Results:")


def test_a_report_has_captions_and_no_absolute_path():
    stock = write_assessment(assessment().assign(remark=1)).absolute()
    assert cli("spr", stock, "--report", "-j", 1).code == 0
    page = Path("results/made/spr/report.html").read_text()
    assert "made.csv: " in page and str(stock.parent) not in page
    captions = re.findall("<figcaption>(.*?)</figcaption>", page)
    assert len(captions) == page.count("<img") > 0 and all(len(caption.split()) > 8 for caption in captions)


def test_an_option_that_is_given_twice_or_empty_draws_a_warning():
    ran = cli("spr", write_stock(), "--no-figures", "--quiet", "--seed", 1, "--seed", 2, "--f-grid", "")
    assert ran.code == 0 and "--seed takes one value" in ran.err and "--f-grid is empty" in ran.err


def test_a_case_without_a_name_keeps_its_own_column_beside_a_named_one():
    common = {"stock": "t", "index": "SSB", "model": "", "quantity": "Fmed", "unit": "per year", "status": "ok"}
    rows = [
        common | {"scenario": "", "value": "0.5", "lower": "0.4", "upper": "0.6"},
        common | {"scenario": "classical", "value": "0.7", "lower": "", "upper": ""},
    ]
    (block,) = blocks(rows)
    assert block.headers[2:] == ["", "classical"]
    assert block.rows == [["Fmed", "per year", "0.500 (0.400-0.600)", "0.700"]]
