"""What a file states is obeyed, or refused by name, and ordinary files are read."""

import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml
from pytest import approx

from fishrp import InputError, load_stock
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.units import COUNT, MASS, standard_unit
from fishrp.result import Notes
from tests.helpers import analyse, assessment, cli, refusal, write_assessment, write_stock

TABLE = assessment(range(2008, 2016))
SLOTS = {"n": "stock.n", "f": "harvest", "m": "m", "stock_weight": "stock.wt", "maturity": "mat"}
FLR_UNITS = {"n": "1000", "f": "f", "m": "m", "stock_weight": "kg", "maturity": ""}


def wide(name):
    return TABLE.pivot(index="year", columns="age", values=name)


def write_lowestoft(name, code, values, title="Title"):
    body = values.to_csv(sep=" ", header=False, index=False)
    Path(name).write_text(f"{title}\n1 {code}\n2008 2015\n1 5\n1\n{body}")
    return name


def write_index(*names):
    Path("index.txt").write_text("\n".join(["My stock", "1", *names]))
    return {"at_age.table": "index.txt"}


def biology():
    return [write_lowestoft(f"{code}.dat", code, wide(name)) for code, name in ((4, "stock_weight"), (5, "m"))]


def loaded(overrides):
    return load_stock(write_assessment(TABLE), overrides)


def shown_warnings(stock):
    return " ".join(warning for warning in stock.notes.warnings if warning not in stock.notes.harmless)


def assert_is_the_table(stock, names=tuple(SLOTS)):
    for name in names:
        assert stock.at_age[name] == approx(wide(name).to_numpy()), name


@pytest.mark.parametrize(("f_code", "n_code"), [(12, 13), (11, 12), (27, 28)])
def test_each_programs_codes_for_f_and_numbers(f_code, n_code):
    files = [write_lowestoft("a.dat", f_code, wide("f")), write_lowestoft("b.dat", n_code, wide("n"))]
    assert_is_the_table(loaded(write_index(*biology(), *files)), ("n", "f"))


def test_types_2_and_3_are_the_landings_in_a_set_with_discards():
    ones = wide("n") * 0 + 1
    files = [write_lowestoft(f"{code}.dat", code, ones * value) for code, value in ((2, 30), (3, 2), (22, 10), (23, 1))]
    at_age = loaded(write_index(*biology(), *files)).at_age
    assert at_age["landed_fraction"] == approx(0.75) and at_age["landings_weight"] == approx(2)
    assert at_age["catch_weight"] == approx(1.75)


def test_the_unit_in_flcores_title_is_applied():
    name = write_lowestoft("n.txt", 13, wide("n") / 1000, title="cod stock numbers at age - stock.n (units : 10^6 )")
    assert_is_the_table(loaded({"at_age.n": name}))


def test_a_last_row_of_survivors_is_left_out_of_numbers_but_refused_elsewhere():
    with_survivors = pd.concat([wide("n"), wide("n").tail(1) / 2])
    stock = loaded({"at_age.n": write_lowestoft("n.txt", 13, with_survivors)})
    assert_is_the_table(stock)
    assert "survivors in 2016" in shown_warnings(stock)
    with pytest.raises(InputError, match="9 rows of data"):
        loaded({"at_age.catch_n": write_lowestoft("cn.txt", 2, with_survivors)})


def test_intercatch_states_its_unit_above_the_values():
    text = "Catch category:All\nabc.27.4\n1 3\n2015 2015\n1 5\n1\nin {}\n24.5  50  670  1,078.46  2,090.5\n"
    Path("weca.txt").write_text(text.format("grams"))
    weights = loaded({"at_age.catch_weight": "weca.txt"}).at_age["catch_weight"]
    assert weights[-1] == approx([0.0245, 0.05, 0.67, 1.07846, 2.0905])
    Path("weca.txt").write_text(text.format("stones"))
    assert "'stones'" in refusal("spr", "made.yaml", {"at_age.catch_weight": "weca.txt"})


@pytest.mark.parametrize(
    "text",
    [
        "M\n1 5 0\n2008 2015\n1 5\n3\n0.3\n",
        "M\n\n2008 2015\n1 5\n3\n0.3\n",
        "M\nFrom the key run\n2008 2015\n1 5\n3\n0.3\n",
        "M\n1 5\n2008 2015\n1 5\n2\n0.3 0.3 0.3 0.3 0.3 0.3 0.3\n",
        "M\n1 5\n2008 2015\n1 5\n5\n" + "0.3\n" * 8 + "Source: WG 2020\n",
        "M\n1 5  # codes\n2008 2015 years\n1 5\n2\n0.3, 0.3, 0.3, 0.3, 0.3\n#' @note\n",
    ],
)
def test_lowestoft_files_that_flcore_or_sam_reads(text):
    Path("nm.dat").write_text(text)
    stock = loaded({"at_age.catch_weight": "nm.dat"})
    assert stock.at_age["catch_weight"] == approx(0.3) and not shown_warnings(stock)


