"""`init` takes the current results from a folder, and names what it passed over."""

import errno
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

from fishrp import load_stock
from fishrp.errors import OutputError
from fishrp.importing.draft import Draft, write_draft
from tests.helpers import analyse, assessment, cli, reference

TABLE = assessment(range(2005, 2016))
TAF_NAMES = {
    "m": "data/natmort",
    "stock_weight": "data/wstock",
    "maturity": "data/maturity",
    "n": "output/natage",
    "f": "output/fatage",
}


def wide(name):
    return TABLE.pivot(index="year", columns="age", values=name)


def write(table, name, **how):
    path = Path("cod", f"{name}.csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(path, **how)


def write_taf(names=TAF_NAMES):
    for quantity, name in names.items():
        write(wide(quantity), name)


def written():
    return yaml.safe_load(Path("stock.yaml").read_text())


def test_current_results_outrank_older_runs_and_raw_inputs():
    write_taf()
    write(wide("n") * 2, "output/old/natage")
    write(wide("n") * 3, "report/natage")
    write(wide("m") * 2, "boot/initial/data/natmort")
    write(wide("n") * 4, "sketches/natage")
    ran = cli("init", "cod", "--fbar", "2-4")
    at_age = load_stock("stock.yaml").at_age
    assert at_age["n"] == approx(wide("n").to_numpy()) and at_age["m"] == approx(0.2)
    assert "output/natage.csv: n" in ran.out and "Not searched: sketches/" in ran.out
    assert "raw inputs: boot/initial/data/natmort.csv" in ran.out
    assert "leftovers: output/old/natage.csv, report/natage.csv" in ran.out


def test_results_from_an_older_run_are_used_only_with_a_warning():
    write(TABLE, "baserun/stock", index=False)
    assert "looks like an older run" in cli("init", "cod", "--fbar", "2-4").err


def test_numbers_and_f_come_from_the_same_run():
    write_taf(TAF_NAMES | {"n": "model/run2/natage", "f": "model/run2/fatage"})
    write(wide("n")[:-1] * 2, "model/run1/natage")
    write(wide("f")[:-1] * 2, "model/run1/fatage")
    ran = cli("init", "cod", "--fbar", "2-4")
    assert [written()["at_age"][name] for name in ("n", "f")] == [
        "cod/model/run2/natage.csv",
        "cod/model/run2/fatage.csv",
    ]
    assert "model/run1/fatage.csv also holds f" in ran.err


def test_other_tables_in_the_folder_do_no_harm():
    write_taf()
    write(TABLE[["year", "age"]].assign(selectivity=1, value=2), "data/gear", index=False)
    write(TABLE.assign(age=TABLE["year"]), "data/mixed_up", index=False)
    assert "Next: fishrp brp" in cli("init", "cod", "--fbar", "2-4").out


@pytest.mark.parametrize("name", ["vpa.rdat", "boot/data/Report.sso"])
def test_results_in_tables_outrank_another_programs_or_an_earlier_runs_output(name):
    write_taf()
    Path("cod", name).parent.mkdir(parents=True, exist_ok=True)
    Path("cod", name).write_text('structure(list(info = structure(list(program = "VPA Version 3.1"))))')
    ran = cli("init", "cod", "--fbar", "2-4")
    assert f"another run: {name}" in ran.out and written()["at_age"]["n"] == "cod/output/natage.csv"


def test_a_folder_of_inputs_says_that_the_fit_is_missing():
    write_taf({name: file for name, file in TAF_NAMES.items() if name not in ("n", "f")})
    assert "the fit, which is missing" in cli("init", "cod").out


def test_a_damaged_fit_is_not_replaced_by_older_results():
    write(TABLE, "baserun/stock", index=False)
    Path("cod/run").mkdir()
    Path("cod/run/model.RData").write_bytes(b"\x1f\x8b cut short")
    ran = cli("init", "cod")
    assert ran.code == 2 and "model.RData" in ran.err and not Path("stock.yaml").exists()


DAMAGED = TABLE.astype({"f": object}).assign(f=["x", *TABLE["f"][1:]])
DAMAGED_FRASYR = "".join(f"# {name} at age\n,2001,2OO2\n1,2,3\n" for name in ("numbers", "M", "maturity"))


def with_an_older_models_output():
    Path("cod/old").mkdir(parents=True)
    Path("cod/run").mkdir()
    shutil.copy(reference("formats/rdat/asap-yellowtail-simplified/asap3.rdat"), "cod/old/asap3.rdat")


@pytest.mark.parametrize(("name", "text"), [("model.RData", "cut short"), ("vpa.csv", DAMAGED_FRASYR)])
def test_a_damaged_fit_is_not_replaced_by_an_older_models_output(name, text):
    with_an_older_models_output()
    Path("cod/run", name).write_text(text)
    ran = cli("init", "cod")
    assert ran.code == 2 and name in ran.err and not Path("stock.yaml").exists()


def test_an_older_models_output_is_used_only_with_a_warning():
    with_an_older_models_output()
    write(DAMAGED, "run/stock", index=False)
    ran = cli("init", "cod")
    assert ran.code == 0 and "old/asap3.rdat looks like an older run" in ran.err and "'x' under f" in ran.err


@pytest.mark.parametrize("older", ["data/stock", "last_year"])
@pytest.mark.parametrize("name", ["stock.csv", "stock.xlsx"])
def test_the_fault_in_a_table_of_results_is_shown_when_another_is_used(name, older):
    write(TABLE, older, index=False)
    (DAMAGED.to_csv if name.endswith("csv") else DAMAGED.to_excel)(f"cod/{name}", index=False)
    ran = cli("init", "cod", "--fbar", "2-4")
    assert f"{name} is not used" in ran.err and "'x' under f" in ran.err
    assert f"unreadable: {name}" in ran.out and "not needed" not in ran.out


def test_the_fault_in_a_quantitys_file_is_shown_when_a_raw_input_is_used():
    write_taf(TAF_NAMES | {"m": "boot/natmort"})
    write(wide("m").replace(0.2, "x"), "data/natmort")
    assert "data/natmort.csv is not used" in cli("init", "cod", "--fbar", "2-4").err


@pytest.mark.parametrize(("text", "words"), [(DAMAGED_FRASYR, "'2OO2' is not a year"), ("age,m\n1,x", "'x' under m")])
def test_a_folder_with_nothing_readable_says_what_is_wrong(text, words):
    Path("cod").mkdir()
    Path("cod/results.csv").write_text(text)
    Path("cod/README.txt").write_text("Notes on the run")
    ran = cli("init", "cod")
    assert ran.code == 2 and words in ran.err and "README.txt has" not in ran.err


def test_a_summary_gives_the_ages_of_the_mean_f_and_the_unit_and_is_kept_as_a_check():
    write_taf()
    write(wide("n") * 1000, "output/natage")
    write(wide("f") * [1, 1, 1, 0.9, 0.7], "output/fatage")
    ssb = (wide("n") * wide("stock_weight") * wide("maturity")).sum(axis=1)
    write(ssb.to_frame("SSB").assign(Fbar=wide("f")[[2, 3]].mean(axis=1).round(3)), "output/summary")
    ran = cli("init", "cod")
    data = written()
    assert (data["ages"]["fbar"], data["units"]["numbers"]) == ([2, 3], "ones")
    assert data["cross_check"] == "cod/output/summary.csv" and "SSB and mean F within" in ran.out


def test_a_unit_in_a_title_or_a_file_name_is_proposed():
    write_taf()
    write(wide("stock_weight") * 1000, "data/catch_weight_g")
    Path("cod/output/natage.csv").write_text("Stock numbers (millions)\n" + (wide("n") / 1000).to_csv())
    ran = cli("init", "cod", "--fbar", "2-4")
    assert written()["units"]["numbers"] == "millions" and "at_age.catch_weight is a guess (in g" in ran.err
    assert load_stock("stock.yaml").at_age["catch_weight"] == approx(wide("stock_weight").to_numpy())


def test_fishrps_own_results_are_not_taken_for_an_assessment():
    write_taf()
    assert cli("init", "cod", "--fbar", "2-4", "-o", "cod/first.yaml").code == 0
    assert cli("spr", "cod/first.yaml", "--no-figures", "-o", "cod/results").code == 0
    assert cli("init", "cod", "--fbar", "2-4", "-o", "cod/second.yaml").code == 0
    assert Path("cod/second.yaml").read_text() == Path("cod/first.yaml").read_text()


@pytest.mark.parametrize(("first_age", "share", "lag"), [(0, 0.67, 1), (0, 0.2, 0), (1, 0.67, 1), (1, 0.2, None)])
def test_a_lag_that_spawning_time_puts_in_doubt_is_marked(first_age, share, lag):
    table = TABLE.assign(age=TABLE["age"] - 1 + first_age, f_before_spawning=share, m_before_spawning=share)
    write(table, "stock", index=False)
    ran = cli("init", "cod", "--fbar", "2-4")
    assert written().get("stock_recruit", {}).get("lag") == lag
    assert ("stock_recruit.lag is a guess" in ran.err) == (lag is not None)


def test_a_fault_in_the_data_is_named_at_once():
    write(TABLE.assign(m=np.where(TABLE["year"] == 2010, -0.2, 0.2)), "stock", index=False)
    ran = cli("init", "cod", "--fbar", "2-4")
    assert "m is negative" in ran.err and "Next:" not in ran.out


def test_a_full_disk_leaves_nothing_in_the_way_of_another_try(monkeypatch):
    draft = Draft(text="format: 1\n", inferred=[], warnings=[], missing=[])
    really_open = Path.open

    def open_on_a_full_disk(path, *arguments, **keywords):
        file = really_open(path, *arguments, **keywords)

        def fail(_):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

        file.write = fail
        return file

    with monkeypatch.context() as patch, pytest.raises(OutputError, match="Free some space"):
        patch.setattr(Path, "open", open_on_a_full_disk)
        write_draft(draft, Path("stock.yaml"))
    assert not list(Path().iterdir())
    write_draft(draft, Path("stock.yaml"))
    assert written() == {"format": 1}


def test_data_on_another_drive_are_named_by_their_whole_path(monkeypatch):
    def no_way_between(*_):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    write(TABLE, "stock", index=False)
    monkeypatch.setattr(os.path, "relpath", no_way_between)
    assert cli("init", "cod", "--fbar", "2-4").code == 0
    assert written()["at_age"]["table"] == Path("cod/stock.csv").resolve().as_posix()
    assert cli("spr", "stock.yaml", "--no-figures").code == 0


def assessed_ssb():
    return analyse("brp", "stock.yaml", uncertainty="none").tables["history"].set_index("year")["SSB"].dropna()


def test_a_stockassessment_org_folder_gives_its_current_fit():
    ran = cli("init", reference("formats/sam/blue-whiting-2025"))
    assert written()["at_age"]["table"].endswith("/run/model.RData") and "baserun/model.RData" in ran.out
    assert written()["ages"]["fbar"] == [3, 7] and assessed_ssb()[2025] == approx(4_452_022, abs=1)


def test_a_fit_outranks_a_stock_left_among_the_inputs():
    ran = cli("init", reference("formats/sam/blue-whiting-2024-final"))
    assert written()["at_age"]["table"].endswith("/run/model.RData") and "data/FLStock_BW_2024.RData" in ran.out


def test_a_mistyped_object_is_not_answered_from_other_files():
    ran = cli("init", reference("faults/sam-folder-fit-unseen/whb"), "--object", "fitt")
    assert ran.code == 2 and "Did you mean 'fit'?" in ran.err


def test_a_summary_is_kept_beside_a_chosen_object():
    write(TABLE.groupby("year")["n"].sum().to_frame("SSB"), "output/summary")
    shutil.copy(reference("formats/rdata/icesStocks/icesStocks.rda"), "cod/output")
    assert cli("init", "cod", "--object", "codNS").code == 0 and written()["cross_check"] == "cod/output/summary.csv"


@pytest.mark.parametrize(
    ("path", "year", "expected"),
    [
        ("sam-folder-fit-unseen/whb", 2025, 4_452_022),
        ("minus-one-catch/turbot.rds", "lowest", 2_974),
    ],
)
def test_ordinary_files_give_their_published_ssb(path, year, expected):
    assert cli("init", reference("faults", path)).code == 0
    ssb = assessed_ssb()
    assert (ssb.min() if year == "lowest" else ssb[year]) == approx(expected, abs=1)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("frasyr-csv-message/vpa.csv", "SSB, total biomass and catch within 0.1%"),
        ("fit-listed-as-stock/herring.RData", "Ages 0-8+, years 1947-2017"),
    ],
)
def test_ordinary_files_need_no_edit(path, words):
    ran = cli("init", reference("faults", path))
    assert words in ran.out and "Next: fishrp brp" in ran.out


