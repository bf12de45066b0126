"""Damaged files give fishrp's own input error or a result, and never anything else."""

import contextlib
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishrp import InputError, analyse, load_stock
from fishrp.stock.bundled import STOCKS
from tests.helpers import assessment, cli, write_assessment

TABLE = assessment(range(2010, 2017))
WIDE = TABLE.pivot(index="year", columns="age", values="n")
SAMPLES = {
    "at_age.table": TABLE.to_csv(index=False),
    "at_age.n": WIDE.to_csv(),
    "at_age.f": "Title\n1 11\n2010 2016\n1 5\n1\n" + (WIDE / 2000).round(3).to_csv(sep=" ", header=False, index=False),
    "at_age.maturity": TABLE[["year", "age"]].assign(slot="mat", season="all", data=1).to_csv(index=False),
    "cross_check": "Year,SSB,Fbar,Catch\n" + "".join(f"{2010 + at},{600 + at**2},0.{at + 1},90\n" for at in range(7)),
    "stock_recruit.table": "year,ssb,recruits,fbar\n"
    + "".join(f"{2010 + at},{100 + at**2},{900 - at % 3},0.3\n" for at in range(7)),
}
FRASYR_HEADINGS = {
    "n": "numbers at age",
    "f": "fishing mortality at age",
    "m": "M at age",
    "stock_weight": "weight at age",
    "maturity": "maturity at age",
}
FOR_INIT = {
    "frasyr": "".join(
        f"# {heading}\n{TABLE.pivot(index='age', columns='year', values=name).rename_axis(None).to_csv()}"
        for name, heading in FRASYR_HEADINGS.items()
    )
    + "# total and spawning biomass\n,2010,2011\nSpawning biomass,700,650\n",
    "sexes": pd.concat([TABLE.assign(sex="F"), TABLE.assign(sex="M")]).to_csv(index=False),
    "flstock": TABLE.assign(catch=5)
    .melt(["year", "age"], var_name="slot", value_name="data")
    .assign(units=lambda table: table["slot"].map({"n": "10^3", "stock_weight": "kg", "catch": "t"}))
    .to_csv(index=False),
    "sag": "FishStock,Year,Recruitment,UnitOfRecruitment,RecruitmentAge,SSB,StockSizeDescription,StockSizeUnits\n"
    + "".join(f"abc.27.4,{2010 + at},{900 - at},thousands,1,{100 + at},SSB,tonnes\n" for at in range(7)),
    "summary": SAMPLES["cross_check"],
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
def test_a_damaged_table_is_refused_or_gives_every_row_a_value_or_a_reason(key, changes):
    Path("damaged.txt").write_bytes(damaged(SAMPLES[key].encode(), changes))
    stock = Path("made.yaml") if Path("made.yaml").exists() else write_assessment(TABLE)
    with contextlib.suppress(InputError):
        summary = analyse("spr", load_stock(stock, {key: "damaged.txt"})).summary
        assert (summary["value"].notna() | (summary["note"] != "")).all()


@pytest.mark.parametrize("sample", FOR_INIT)
@given(edits)
def test_init_on_a_damaged_folder_writes_a_stock_file_or_refuses_and_writes_none(sample, changes):
    Path("cod/output").mkdir(parents=True, exist_ok=True)
    Path("cod/output/damaged.csv").write_bytes(damaged(FOR_INIT[sample].encode(), changes))
    if sample == "summary":
        TABLE.to_csv("cod/output/tables.csv", index=False)
    Path("stock.yaml").unlink(missing_ok=True)
    ran = cli("init", "cod")
    assert (ran.code, Path("stock.yaml").exists()) in ((0, True), (2, False))


@pytest.mark.parametrize(("name", "command"), [("sardine", "rm"), ("dover-sole", "ltre")])
@thorough
@given(edits)
def test_a_damaged_stock_file_is_refused_or_gives_a_summary(name, command, changes):
    text = (STOCKS / f"{name}.yaml").read_text().replace("data/", f"{STOCKS}/data/")
    Path("damaged.yaml").write_bytes(damaged(text.encode(), changes))
    with contextlib.suppress(InputError):
        assert len(analyse(command, "damaged.yaml", draws=2).summary)


@given(edits)
def test_a_damaged_workbook_is_refused_or_still_gives_its_numbers(changes):
    if not Path("book.xlsx").exists():
        TABLE.to_excel("book.xlsx", index=False)
        write_assessment(TABLE)
    Path("damaged.xlsx").write_bytes(damaged(Path("book.xlsx").read_bytes(), changes))
    with contextlib.suppress(InputError):
        assert "n" in load_stock("made.yaml", {"at_age.table": "damaged.xlsx"}).at_age