def write_long(scale=1.0, cohort=False, **units):
    parts = []
    for name, slot in SLOTS.items():
        values = TABLE[name] * (scale if name == "n" else 1)
        parts.append(
            TABLE[["age", "year"]].assign(slot=slot, unit="unique", data=values, units=(FLR_UNITS | units)[name])
        )
    table = pd.concat(parts)
    (table.assign(cohort=table["year"] - table["age"]) if cohort else table).to_csv("long.csv", index=False)
    return {"at_age.table": "long.csv"}


@pytest.mark.parametrize(("unit", "scale"), [("1e6", 1e-3), ("10^4", 0.1), ("1", 1e3), ("NA", 1), ("thousands", 1)])
def test_the_units_column_of_an_flstock_is_applied(unit, scale):
    assert_is_the_table(loaded(write_long(scale, n=unit, maturity="1")))


def test_a_column_of_cohorts_beside_the_years_changes_nothing():
    assert_is_the_table(loaded(write_long(cohort=True)))


@pytest.mark.parametrize(
    ("units", "words"),
    [
        ({"f": "hr"}, "harvest rate"),
        ({"n": "boxes"}, "'boxes'"),
        ({"stock_weight": "cm"}, "'cm'"),
        ({"m": "per quarter"}, "'per quarter'"),
    ],
)
def test_a_unit_that_cannot_be_used_is_refused_by_name(units, words):
    with pytest.raises(InputError, match=words):
        loaded(write_long(**units))


@pytest.mark.parametrize(
    ("text", "family", "size"),
    [
        ("1000 t", MASS, 1e6),
        ("t * 10", MASS, 1e4),
        ("1e+05", COUNT, 1e5),
        ("thousands + 1000", COUNT, 1e3),
        ("gr", MASS, 1e-3),
    ],
)
def test_flcores_units_have_their_size(text, family, size):
    unit, factor = standard_unit(text, family)
    assert family[unit] * factor == approx(size)


def write_sag(**columns):
    usual = {
        "StockKeyLabel": "abc.27.4",
        "Year": range(2000, 2012),
        "Recruitment": np.arange(12) * 1000 + 5000,
        "UnitOfRecruitment": "thousands",
        "RecruitmentAge": 1,
        "StockSize": np.arange(12) + 40,
        "StockSizeDescription": "SSB",
        "StockSizeUnits": "tonnes",
        "FishingPressure": 0.3,
        "FishingPressureDescription": "F",
    }
    pd.DataFrame(usual | columns).to_csv("sag.csv", index=False)
    return write_stock(stock_recruit={"table": "sag.csv"})


@pytest.mark.parametrize(("unit", "first"), [("Number of individuals (fisheries)", 5), ("Thousands", 5000), ("", 5000)])
def test_sags_unit_of_recruitment_is_applied(unit, first):
    assert load_stock(write_sag(UnitOfRecruitment=unit)).series.columns["recruits"][0] == first


@pytest.mark.parametrize(
    "column", [{"UnitOfRecruitment": "Relative Recruitment"}, {"StockSizeDescription": "Total biomass"}]
)
def test_sag_series_of_other_things_are_refused(column):
    assert f"'{next(iter(column.values()))}'" in refusal("fit-sr", write_sag(**column))


def test_a_sag_table_that_was_saved_again():
    write_sag(RecruitmentAge=2.0)
    Path("sag.csv").write_text(Path("sag.csv").read_text().replace("StockSizeUnits", "Stock Size Units"))
    assert load_stock("t.yaml").series.recruit_age == 2


def test_a_vague_stock_size_draws_a_warning_and_a_relative_f_is_not_a_mean_f():
    stock = load_stock(write_sag(StockSizeDescription="Biomass", FishingPressureUnits="ratio"))
    assert "'Biomass'" in shown_warnings(stock) and "fbar" not in stock.series.columns


@pytest.mark.parametrize("label", ["+gp", "X.gp", "PG"])
def test_a_plus_group_without_a_number_is_the_oldest_age(label):
    with pd.ExcelWriter("book.xlsx") as book:
        for name in SLOTS:
            wide(name).rename(columns={5: label}).to_excel(book, sheet_name=name)
    assert "Ages 1-5+" in cli("init", "book.xlsx", "--fbar", "2-4").out
    assert_is_the_table(load_stock("stock.yaml"))


