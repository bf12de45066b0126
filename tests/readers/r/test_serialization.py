"""Any R file is read as far as it holds data, and a damaged one is refused in words."""

import bz2
import contextlib
import gzip
import lzma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fishrp import InputError, limits, progress
from fishrp.readers import cache
from fishrp.readers.r import serialization, workspace
from fishrp.readers.r.stream import open_stream
from fishrp.readers.r.workspace import read_assessment
from tests.helpers import cli, write_stock
from tests.readers.r import writing as r

UNWANTED = {
    "compiled function": r.compiled_function(),
    "raw vector": r.raw(b"\0\xfe\x15"),
    "base namespace": r.BASE_NAMESPACE,
    "environment": r.environment({"f": r.compiled_function(), "unbound": r.UNBOUND}),
    "package": r.integers(248, 0, 1) + r.characters("package:FLCore"),
    "external pointer": r.integers(22) + r.NULL + r.symbol("ADFun"),
    "weak reference": r.integers(23),
    "primitive": r.integers(8, 3) + b"sum",
    "complex vector": r.integers(15, 1) + bytes(16),
    "call": r.integers(6) + r.symbol("system") + r.integers(2) + r.strings("touch evaluated") + r.NULL,
    "deeply nested list": r.integers(19, 1) * 50_000 + r.NULL,
}


def parsed(data):
    return serialization.read_objects(open_stream(data, "file"), "")


def numbers_in(data):
    return read_assessment(data, "file").grids["n"].values


@pytest.mark.parametrize("kind", UNWANTED)
def test_what_is_not_data_is_passed_over(kind):
    data = r.workspace({"before": UNWANTED[kind], "stock": r.flstock(), "after": UNWANTED[kind]})
    assert numbers_in(data) == approx(r.N.ravel(order="F"))


def test_a_name_may_refer_to_a_symbol_first_met_in_what_was_passed_over():
    # The references are: the tag 'before', the environment, and the symbol 'hidden'.
    first = r.pairlist({"before": r.environment({"hidden": r.NULL})}).removesuffix(r.NULL)
    second = r.integers(2 | 1 << 10, 255 | 3 << 8) + r.reals([7]) + r.NULL
    assert list(parsed(r.rds(first + second)).member("hidden").numbers()) == [7]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, bytes])
def test_each_of_r_s_compressions_is_read(pack):
    assert numbers_in(pack(r.rds(r.flstock()))) == approx(r.N.ravel(order="F"))


def test_the_text_form_is_read():
    text = (
        "A 3 263168 197888 5 UTF-8 526 3 1.5 NA -2e-3 1026 1 262153 5 names 16 3 262153 1 a 262153 3 b\\040c 9 -1 254"
    )
    vector = parsed(text.replace(" ", "\r\n").encode())
    assert list(vector.numbers()) == approx([1.5, np.nan, -0.002], nan_ok=True)
    assert vector.names == ["a", "b c", "NA"]


def sequence(length):
    state = r.reals([length, 2001, 1])
    return r.integers(238, 2) + r.symbol("compact_intseq") + r.NULL + state + r.NULL


def test_a_range_of_years_is_saved_as_three_numbers():
    assert list(parsed(r.rds(sequence(3))).numbers()) == [2001, 2002, 2003]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"year,age\n1,2\n", "not written by R"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"\x28\xb5\x2f\xfd....", "zstd"),
        (gzip.compress(r.rds(r.flstock()))[:200], "cut short"),
        (r.rds(r.flstock())[:2000], "cut short"),
        (r.rds(r.integers(14, 2**31 - 1)), "cut short"),
        (r.rds(r.integers(99)), "type 99"),
        (r.rds(r.reals([1])), "no FLStock and no SAM fit"),
        (
            r.rds(r.named_list({"data": r.named_list({"years": sequence(1e12)})}, **{"class": r.strings("sam")})),
            "limit",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(data, words):
    with pytest.raises(InputError, match=words):
        read_assessment(data, "file")


@pytest.mark.parametrize(("limit", "value"), [("R_UNPACKED_BYTES", 1000), ("R_OBJECTS", 5)])
def test_limits_are_kept(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit of"):
        read_assessment(gzip.compress(r.workspace({limit: r.flstock()})), "file")


def test_a_large_file_reports_its_progress(monkeypatch):
    monkeypatch.setattr(serialization, "_PROGRESS_BYTES", 2000)
    steps = []

    def watch(items, total, label):
        for item in items:
            steps.append((label, total))
            yield item

    data = r.workspace({f"f{number}": r.compiled_function() for number in range(20)} | {"stock": r.flstock()})
    token = progress.watcher.set(watch)
    read_assessment(data, "big.RData")
    progress.watcher.reset(token)
    assert steps == [("Reading big.RData", len(data) // 2000)] * (len(data) // 2000)


@pytest.fixture
def parses(monkeypatch):
    calls, contents_of = [], workspace.contents_of
    monkeypatch.setattr(cache, "_kept", {})
    monkeypatch.setattr(workspace, "contents_of", lambda *arguments: calls.append(1) or contents_of(*arguments))
    return calls


def test_a_file_is_parsed_once_for_all_quantities_and_stocks(parses):
    r.save(stock=r.flstock())
    at_age = dict.fromkeys(("n", "f", "m", "stock_weight", "maturity"), "saved.RData")
    stocks = [write_stock(name, ages={"last": 4}, at_age=at_age) for name in ("one", "two")]
    assert cli("spr", *stocks, "--no-figures", "-j", 1).code == 0
    assert len(parses) == 1


def test_a_changed_file_is_parsed_again(parses):
    assert numbers_in(r.rds(r.flstock({"stock.n": 2 * r.N}))) == approx(2 * numbers_in(r.rds(r.flstock())))
    assert len(parses) == 2


def test_workers_take_what_their_parent_has_parsed(parses):
    expected = numbers_in(r.rds(r.flstock()))
    with cache.folder_for_workers() as folder, cache.sharing(folder):
        cache._kept.clear()
        assert numbers_in(r.rds(r.flstock())) == approx(expected)
    assert len(parses) == 1 and not folder.exists()


SAMPLES = {
    "fit": r.rds(r.sam_fit()),
    "workspace": r.workspace({"f": UNWANTED["environment"], "stock": r.unassessed_flstock(), "fit": r.a4a_fit()}),
    "sexes": r.rds(r.flstock({"stock.n": r.N[..., None] * [1, 2]}, unit_names="FM", iter="12")),
}
WORDS = [r.integers(value) for value in (-1, -(2**31), 0, 1, 2, 6, 9, 13, 14, 16, 19, 21, 25, 238, 254, 255, 2**31 - 1)]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 4, 4, 4, 8]), st.sampled_from([*WORDS, b"", b"\x7f\xf0\0\0"])),
    min_size=1,
    max_size=3,
)


@pytest.mark.parametrize("sample", SAMPLES)
@settings(max_examples=5 * settings().max_examples)
@given(edits)
def test_a_damaged_file_gives_a_stock_or_an_input_error(sample, changes):
    data = SAMPLES[sample]
    for place, length, piece in changes:
        # The format's own numbers are small, so most of them start with three zeros.
        at = data.find(b"\0\0\0", int(place * len(data)))
        data = data[:at] + piece + data[at + length :]
    with contextlib.suppress(InputError):
        grids = read_assessment(data, "file").grids.values()
        assert all(len(grid.values) == len(grid.classes) == len(grid.years) for grid in grids)
