"""A batch on this machine survives the loss of a worker process."""

import os
from pathlib import Path

from fishrp.batch import runner
from tests.helpers import cli, saved, write_stock
from tests.workers_tasks import produce_unless_killed


def test_a_killed_job_is_tried_again_and_listed_if_it_fails(monkeypatch):
    write_stock()
    scenarios = "{once: {at_age.m: 0.1}, always: {at_age.m: 0.3}, last: {at_age.m: 0.4}}"
    Path("config.yaml").write_text(f"format: 1\nstocks: t.yaml\ncommands: spr\nscenarios: {scenarios}")
    monkeypatch.setattr(runner, "_in_worker", produce_unless_killed)
    monkeypatch.setattr(runner, "_WORTH_WORKERS", -1)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    ran = cli("run", "config.yaml", "--no-figures", "-j", 2)
    assert ran.code == 1 and "t spr--always: its worker process was killed twice" in ran.err
    jobs = saved("results/_all/run").tables["jobs"]
    assert list(jobs["status"]) == ["ok", "ok", "failed", "ok"] and "killed twice" in jobs["error"][2]
