"""Combined tables and variants that have gone stale are renewed or named."""

from pathlib import Path

from tests.helpers import cli, saved, write_stock

QUIETLY = ("--no-figures", "--quiet", "-j", 1)


def run_scenarios(scenarios):
    Path("sweep.yaml").write_text(f"format: 1\nstocks: t.yaml\ncommands: spr\nscenarios: {scenarios}")
    return cli("run", "sweep.yaml", *QUIETLY)


def test_a_combined_table_is_named_until_it_is_renewed():
    both = ("spr", write_stock("one"), write_stock("two"), *QUIETLY)
    assert cli(*both) == (0, "", "")
    ran = cli("spr", write_stock("two", at_age={"m": 0.4}), *QUIETLY)
    assert f"{Path('results/_all/spr')} is out of date: it holds earlier results of two" in ran.err
    assert cli(*both) == (0, "", "")
    assert saved("results/_all/spr").value("F0.1", stock="two") == saved("results/two/spr").value("F0.1")


def test_a_variant_that_left_its_config_is_named_and_kept():
    write_stock()
    assert run_scenarios("{low: {at_age.m: 0.1}, high: {at_age.m: 0.3}}") == (0, "", "")
    ran = run_scenarios("{high: {at_age.m: 0.3}}")
    assert "belong to no job of sweep.yaml" in ran.err and "spr--low" in ran.err and "spr--high" not in ran.err
    assert Path("results/t/spr--low/summary.csv").exists()


def test_variants_of_a_changed_stock_are_named_until_their_batch_is_run_again():
    write_stock()
    run_scenarios("{high: {at_age.m: 0.3}}")
    ran = cli("spr", write_stock(at_age={"f": 0.5}), *QUIETLY)
    assert "spr--high" in ran.err and f"{Path('results/_all/run')} is out of date" in ran.err
    assert run_scenarios("{high: {at_age.m: 0.3}}") == cli("spr", "t.yaml", *QUIETLY, "--force") == (0, "", "")


def test_the_earlier_results_of_a_job_that_now_fails_are_named():
    write_stock()
    run_scenarios("{high: {at_age.m: 0.3}}")
    ran = run_scenarios("{high: {at_age.m: -1}}")
    assert ran.code == 2 and f"earlier results, as their jobs failed: {Path('results/t/spr--high')}" in ran.err


def test_replacing_another_configs_combined_results_is_said():
    write_stock()
    run_scenarios("{}")
    Path("sweep.yaml").rename("other.yaml")
    assert "held the results of sweep.yaml" in cli("run", "other.yaml", *QUIETLY).err
