"""Results belong to the stock file that they came from, wherever the project is moved."""

import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.helpers import cli, contents, saved, write_stock


def stock_in(folder, weight=1):
    Path(folder).mkdir(exist_ok=True)
    return write_stock(f"{folder}/stock", at_age={"stock_weight": [weight, 2 * weight, 3 * weight]})


def spr(stock, *arguments):
    return cli("spr", stock, "--no-figures", "--quiet", *arguments)


def spr0(output="results"):
    return saved(f"{output}/stock/spr").value("SPR0")


def as_the_release_wrote(folder):
    record = json.loads(Path(folder, ".fishrp").read_text())
    del record["folder"]
    Path(folder, ".fishrp").write_text(json.dumps(record))


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("second", ["haddock", "."])
def test_another_stock_file_of_the_same_name_is_refused(released, second):
    assert spr(stock_in("cod")).code == 0
    if released:
        as_the_release_wrote("results/stock/spr")
    before = contents("results")
    ran = spr(stock_in(second, weight=2))
    assert ran.code == 2 and str(Path("cod/stock.yaml")) in ran.err and contents("results") == before


def test_each_remedy_gives_the_second_stocks_results():
    spr(stock_in("cod"))
    cod, haddock = spr0(), stock_in("haddock", weight=2)
    assert spr(haddock, "-o", "other").code == 0 and (spr0(), spr0("other")) == approx((cod, 2 * cod))
    assert spr(shutil.copy(haddock, "haddock.yaml")).code == 0 and spr0() == cod
    ran = spr(haddock, "--force")
    assert ran.code == 0 and "held the results of" in ran.err and spr0() == approx(2 * cod)


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("move", [shutil.move, shutil.copytree])
def test_a_project_that_is_moved_or_copied_and_then_edited_reruns(move, released):
    spr(stock_in("old"), "-o", "old/results")
    if released:
        as_the_release_wrote("old/results/stock/spr")
    first = spr0("old/results")
    move("old", "new")
    ran = spr(stock_in("new", weight=2), "-o", "new/results")
    assert ran.code == 0 and spr0("new/results") == approx(2 * first) and (released or not ran.err)


def test_a_stock_folder_that_is_renamed_apart_from_its_results_reruns():
    spr(stock_in("old"))
    shutil.move("old", "new")
    assert spr("new/stock.yaml") == (0, "", "")


def test_a_file_of_the_users_does_not_replace_a_bundled_stocks_results():
    spr("cod")
    assert spr(write_stock("cod")).code == 2