def test_last_years_fit_among_the_raw_inputs_does_not_give_the_biology():
    shutil.copytree(reference("formats/taf/cod-347d"), "cod", copy_function=shutil.copyfile)
    Path("cod").chmod(0o755)
    Path("cod/boot").mkdir()
    shutil.copy(next(reference("formats/sam/cod-ns-2021").glob("*.[rR][dD]*")), "cod/boot")
    cli("init", "cod")
    assert written()["at_age"]["stock_weight"] == "cod/data/wstock.csv" and "table" not in written()["at_age"]


def test_sams_inputs_alone_lack_the_fit():
    assert "the fit, which is missing" in cli("init", reference("formats/sam/saithe-ns-2018-no-fit")).out


def test_a_stock_is_found_under_bootstrap():
    ran = cli("init", reference("faults/taf-boot-folder/taf"))
    assert "Ages 0-15+, years 2003-2022, mean F over ages 1-7" in ran.out and len(assessed_ssb()) == 20


def test_fits_that_nothing_tells_apart_are_left_to_the_user():
    Path("cod/model").mkdir(parents=True)
    shutil.copy(reference("formats/sam/blue-whiting-2025/baserun/model.RData"), "cod/model/a.RData")
    shutil.copy(reference("formats/sam/blue-whiting-2024-final/run/model.RData"), "cod/model/b.RData")
    ran = cli("init", "cod")
    assert ran.code == 2 and "model/a.RData, model/b.RData" in ran.err


