"""`vorcat enumerate --scheduler`, on a real cluster."""

import signal
import sys

import pytest

from tests.app.jobs import halted, release, stored_rows
from tests.app.support import free_port
from tests.cluster import local_cluster

NAME = "Lambda9"


@pytest.fixture(scope="module")
def on_threads(catalog):
    return stored_rows(catalog, catalog.store(NAME))


def test_the_catalog_is_the_same_though_every_worker_is_killed_in_mid_run(empty, on_threads):
    with (
        local_cluster() as cluster,
        halted(empty, "faces: dimension 5", NAME, "--scheduler", cluster.address) as job,
    ):
        assert cluster.tasks_done() > 0
        for worker in cluster.workers:
            worker.kill()
        job.send_signal(signal.SIGCONT)
        cluster.add_workers(1)
        status, log = release(job)
        assert status == 0, log
        assert cluster.tasks_done() > 0
    assert stored_rows(empty, NAME) == on_threads


def test_a_job_that_loses_its_scheduler_can_be_finished_without_one(empty, on_threads, tmp_path):
    saving = empty.using(data_dir=tmp_path, checkpoint_after=0)
    with (
        local_cluster(1) as cluster,
        halted(saving, "faces: dimension 5", NAME, "--scheduler", cluster.address) as job,
    ):
        cluster.client.close()
        cluster.scheduler.kill()
        status, log = release(job)
    assert status == 1
    assert log.splitlines()[-1].startswith(f"error: No Dask scheduler answers at {cluster.address}")
    assert "Resuming" in saving.run("enumerate", NAME).stderr
    assert stored_rows(empty, NAME) == on_threads


def test_without_dask_the_command_says_what_to_install(empty):
    hiding = "import sys; sys.modules['distributed'] = None; from app.cli.main import main; main()"
    arguments = "enumerate", "A2", "--scheduler", f"127.0.0.1:{free_port()}"
    failed = empty.run(*arguments, program=(sys.executable, "-c", hiding), status=1)
    assert "pip install distributed" in failed.stderr
