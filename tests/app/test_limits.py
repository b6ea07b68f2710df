"""No request takes unbounded work, and none that is slow holds up the others."""

import json
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from fractions import Fraction

import pytest

from app.settings import Settings
from tests.app.support import point, wait_until

BODY_BYTES = Settings.model_fields["max_body_bytes"].default
TINY = Fraction(1, 10**990 + 1)


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_may_reach_the_limit_and_not_pass_it(catalog, api, chunked):
    url = f"/api/v1/lattices/{catalog.store('A2')}/identify"
    full = json.dumps({"label": "1.1"}).encode().ljust(BODY_BYTES)
    fits, passes = (
        api.client.post(url, content=iter([body]) if chunked else body)
        for body in (full, full + b" ")
    )
    assert (fits.status_code, passes.status_code) == (200, 413)
    assert passes.headers["content-type"] == "application/problem+json"
    assert "VORCAT_MAX_BODY_BYTES" in passes.json()["detail"]


def test_the_last_of_a_thousand_digits_decides_on_which_side_of_a_facet_a_point_is(api, bw16):
    (normal,) = map(point, api.walk("BW16/faces/15.1/normals"))
    inside, on, beyond = (
        {"point": [x / 2 * (1 + side * TINY) for x in normal]} for side in (-1, 0, 1)
    )
    assert [api.post("BW16/identify", x)["label"] for x in (inside, on)] == ["16.1", "15.1"]
    named = f"({', '.join(map(str, normal))})"
    assert named in api.problem(422, "BW16/identify", body=beyond)


def test_a_number_may_not_pass_the_limit_on_digits(api, bw16):
    body = {"point": ["0." + "1" * 1001] + [0] * 15}
    assert "VORCAT_MAX_BODY_DIGITS" in api.problem(422, "BW16/identify", body=body)


def test_a_thousand_vertices_name_their_facet(api, bw16):
    vertices = [x["coordinates"] for x in api.get("BW16/faces/15.1/vertices", limit=1000)["items"]]
    found = api.post("BW16/identify", {"vertices": vertices})
    assert found["vertex_count"] >= 1000
    assert found["dim"] < 16
    vertices[-1] = [0] * 16
    assert "Vertex 1000 is not" in api.problem(422, "BW16/identify", body={"vertices": vertices})


@pytest.mark.parametrize(
    ("kind", "entry", "cause"),
    [
        ("vertices", "9e1000", "Vertex 1 lies outside"),
        ("vertices", "1e-999", "Vertex 1 is not a vertex"),
        ("normals", "1e-999", "Normal 1 is not a lattice vector"),
        ("normals", "8e1000", "Normal 1 is a lattice vector, but not"),
    ],
)
def test_a_long_list_of_long_numbers_is_left_at_its_first_fault(api, bw16, kind, entry, cause):
    body = {kind: [[entry] * 16] * 4999 + [["unread"]]}
    assert cause in api.problem(422, "BW16/identify", body=body)


@pytest.mark.parametrize("route", ["identify", "closest"])
def test_a_points_common_denominator_is_limited(api, bw16, route):
    body = {"point": [Fraction(1, 10**990 + i) for i in range(16)]}
    assert "common denominator" in api.problem(422, f"BW16/{route}", body=body)


def test_ties_and_digits_count_towards_the_limit_on_steps(catalog):
    catalog.store("Z8")
    half = Fraction(1, 2)
    with catalog.using(max_search_steps=2000).serving() as api:
        assert len(api.post("Z8/closest", {"point": [half] * 6 + [0, 0]})["points"]) == 64
        assert (
            len(api.post("Z8/closest", {"point": [half - TINY / 10**5] + [0] * 7})["points"]) == 1
        )
        for costly in ([half] * 8, [half - TINY] * 6 + [0, 0], [half + 10**990] * 6 + [0, 0]):
            detail = api.problem(422, "Z8/closest", body={"point": costly})
            assert "VORCAT_MAX_SEARCH_STEPS" in detail


@contextmanager
def slow_request(installation, api, threads):
    """A computing request that lasts as long as the context, since its table is locked."""
    with installation.connect() as holder:
        holder.execute("LOCK vorcat.group_generator")
        slow = threads.submit(api.get, "A2/group")
        waiting = "SELECT FROM pg_locks WHERE NOT granted AND relation = %s::regclass"
        wait_until(lambda: slow.done() or installation.sql(waiting, "vorcat.group_generator"))
        yield
        assert not slow.done()
    assert slow.result()["group_order"] == 12


def test_a_slow_request_and_a_long_queue_hold_up_no_other(empty):
    empty.store("A2")
    patient = empty.using(max_computations=1, pool_size=2, statement_timeout=600, queue_timeout=600)
    with patient.serving() as api, ThreadPoolExecutor(60) as threads:
        with slow_request(empty, api, threads):
            question = {"point": [0, 0, 0]}  # more of these than the service has threads
            queue = [threads.submit(api.post, "A2/closest", question) for _ in range(50)]
            for _ in range(20):
                assert api.get("A2/faces")["total"] == 3
            assert not any(waiting.done() for waiting in queue)
        assert all(done.result()["points"] == [["0"] * 3] for done in as_completed(queue))


def test_a_request_that_waits_too_long_for_its_turn_is_told_to_come_back(empty):
    empty.store("A2")
    hasty = empty.using(max_computations=1, statement_timeout=600, queue_timeout=0.05)
    with hasty.serving() as api, ThreadPoolExecutor(1) as threads:
        with slow_request(empty, api, threads):
            refused = api.request("A2/faces/0.1/stabilizer")
            assert (refused.status_code, refused.headers["retry-after"].isdigit()) == (503, True)
            assert "VORCAT_MAX_COMPUTATIONS" in refused.json()["detail"]
        assert api.get("A2/faces/0.1/stabilizer")["stabilizer_size"] == 2
