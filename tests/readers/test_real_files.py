"""Working groups' own files, against what the R readers return for them."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishrp import InputError, load_stock
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.grid import UNNAMED
from fishrp.result import Notes
from tests.helpers import REFERENCE, analyse, cli, peer_stock, reference, refusal, saved

EXPECTED = sorted(REFERENCE.glob("formats/lowestoft/*/expected/*.csv"))
MATRICES = [path for path in EXPECTED if (path.parent.parent / path.stem).exists()]


@pytest.mark.skipif(not MATRICES, reason="the R peers' reference files are not beside this checkout")
def test_every_lowestoft_matrix_matches_the_r_readers():
    for path in MATRICES:
        if path.stem in ("survey.dat", "fleet.txt", "hadivef.dat"):
            with pytest.raises(InputError, match="survey fleets"):
                Source(Files(), path.parent.parent / path.stem, Notes()).at_age()
            continue
        grid = Source(Files(), path.parent.parent / path.stem, Notes()).at_age().grids[UNNAMED]
        found = pd.DataFrame({"year": grid.years, "age": grid.classes, "value": grid.values}).pivot(
            index="year", columns="age"
        )
        expected = pd.read_csv(path, index_col=0)
        assert list(found.index) == list(expected.index), path
        assert found.to_numpy() == approx(np.broadcast_to(expected.to_numpy(), found.shape), nan_ok=True), path
    assert len(MATRICES) > 80


@pytest.mark.parametrize(
    "file", ["flquant-csv/ple4/flstock_long.csv", "rdata/ple4/ple4.RData", "rdata/ple4/ple4.rds", "book.xlsx"]
)
def test_ple4_gives_the_same_points_from_every_format(file):
    if file == "book.xlsx":
        pd.read_csv(reference("stocks/ple4/at_age.csv")).to_excel(file, index=False)
    path = file if file == "book.xlsx" else reference("formats", file)
    assert cli("init", path, "--fbar", "2-6").code == 0
    expected = analyse("brp", peer_stock("ple4"), uncertainty="none").summary
    assert list(analyse("brp", "stock.yaml", uncertainty="none").summary["value"]) == approx(
        list(expected["value"]), rel=1e-6, nan_ok=True
    )


@pytest.mark.parametrize(("folder", "fbar"), [("taf/cod-347d", "2-4"), ("lowestoft/flr-her-irlw", "3-6")])
def test_two_commands_lead_from_a_folder_to_reference_points(folder, fbar):
    assert cli("init", reference("formats", folder), "--fbar", fbar, "-o", "mine/stock.yaml").code == 0
    assert cli("brp", "mine/stock.yaml", "--no-figures", "--draws", 20).code == 0
    result = saved("results/stock/brp")
    assert 0.1 < result.value("Fmsy", model="ricker") < 0.6
    if folder.startswith("taf"):
        listed = pd.read_csv(reference("formats", folder, "output/summary.csv")).set_index("Year")["SSB"]
        computed = result.tables["history"].set_index("year")["SSB"].dropna()
        assert list(computed) == approx(list(listed[computed.index]), rel=0.01)


@pytest.mark.parametrize(("folder", "missing"), [("had-iceg", ["f", "m", "maturity"]), ("ple-eche", ["m", "maturity"])])
def test_init_names_exactly_what_an_incomplete_set_lacks(folder, missing):
    ran = cli("init", reference("formats/taf", folder), "--fbar", "4-6")
    assert [line.split(",")[0].strip() for line in ran.out.split("Still to supply")[1].splitlines()[1:]] == [
        f"at_age.{name}" for name in missing
    ]
    supplied = {"at_age.m": 0.2} | ({"ages.first": 2} if "f" in missing else {"at_age.maturity": 1})
    result = analyse("brp", "stock.yaml", supplied, uncertainty="none")
    assert (
        result.value("F0.1") > 0
        and result.tables["history"]["year"].max() == {"had-iceg": 2014, "ple-eche": 2015}[folder]
    )


def test_one_stock_is_chosen_from_a_list_of_flstocks():
    file = reference("formats/rdata/icesStocks/icesStocks.rda")
    ran = cli("init", file)
    assert ran.code == 2 and "--object" in ran.err and "codNS" in ran.err
    assert cli("init", file, "--object", "codNS").code == 0
    assert analyse("spr", "stock.yaml").value("F0.1") == approx(
        analyse("spr", peer_stock("cod-ns")).value("F0.1"), rel=1e-6
    )


def test_a_harvest_rate_is_refused():
    data = gzip.decompress(reference("formats/rdata/ple4/ple4.rds").read_bytes())
    Path("rate.rds").write_bytes(data.replace(b"\0\0\0\x01f", b"\0\0\0\x02hr"))
    assert "a harvest rate" in cli("init", "rate.rds").err


@pytest.mark.parametrize(
    ("dimension", "words"), [("season", "2 seasons"), ("area", "2 areas"), ("iter", "2 iterations")]
)
def test_extra_dimensions_are_explained(dimension, words):
    pd.DataFrame({"age": [1, 1], "year": 2000, dimension: [1, 2], "data": 1}).to_csv("n.csv", index=False)
    with pytest.raises(InputError, match=words):
        load_stock("cod", {"at_age.n": str(Path("n.csv").absolute())})


def test_a_sag_table_serves_fit_sr_and_rm():
    file = reference("formats/sag/fisheries-overview-2019/SAG_summary.csv")
    assert "--object" in cli("init", file).err
    assert cli("init", file, "--object", "cod.27.47d20").code == 0
    listed = pd.read_csv(file).query("fishstock == 'cod.27.47d20'").set_index("Year")
    first = analyse("fit-sr", "stock.yaml", draws=2).tables["stock_recruit"].iloc[0]
    assert (first["spawners"], first["recruits"]) == (listed["SSB"][1963], listed["recruitment"][1964])
    assert "growth_rate" in refusal("rm", "stock.yaml")
    life = {"growth_rate": {"age_at_maturity": 4, "m": 0.2, "spr0": 11.5}}
    assert analyse("rm", "stock.yaml", life).value("rm", model="ricker") > 0
