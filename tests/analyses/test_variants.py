"""Variants of one stock, run in memory."""

from pathlib import Path

from pytest import approx

import fishrp
from fishrp.analyses.variants import Variant, run_variants
from tests.helpers import write_assessment, write_stock


def test_variants_come_back_in_order_and_a_refusal_stops_no_other():
    variants = [
        Variant(command="spr"),
        Variant(command="spr", overrides={"at_age.m": -1}),
        Variant(command="spr", options={"percent": 50}, overrides={"at_age.stock_weight": [2, 4, 6]}),
    ]
    base, refused, heavier = run_variants(fishrp.load_stock(write_stock()), variants, cores=2)
    assert isinstance(refused, fishrp.InputError) and "at_age.m" in str(refused)
    assert heavier.value("SPR0") == approx(2 * base.value("SPR0")) and heavier.value("F50%") > 0
    assert [row.quantity for row in base.rows] == list(base.summary["quantity"]) and not base.summary.attrs


def test_variants_need_no_file_once_the_stock_is_loaded():
    stock = fishrp.load_stock(write_assessment())
    Path("made.csv").unlink()
    (result,) = run_variants(stock, [Variant(command="spr", overrides={"settings.yield": "catch"})], cores=1)
    assert result.value("F0.1") > 0