def workbook(change):
    TABLE.to_excel("book.xlsx", index=False)
    book = openpyxl.load_workbook("book.xlsx")
    change(book)
    book.save("book.xlsx")
    return {"at_age.table": "book.xlsx"}


@pytest.mark.parametrize("rows", [range(2, 42), range(37, 42)])
def test_a_formula_that_was_never_worked_out_is_refused(rows):
    def with_formulas(book):
        for row in rows:
            book.active[f"D{row}"] = f"=E{row}*1.3"

    with pytest.raises(InputError, match=f"line {rows[0]}: .* formula with no saved value. Open the workbook"):
        loaded(workbook(with_formulas))


def test_a_hidden_sheet_is_read_only_when_named():
    def with_hidden_sheet(book):
        sheet = book.create_sheet("catch_weight")
        sheet.sheet_state = "hidden"
        sheet.append(["year", 1, 2, 3, 4, 5])
        for year in range(2008, 2016):
            sheet.append([year, 1, 2, 3, 4, 5])

    stock = loaded(workbook(with_hidden_sheet))
    assert "catch_weight" not in stock.at_age and "hidden sheet 'catch_weight'" in shown_warnings(stock)
    named = loaded({"at_age.catch_weight": {"file": "book.xlsx", "sheet": "catch_weight"}})
    assert named.at_age["catch_weight"][0].tolist() == [1, 2, 3, 4, 5]


def test_years_in_merged_cells_or_kept_as_dates():
    def merged(book):
        for row in range(2, 42, 5):
            book.active.merge_cells(f"A{row}:A{row + 4}")

    def dated(book):
        for cell in book.active["A"][1:]:
            cell.value = datetime.date(cell.value, 1, 1)

    assert_is_the_table(loaded(workbook(merged)))
    assert_is_the_table(loaded(workbook(dated)))


def test_a_windows_path_in_double_quotes_and_a_quoted_number():
    path = write_assessment(TABLE)
    Path("data").mkdir()
    Path("made.csv").rename("data/table.csv")
    path.write_text(path.read_text().replace("table: made.csv", 'table: "data\\table.csv"\n  m: "0.2"'))
    assert_is_the_table(load_stock(path))


def test_decimal_commas_in_a_yaml_list_draw_a_warning():
    path = write_stock(ages={"last": 4}, at_age={"m": "LIST", "stock_weight": 1, "maturity": 1})
    text = path.read_text()
    path.write_text(text.replace("LIST", "[0,2, 0,3]"))
    assert "decimal marks" in shown_warnings(load_stock(path))
    for plain in ("[1,1,1,1]", "[1, 1, 1, 1]"):
        path.write_text(text.replace("LIST", plain))
        assert "decimal marks" not in shown_warnings(load_stock(path))


def test_brood_years_are_year_classes():
    Path("sr.csv").write_text(
        "Brood year,Spawners,Recruits\n" + "".join(f"{2000 + i},{10 + i},{50 - i}\n" for i in range(9))
    )
    stock = write_stock(stock_recruit={"table": "sr.csv"})
    pairs = analyse("fit-sr", stock, model="ricker", uncertainty="none").tables["stock_recruit"]
    assert pairs[["year", "spawners", "recruits"]].iloc[0].tolist() == [2000, 10, 50]


def test_frasyrs_stacked_tables():
    headings = {
        "maturity at age": "maturity",
        "weight at age for biomass calculation": "stock_weight",
        "M at age": "m",
        "fishing mortality at age": "f",
        "numbers at age": "n",
    }
    ssb = (wide("n") * wide("stock_weight") * wide("maturity")).sum(axis=1).to_frame("Spawning biomass")
    blocks = [f"# {heading}\n{wide(name).T.rename_axis(None).to_csv()}" for heading, name in headings.items()]
    Path("vpa.csv").write_text("\n".join([*blocks, f"# total and spawning biomass\n{ssb.T.to_csv()}"]))
    stock = loaded({"at_age.table": "vpa.csv"})
    assert_is_the_table(stock)
    assert "SSB within 0.1%" in stock.notes.checks[0]


def write_frasyr(heading="# numbers at age", years=",2001,2002,2003", above="# M at age"):
    """The numbers are the last table. Their heading is on line 13, and their years on line 14."""
    others = ("# catch at age", "# maturity at age", "# weight at age", above)
    text = "".join(f"{other}\n,2001,2002,2003\n1,0.2,0.2,0.2\n" for other in others)
    Path("vpa.csv").write_text(f"{text}{heading}\n{years}\n1,10,11,12\n2,5,6,7\n")
    return Source(Files(), Path("vpa.csv"), Notes())


