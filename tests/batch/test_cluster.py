"""Batches on a Dask cluster of real processes on loopback: they run there, and no failure makes them hang."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from fishrp.batch import cluster, runner
from tests.helpers import PROGRAM, ROOT, cli, contents, saved, write_assessment

pytest.importorskip("distributed")

JOBS = 8
CONFIG = """
format: 1
stocks: made.yaml
commands: {brp: {model: ricker, draws: 10}}
vary: {at_age.m: [0.1, 0.15, 0.25, 0.3, 0.35, 0.4, 0.45]}
"""
NODE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(*scheduler):
    here = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(*scheduler, nthreads=1, **here) if scheduler else Scheduler(port=0, **here) as node:
        print(node.address, flush=True)
        await node.finished()

asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.fixture
def start():
    """Starts a scheduler, or a worker for one, in a folder from which the stock's relative path leads nowhere."""
    Path("elsewhere").mkdir()
    with ExitStack() as started:

        def start(*scheduler):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
            node = subprocess.Popen([sys.executable, "-c", NODE, *scheduler], cwd="elsewhere", text=True, **pipes)
            started.enter_context(node)
            started.callback(node.kill)
            return node, node.stdout.readline().strip()

        yield start


@pytest.fixture(autouse=True)
def batch(in_empty_folder, monkeypatch):
    write_assessment()
    Path("config.yaml").write_text(CONFIG)
    monkeypatch.setattr(cluster, "_SECONDS_BETWEEN_LOOKS", 0.1)
    monkeypatch.setattr(cluster, "_SECONDS_TO_CLOSE", 0.2)


def run_on(address, *arguments):
    return cli("run", "config.yaml", "--no-figures", "--scheduler", address, *arguments)


def kill_after_first_job(node, monkeypatch):
    save = runner._save

    def save_and_kill(*arguments):
        node.kill()
        node.wait()
        return save(*arguments)

    monkeypatch.setattr(runner, "_save", save_and_kill)


def finished_jobs(output="results"):
    return sum(saved(f"{output}/_all/run").tables["jobs"]["status"] == "ok")


def test_one_worker_thread_does_every_job_and_its_loss_keeps_the_finished_ones(start, monkeypatch):
    assert cli("run", "config.yaml", "--no-figures", "-j", 1, "-o", "local").code == 0
    monkeypatch.setattr(runner, "produce", lambda *_, **__: pytest.fail("a job ran on the client"))
    scheduler, address = start()
    worker, _ = start(address)
    assert run_on(address, "-o", "remote").code == 0 and contents("remote") == contents("local")

    with monkeypatch.context() as patch:
        kill_after_first_job(worker, patch)
        ran = run_on(address, "--wait", 1)
    assert ran.code == 1 and "Waiting up to 1 s for a worker" in ran.err and "had no worker" in ran.err
    assert 1 <= finished_jobs() < JOBS

    kept = finished_jobs()
    start(address)
    assert f"{JOBS - kept} run, {kept} up to date, 0 failed" in run_on(address).out

    # Only a process of its own shows what Dask would log.
    line = ["run", "config.yaml", "--no-figures", "--scheduler", address, "--set", "draws=2000", "-o", "cut-off"]
    with subprocess.Popen([*PROGRAM, *line], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as client:
        while client.poll() is None and not list(Path("cut-off").glob("made/brp*")):
            time.sleep(0.01)
        scheduler.kill()
        errors = client.communicate()[1]
    assert client.returncode == 1 and "stopped answering" in errors and "Traceback" not in errors
    assert 1 <= finished_jobs("cut-off") < JOBS


def test_workers_of_another_version_are_refused(start):
    _, address = start()
    # A worker imports from its own folder first.
    shutil.copytree(ROOT / "fishrp", "elsewhere/fishrp")
    Path("elsewhere/fishrp/batch/job.py").write_text("")
    start(address)
    ran = run_on(address)
    assert ran.code == 1 and "another version of fishrp" in ran.err and not Path("results").exists()


def test_a_port_that_accepts_and_stays_mute_is_given_up(monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_IN_SILENCE", 0.1)
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as server:
        ran = run_on(f"tcp://127.0.0.1:{server.getsockname()[1]}")
    assert ran.code == 1 and "Waiting up to 0.5 s for a Dask scheduler" in ran.err and "No Dask scheduler" in ran.err
