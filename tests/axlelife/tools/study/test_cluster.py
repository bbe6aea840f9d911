"""Every scheduler and worker here is started by the test, on loopback."""

import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from axlelife.common.errors import InputError
from axlelife.tools.study import cluster
from axlelife.tools.study.sweep import sweep
from axlelife.tools.study.sweep_file import sweep_from_flags

EN_ONLY = {"fe.enabled": False}
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Dask:
    """A scheduler and its workers, each in an empty folder of its own."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        self._start("scheduler", "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.processes[0].poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def start_workers(self, count):
        from distributed import Client

        options = "--no-nanny", "--nthreads", "1"
        workers = [self._start("worker", self.address, *options) for _ in range(count)]
        with Client(self.address) as client:
            client.wait_for_workers(count, timeout=120)
        return workers

    def _start(self, *arguments):
        home = self.folder / f"machine-{len(self.processes)}"
        home.mkdir()
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        self.processes.append(subprocess.Popen(command, cwd=home))
        return self.processes[-1]


@pytest.fixture
def dask(tmp_path):
    started = Dask(tmp_path)
    try:
        started.start_scheduler()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


@pytest.fixture
def bores():
    return sweep_from_flags("freight", ["axle.bore=0:60:7"], None)


@pytest.mark.slow
def test_two_workers_of_which_one_is_killed_give_the_serial_table(dask, fit_study):
    sweep(fit_study, Path("serial"), workers=1)
    victim, survivor = dask.start_workers(2)

    def meddle(activity):
        Path("steel.toml").unlink(missing_ok=True)  # the workers must not need our disk
        if activity.startswith("3 of"):
            victim.kill()

    result = sweep(fit_study, Path("cluster"), scheduler=dask.address, progress=meddle)
    assert (victim.poll() is not None, survivor.poll()) == (True, None)
    assert (result.reused, len(result.unsolved)) == (0, 2)
    assert Path("cluster/sweep.csv").read_bytes() == Path("serial/sweep.csv").read_bytes()


@pytest.mark.slow
def test_no_worker_another_version_and_a_lost_scheduler_are_each_said(dask, bores, monkeypatch):
    def run(**options):
        sweep(bores, Path("out"), overrides=EN_ONLY, scheduler=dask.address, **options)

    with monkeypatch.context() as patch, pytest.raises(InputError, match="has had no worker"):
        patch.setattr(cluster, "WAIT_SECONDS", 0.1)
        run()
    dask.start_workers(1)
    for module in ("cluster", "job"):
        with monkeypatch.context() as patch, pytest.raises(InputError, match="this is older"):
            patch.setattr(f"axlelife.tools.study.{module}.version", lambda: "older")
            run()
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with pytest.raises(InputError, match="has failed"):
        run(progress=lambda activity: activity.startswith("2 of") and dask.processes[0].kill())
    assert len(list(Path("out/variants").iterdir())) == 2


def test_a_scheduler_that_does_not_answer_is_said(bores, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours, pytest.raises(InputError, match="no dask scheduler answers"):
        ours.bind(("127.0.0.1", 0))  # and does not listen
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        sweep(bores, Path("out"), overrides=EN_ONLY, scheduler=address)


def test_a_missing_extra_is_said(bores, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="extra 'cluster'"):
        sweep(bores, Path("out"), overrides=EN_ONLY, scheduler="never reached")