@pytest.mark.parametrize(
    ("years", "words"),
    [
        (",2001,2OO2,2003", "'2OO2' is not a year"),
        (",2001,202,2003", "'202' is not a year"),
        (",2001,,2003", "one is empty"),
        (",2001,2001,2003", "2001 is there twice"),
        (",2001,2003", "2 for 3 columns"),
        ("0,20,21,22", "'20' is not a year"),
    ],
)
def test_a_damaged_row_of_years_in_a_frasyr_file_is_named(years, words):
    with pytest.raises(InputError, match=f"line 14: the table 'numbers at age' .*{words}. Give one year"):
        write_frasyr(years=years).at_age()


@pytest.mark.parametrize("above", ["# M at age", "# Current F"])
def test_a_frasyr_heading_needs_no_hash(above):
    grids = write_frasyr("numbers at age,,,", above=above).at_age().grids
    assert grids.pop("n").values.tolist() == [10, 5, 11, 6, 12, 7]
    assert all(grid.values.tolist() == [0.2] * 3 for grid in grids.values())


def test_a_frasyr_table_with_a_misspelt_or_lost_heading_is_named():
    (doubt,) = write_frasyr("# numbrs at age").at_age().doubts
    assert "line 13" in doubt and "Did you mean 'numbers at age'?" in doubt
    assert not write_frasyr("# future numbers at age", above="# numbers at age").at_age().doubts
    with pytest.raises(InputError, match="line 14: the table 'm at age' has a second row of years"):
        write_frasyr("").at_age()


def two_sexes():
    males = TABLE.assign(sex="male", n=TABLE["n"] / 3, stock_weight=TABLE["stock_weight"] / 2, maturity=0)
    return pd.concat([TABLE.assign(sex="female"), males])


def test_a_column_of_sexes_gives_groups():
    two_sexes().to_csv("sexes.csv", index=False)
    assert "The groups female, male" in cli("init", "sexes.csv", "--fbar", "2-4").out
    assert [(group.name, group.share) for group in load_stock("stock.yaml").groups] == [
        ("female", approx(0.75)),
        ("male", approx(0.25)),
    ]
    females_alone = analyse("spr", write_assessment(TABLE))
    assert analyse("spr", "stock.yaml").value("SPR0", index="SSB") == approx(0.75 * females_alone.value("SPR0"))


def test_a_sex_may_be_typed_in_any_case():
    table = two_sexes().reset_index(drop=True)
    table.loc[3, "sex"] = "Female"
    assert [group.name for group in load_stock(write_assessment(table)).groups] == ["female", "male"]


def test_rows_for_each_sex_and_for_both_are_refused():
    table = pd.concat([two_sexes(), TABLE.assign(sex="Total")])
    assert "counted twice" in refusal("spr", write_assessment(table))


@pytest.mark.parametrize(
    "unit",
    [
        "10^6",
        "10**6",
        "10⁶",
        "1e6",
        "1E+06",
        "x10^6 fish",
        "× 10^6",
        "10_6",
        "(x 10⁶)",
        "(1,000,000)",
        "(fish, millions)",
    ],
)
def test_a_power_of_ten_in_a_header_is_applied(unit):
    table = TABLE.assign(n=TABLE["n"] / 1000).rename(columns={"n": f"n {unit}"})
    assert_is_the_table(load_stock(write_assessment(table)))


@pytest.mark.parametrize("unit", ["10^4", "10^-3", "(fish, 10^4)", "(thousands, millions)"])
def test_a_power_of_ten_that_is_not_understood_is_refused(unit):
    assert "n is said to be in '" in refusal("spr", write_assessment(TABLE.rename(columns={"n": f"n {unit}"})))


def write_headed_series(ssb="ssb", recruits="recruits", title=""):
    rows = "".join(f"{2000 + i},{10 + i},{50 - i}\n" for i in range(9))
    Path("sr.csv").write_text(f'{title}\nyear,"{ssb}","{recruits}"\n{rows}')
    return write_stock(stock_recruit={"table": "sr.csv", "recruits_by": "year_class"})


@pytest.mark.parametrize(
    ("header", "tonnes"),
    [("SSB 10^3 t", 1e4), ("SSB x1000 t", 1e4), ("SSB (1,000 t)", 1e4), ("SSB 10⁶ tonnes", 1e7), ("SSB 10^3 kg", 10)],
)
def test_a_power_of_ten_scales_the_weight_beside_it(header, tonnes):
    assert load_stock(write_headed_series(ssb=header)).series.columns["ssb"][0] == approx(tonnes)


