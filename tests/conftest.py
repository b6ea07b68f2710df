"""One PostgreSQL server for the whole run, with one catalog and one service that tests share."""

import signal

import pytest

pytest.register_assert_rewrite("tests.app.support")

from tests.app.support import postgres_server, scratch_database  # noqa: E402

# A shell's background job ignores Ctrl-C, and the commands that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Two fixed halves, so that side by side the tests meet the same catalogs in every run."""
    for item in items:
        half = "first" if item.nodeid < "tests/app/test_r" else "second"
        item.add_marker(pytest.mark.xdist_group(half))


@pytest.fixture(scope="session")
def server():
    with postgres_server() as parameters:
        yield parameters


@pytest.fixture(scope="session")
def catalog(server):
    """Tests add lattices to it with `store`, and change nothing that is there."""
    with scratch_database(server) as installation:
        yield installation


@pytest.fixture(scope="session")
def api(catalog):
    with catalog.serving() as service:
        yield service


@pytest.fixture(scope="session")
def bw16(catalog, api):
    """All of BW16's classes, as the service lists them."""
    return api.walk(catalog.store("BW16", "--workers", 2) + "/faces")


@pytest.fixture
def empty(server):
    """A database of the test's own, without even a schema."""
    with scratch_database(server) as installation:
        yield installation
