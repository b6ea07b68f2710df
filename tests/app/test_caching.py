"""Entity tags and compression."""

import pytest

FACES = "/api/v1/lattices/BW16/faces"


@pytest.mark.usefixtures("bw16")
def test_answers_are_compressed_for_clients_that_accept_it(api):
    packed = api.client.get(FACES)
    plain = api.client.get(FACES, headers={"Accept-Encoding": "identity"})
    assert packed.headers["content-encoding"] == "gzip"
    assert "content-encoding" not in plain.headers
    assert packed.content == plain.content
    assert int(packed.headers["content-length"]) < len(plain.content) / 5


def test_a_tag_holds_until_the_answer_changes(catalog, api):
    path = f"/api/v1/lattices/{catalog.store('tagged', gram=[[1]])}/faces/1.1"
    asking = {"If-None-Match": f'"other", {api.client.get(path).headers["etag"]}'}
    again = api.client.get(path, headers=asking)
    assert (again.status_code, again.content) == (304, b"")
    catalog.store("tagged", "--replace", gram=[[4]])
    assert api.client.get(path, headers=asking).json()["volume"]["exact"] == "2"


@pytest.mark.usefixtures("bw16")
def test_head_has_the_headers_of_get(api):
    head, get = api.client.head(FACES), api.client.get(FACES)
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["etag"] == get.headers["etag"]


def test_errors_have_no_tag(api):
    response = api.client.get("/api/v1/lattices/nothing", headers={"If-None-Match": "*"})
    assert (response.status_code, response.headers.get("etag")) == (404, None)