@pytest.mark.parametrize(
    ("header", "age", "thousands"),
    [
        ("Recruits (age 1, 1e6)", 1, 50_000),
        ("Recruits age 0 (1e3)", 0, 50),
        ("Recruits age 1 (1000)", 1, 50),
        ("rec_age2_1e6", 2, 50_000),
        ("Recruits at age (10^6)", None, 50_000),
    ],
)
def test_the_age_of_recruits_is_kept_apart_from_their_unit(header, age, thousands):
    write_headed_series(recruits=header)
    series = Source(Files(), Path("sr.csv"), Notes()).series()
    assert series.recruit_age == age and 50 * COUNT[series.units["recruits"]] == 1000 * thousands


def test_units_in_the_title_of_a_series_draw_a_warning_and_are_proposed():
    title = "SSB in thousand tonnes and recruits in millions"
    stock = load_stock(write_headed_series(title=title))
    assert stock.series.columns["recruits"][0] == 50
    assert "'recruits (millions)'" in shown_warnings(stock) and "'ssb (kt)'" in shown_warnings(stock)
    cli("init", "sr.csv")
    units = yaml.safe_load(Path("stock.yaml").read_text())["units"]
    assert (units["numbers"], units["biomass"]) == ("millions", "kt")
    assert "title" not in shown_warnings(load_stock("stock.yaml"))
    assert "title" not in shown_warnings(load_stock(write_headed_series("ssb (kt)", "recruits (millions)", title)))


@pytest.mark.parametrize("with_another_sheet", [False, True])
def test_the_unit_in_a_sheets_name_holds_for_each_sex(with_another_sheet):
    with pd.ExcelWriter("book.xlsx") as book:
        millions = pd.concat([(wide("n") / 1000).assign(sex=sex) for sex in "FM"])
        millions.to_excel(book, sheet_name="n (millions)")
        if with_another_sheet:
            wide("m").to_excel(book, sheet_name="m")
    groups = Source(Files(), Path("book.xlsx"), Notes()).at_age().groups
    assert [grid.unit for grids in groups.values() for grid in grids.values()] == ["millions", "millions"]


@pytest.mark.parametrize("unit", [None, "percent"])
@pytest.mark.parametrize(
    "text",
    [
        "age,maturity\n1,1%\n2,80%\n3,100%",
        "age,maturity (%)\n1,1%\n2,80%\n3,100%",
        "age,maturity (%)\n1,1\n2,80%\n3,100",
        "age,maturity,units\n1,1%,%\n2,80%,%\n3,100%,%",
        "year,1,2,3,units\n2001,1%,80%,100%,percent",
        "year,1,2,3,units\n2001,1,80,100,percent",
        "Maturity\n1 6\n2001 2001\n1 3\n1\n1% 80% 100%",
        "slot,age,data\nmat (%),1,1%\nmat (%),2,80%\nmat (%),3,100%",
    ],
)
def test_a_percentage_is_divided_by_100_once(text, unit):
    Path("mat.csv").write_text(text)
    stock = load_stock(write_stock(at_age={"maturity": {"file": "mat.csv", "unit": unit}}))
    assert stock.at_age["maturity"][0] == approx([0.01, 0.8, 1])


@pytest.mark.parametrize(("number_format", "scale"), [("0.0%", 1), ('0"%"', 100), ("0\\%", 100), ("General", 100)])
@pytest.mark.parametrize(("sheet", "header"), [("Sheet", "maturity (%)"), ("maturity (%)", "value")])
def test_a_workbooks_percentages_are_what_it_shows(number_format, scale, sheet, header):
    book = openpyxl.Workbook()
    book.active.title = sheet
    book.active.append(["age", header])
    for age, share in enumerate([0.01, 0.8, 1], start=1):
        book.active.append([age, share * scale])
        book.active.cell(age + 1, 2).number_format = number_format
    book.save("book.xlsx")
    assert load_stock(write_stock(at_age={"maturity": "book.xlsx"})).at_age["maturity"][0] == approx([0.01, 0.8, 1])


def test_two_slots_with_one_meaning_draw_a_warning_that_says_which_is_used():
    rows = "".join(f"stock.wt,{age},1\nweight,{age},2\n" for age in (1, 2, 3))
    Path("long.csv").write_text(f"slot,age,data\n{rows}")
    stock = load_stock(write_stock(at_age={"stock_weight": "long.csv"}))
    assert stock.at_age["stock_weight"][0] == approx([2, 2, 2])
    assert "'stock.wt' and 'weight' both mean stock_weight, and the last is used" in shown_warnings(stock)