def test_autumn_spawning_herring_get_a_lag_of_one():
    ran = cli("init", reference("faults/herring-lag-zero/nsas.rds"))
    assert "lag: 1  # CHECK" in Path("stock.yaml").read_text() and "stock_recruit.lag is a guess" in ran.err


def test_an_ices_summary_lists_recruits_in_the_year_they_recruit():
    ran = cli("init", reference("faults/sag-export-recruit-year/ices_assessment_summary.csv"))
    assert written()["stock_recruit"]["recruits_by"] == "year" and "stock_recruit.recruit_age" in ran.out
    result = analyse("fit-sr", "stock.yaml", {"stock_recruit.recruit_age": 1}, model="ricker", uncertainty="none")
    assert result.tables["stock_recruit"][["year", "spawners", "recruits"]].iloc[0].tolist() == [1963, 131187, 727964]


def test_the_next_command_can_be_typed_as_shown():
    write(TABLE, "stock", index=False)
    assert 'Next: fishrp brp "my cod.yaml"' in cli("init", "cod", "--fbar", "2-4", "-o", "my cod.yaml").out


def test_a_bundled_stocks_data_can_be_copied_and_imported():
    assert "Next: fishrp init icelandic-cod" in cli("stocks", "--copy", "icelandic-cod").out
    assert cli("stocks", "--copy", "icelandic-cod").code == 2
    cli("init", "icelandic-cod", "--fbar", "5-10", "--set=ages.plus_group=false", "--set=at_age.if_empty.maturity=0")
    assert analyse("spr", "stock.yaml").value("F0.1") == approx(analyse("spr", "icelandic-cod").value("F0.1"))
