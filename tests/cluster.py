"""A real Dask cluster of separate processes, on loopback only."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from distributed import Client

from tests.app.support import ROOT, wait_until

# Without a dashboard each process still answers HTTP, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
ONE_THREAD = ["--no-nanny", "--nthreads", "1", "--memory-limit", "0"]


@contextmanager
def local_cluster(workers=2):
    """A `Cluster` whose workers have all joined. Give its `address` as the scheduler."""
    with ExitStack() as stack:
        cluster = Cluster(stack)
        cluster.add_workers(workers)
        yield cluster


class Cluster:
    """`scheduler` and `workers` are processes; `client` is for looking inside them."""

    def __init__(self, stack):
        self._stack = stack
        self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.log = self._folder / "log"
        card = self._folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", card)
        self._await([self.scheduler], lambda: card.exists() and card.read_text().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        self.client = stack.enter_context(Client(self.address, set_as_default=False))
        self.workers = []

    def add_workers(self, count=1, folder=ROOT):
        """Workers of one thread each, which import from `folder` before anywhere else."""
        names = [f"w{secrets.token_hex(4)}" for _ in range(count)]  # digits would become a number
        new = [
            self._start("worker", self.address, *ONE_THREAD, "--name", name, folder=folder)
            for name in names
        ]
        self.workers += new
        self._await(new, lambda: set(names) <= self._joined())
        return new

    def tasks_done(self):
        """By the workers that are alive."""
        return sum(self.client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    def _joined(self):
        workers = self.client.scheduler_info(n_workers=-1)["workers"]
        return {worker["name"] for worker in workers.values()}

    def _start(self, *arguments, folder=ROOT):
        command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
        settings = {"OPENBLAS_NUM_THREADS": "1", "DASK_TEMPORARY_DIRECTORY": str(self._folder)}
        with self.log.open("a") as log:
            process = subprocess.Popen(
                command, cwd=folder, env=os.environ | settings, stdout=log, stderr=log
            )
        self._stack.enter_context(process)
        self._stack.callback(process.kill)
        return process

    def _await(self, processes, condition):
        def holds():
            assert all(process.poll() is None for process in processes), self.log.read_text()
            return condition()

        wait_until(holds)
