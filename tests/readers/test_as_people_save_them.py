"""A file saved another way gives the same numbers, or a message that says how to settle it."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishrp import load_stock
from fishrp.readers.numbers import parse_number
from tests.helpers import analyse, assessment, refusal, write_assessment, write_stock

TABLE = assessment(range(2010, 2016))
WIDE = TABLE.pivot(index="year", columns="age", values="stock_weight")
CLEAN = TABLE.to_csv(index=False)


def lines(change):
    return lambda text: "\n".join(change(text.splitlines())) + "\n"


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252 with a title": lambda text: f"Églefin – données\n{text}".encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", "  "),
    "trailing separators": lambda text: text.replace("\n", ",,\n"),
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "quoted cells": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    "capitals and spaces": lines(lambda rows: [rows[0].upper().replace(",", " , "), *rows[1:]]),
    "R's row names": lines(lambda rows: [f'"{at or ""}",{row}' for at, row in enumerate(rows)]),
    "rows in any order": lines(lambda rows: [rows[0], *rows[:0:-1]]),
    "a row of dashes for units": lines(lambda rows: [rows[0], re.sub("[^,]+", "-", rows[0]), *rows[1:]]),
    "synonyms": lambda text: (
        text.replace("stock_weight", "stock.wt")
        .replace("maturity", "Mat")
        .replace("ssb", "SSB")
        .replace("recruits", "Rec")
    ),
}


def save(name, text, how):
    data = SAVED_AS[how](text)
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())


def weights(stock, overrides=None):
    return load_stock(stock, overrides).at_age["stock_weight"]


@pytest.mark.parametrize("how", SAVED_AS)
def test_tidy_wide_and_series_tables(how):
    stock = write_assessment(TABLE)
    clean = load_stock(stock).at_age
    save("made.csv", CLEAN, how)
    assert all(np.array_equal(field.values, clean[name]) for name, field in load_stock(stock).at_age.fields.items())
    save("wide.csv", WIDE.rename(columns={5: "5+"}).to_csv(), how)
    assert np.array_equal(weights(stock, {"at_age.stock_weight": "wide.csv"}), WIDE)
    save("sr.csv", "year,ssb,recruits\n2000,10.5,4.25\n2001,20.5,NA\n2002,30.5,-\n2003,1200.5,8\n", how)
    series = load_stock(write_stock(stock_recruit={"table": "sr.csv", "recruits_by": "year_class"})).series
    assert (
        sorted(series.columns["ssb"]) == [10.5, 20.5, 30.5, 1200.5] and np.nansum(series.columns["recruits"]) == 12.25
    )


def test_years_across_and_a_workbook_with_a_sheet_for_each_quantity():
    stock = write_assessment(TABLE)
    WIDE.T.to_csv("across.csv")
    assert np.array_equal(weights(stock, {"at_age.stock_weight": "across.csv"}), WIDE)
    with pd.ExcelWriter("book.xlsx") as book:
        for name in TABLE.columns[2:]:
            TABLE.pivot(index="year", columns="age", values=name).to_excel(book, sheet_name=name, startrow=2)
    assert analyse("spr", stock, {"at_age.table": "book.xlsx"}).summary.equals(analyse("spr", stock).summary)
    assert np.array_equal(weights(stock, {"at_age.stock_weight": {"file": "book.xlsx", "sheet": "stock_weight"}}), WIDE)


def test_an_ambiguous_comma_names_the_key_that_settles_it():
    Path("sr.csv").write_text("year;ssb;recruits\n2000;1,234;5\n2001;2,345;6\n")
    stock = write_stock(stock_recruit={"table": "sr.csv", "recruits_by": "year_class"})
    message = refusal("spr", stock)
    assert "line 2" in message and "'1,234'" in message and "decimal" in message
    for mark, first in ((",", 1.234), (".", 1234)):
        assert load_stock(stock, {"stock_recruit.table.decimal": mark}).series.columns["ssb"][0] == first


@pytest.mark.parametrize(
    ("layout", "body", "expected"),
    [
        (1, "1 2 3\n4 5 6", [[1, 2, 3], [4, 5, 6]]),
        (2, "1 2 3", [[1, 2, 3]] * 2),
        (3, "2", [[2] * 3] * 2),
        (5, "1\n2", [[1] * 3, [2] * 3]),
    ],
)
def test_each_lowestoft_layout(layout, body, expected):
    Path("sw.dat").write_text(f"Weights\n1 4\n2000 2001\n1 3\n{layout}\n{body}\n")
    assert weights(write_stock(at_age={"stock_weight": "sw.dat"})).tolist() == expected


def test_a_lowestoft_index_is_read_by_what_each_file_holds():
    for name, code, value in (("a.txt", 6, 1), ("b.txt", 4, 2.5)):
        Path(name).write_text(f"Title\n1 {code}\n2000 2001\n1 3\n3\n{value}\n")
    Path("index.txt").write_text("My stock\n1\nA.TXT\nb.txt\n")
    at_age = load_stock(write_stock(at_age={"table": "index.txt", "stock_weight": None, "maturity": None})).at_age
    assert (at_age["maturity"].max(), at_age["stock_weight"].max()) == (1, 2.5)


@given(st.floats(-1e12, 1e12), st.sampled_from(["{!r}", "{:.4f}", "{:,.2f}", "{:.6E}"]), st.booleans())
def test_numbers_are_read_as_written_with_either_mark(value, form, continental):
    text = form.format(value)
    cell = text.translate(str.maketrans(".,", ",.")) if continental else text
    assert parse_number(cell, "," if continental else ".") == float(text.replace(",", ""))


def test_a_row_of_units_is_applied():
    Path("sr.csv").write_text("year,ssb,recruits\n,kt,(millions)\n2000,1.5,4\n")
    columns = load_stock(write_stock(stock_recruit={"table": "sr.csv", "recruits_by": "year_class"})).series.columns
    assert (columns["ssb"][0], columns["recruits"][0]) == (1500, 4000)


@pytest.mark.parametrize("change", [(": ", ":\xa0"), ("format: 1", 'format: "1"'), ("\n", "\r\n")])
def test_stock_files_as_people_type_them(change):
    path = write_stock()
    path.write_bytes(path.read_text().replace(*change).encode("utf-8-sig"))
    assert analyse("spr", path).value("SPR0") == pytest.approx(12.7312, abs=1e-4)
