"""Damaged files give fishrp's own input error or a result, and never anything else."""

import contextlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishrp import InputError, analyse, load_stock
from fishrp.stock.bundled import STOCKS
from tests.helpers import assessment, write_assessment

TABLE = assessment(range(2010, 2017))
WIDE = TABLE.pivot(index="year", columns="age", values="n")
SAMPLES = {
    "at_age.table": TABLE.to_csv(index=False),
    "at_age.n": WIDE.to_csv(),
    "at_age.f": "Title\n1 11\n2010 2016\n1 5\n1\n" + (WIDE / 2000).round(3).to_csv(sep=" ", header=False, index=False),
    "at_age.maturity": TABLE[["year", "age"]].assign(slot="mat", season="all", data=1).to_csv(index=False),
    "stock_recruit.table": "year,ssb,recruits,fbar\n"
    + "".join(f"{2010 + at},{100 + at**2},{900 - at % 3},0.3\n" for at in range(7)),
}
PIECES = [
    *(bytes([byte]) for byte in b",;\t\n\r \"'.-+#%:[]{}&*!|0159eE\0\xff"),
    *(
        b"",
        b"NA",
        b"1e308",
        b"1e-320",
        b"-1",
        b"inf",
        b"99999999999999999999",
        b"year",
        b"age",
        b"\xef\xbb\xbf",
        "²٣".encode(),
    ),
]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 1, 3, 8, 200]), st.sampled_from(PIECES)),
    min_size=1,
    max_size=4,
)
thorough = settings(max_examples=3 * settings().max_examples)


def damaged(data, changes):
    for place, length, piece in changes:
        at = int(place * len(data))
        data = data[:at] + piece + data[at + length :]
    return data


@pytest.mark.parametrize("key", SAMPLES)
@thorough
@given(edits)
def test_tables(key, changes):
    Path("damaged.txt").write_bytes(damaged(SAMPLES[key].encode(), changes))
    stock = Path("made.yaml") if Path("made.yaml").exists() else write_assessment(TABLE)
    with contextlib.suppress(InputError):
        summary = analyse("spr", load_stock(stock, {key: "damaged.txt"})).summary
        assert (summary["value"].notna() | (summary["note"] != "")).all()


@pytest.mark.parametrize(("name", "command"), [("sardine", "rm"), ("dover-sole", "ltre")])
@thorough
@given(edits)
def test_stock_files(name, command, changes):
    text = (STOCKS / f"{name}.yaml").read_text().replace("data/", f"{STOCKS}/data/")
    Path("damaged.yaml").write_bytes(damaged(text.encode(), changes))
    with contextlib.suppress(InputError):
        assert len(analyse(command, "damaged.yaml", draws=2).summary)


@given(edits)
def test_workbooks(changes):
    if not Path("book.xlsx").exists():
        TABLE.to_excel("book.xlsx", index=False)
        write_assessment(TABLE)
    Path("damaged.xlsx").write_bytes(damaged(Path("book.xlsx").read_bytes(), changes))
    with contextlib.suppress(InputError):
        assert "n" in load_stock("made.yaml", {"at_age.table": "damaged.xlsx"}).at_age
