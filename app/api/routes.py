"""The routes. Each reads in one transaction, so its answer comes from one state of the catalog."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, urlencode

from fastapi import APIRouter, Depends, Path, Request
from sqlalchemy import literal, select

from app.api import models
from app.api.access import access_of, reading, reading_catalog
from app.api.parameters import FACE_LIST, PAGING, Parameters, check_names
from app.store import records
from app.store.queries import face_list, faces, lattices, points, two_faces
from app.store.queries.paging import Paging, Slice
from app.store.queries.selection import Selection

LATTICES = "/api/v1/lattices"
LATTICE = LATTICES + "/{name}"
FACE = LATTICE + "/faces/{label}"

Name = Annotated[str, Path(description="A stored lattice's name or alias, in any case.")]
Label = Annotated[str, Path(description="A class of faces, as `DIM.INDEX`.")]
Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])
AnyPage = TypeVar("AnyPage", bound=models.Page[Any])

router = APIRouter(generate_unique_id_function=lambda route: route.name)


def _get(path: str, tag: str, query: Parameters | None = None) -> Callable[[Endpoint], Endpoint]:
    """Declare a route that takes these query parameters and no others."""
    known = query or {}

    async def check(request: Request) -> None:
        check_names((name for name, _ in request.query_params.multi_items()), known)

    documented = [{"name": name, "in": "query", **rest} for name, rest in known.items()]
    extra = {"parameters": documented}
    return router.get(path, tags=[tag], dependencies=[Depends(check)], openapi_extra=extra)


def _paging(request: Request) -> Paging:
    return Paging.parse(request.query_params, access_of(request).settings)


def _page(kind: type[AnyPage], request: Request, part: Slice[Any]) -> AnyPage:
    following = None
    if part.cursor is not None:
        query = urlencode({**request.query_params, "cursor": part.cursor})
        following = str(request.base_url.replace(path=quote(request.scope["path"]), query=query))
    return kind(items=part.items, total=part.total, next=following)


@_get(LATTICES, "lattices", PAGING)
def list_lattices(request: Request) -> models.LatticePage:
    """The stored lattices, by name."""
    with reading(request) as connection:
        part = lattices.list_lattices(connection, _paging(request))
    return _page(models.LatticePage, request, part)


@_get(LATTICE, "lattices")
def get_lattice(request: Request, name: Name) -> records.Lattice:
    """A lattice's constants and the counts of its cell's faces."""
    with reading_catalog(request, name) as catalog:
        return lattices.read_lattice(catalog)


@_get(LATTICE + "/relevant-vectors", "lattices", PAGING)
def list_relevant_vectors(request: Request, name: Name) -> models.PointPage:
    """Every lattice vector whose bisector holds a facet, by the class of that facet."""
    with reading_catalog(request, name) as catalog:
        part = points.list_relevant_vectors(catalog, _paging(request))
    return _page(models.PointPage, request, part)


@_get(LATTICE + "/vertex-classes", "lattices", PAGING)
def list_vertex_classes(request: Request, name: Name) -> models.VertexClassPage:
    """The classes of vertices, by label, which puts the nearest first."""
    with reading_catalog(request, name) as catalog:
        part = points.list_vertex_classes(catalog, _paging(request))
    return _page(models.VertexClassPage, request, part)


@_get(LATTICE + "/two-faces", "lattices", PAGING)
def list_two_faces(request: Request, name: Name) -> models.TwoFaceTypePage:
    """The congruence types of 2-faces, by area and then by sides."""
    with reading_catalog(request, name) as catalog:
        part = two_faces.list_two_face_types(catalog, _paging(request))
    return _page(models.TwoFaceTypePage, request, part)


@_get(LATTICE + "/faces", "faces", FACE_LIST)
def list_faces(request: Request, name: Name) -> models.FacePage:
    """The classes of faces that pass every filter. Filters and sorting go by exact value."""
    selection = Selection.parse(request.query_params, access_of(request).settings)
    with reading_catalog(request, name) as catalog:
        part = face_list.list_faces(catalog, selection, _paging(request))
    return _page(models.FacePage, request, part)


@_get(FACE, "faces")
def get_face(request: Request, name: Name, label: Label) -> records.Face:
    """One class of faces."""
    with reading_catalog(request, name) as catalog:
        return faces.read_face(catalog, label)


@_get(FACE + "/children", "faces", PAGING)
def list_children(request: Request, name: Name, label: Label) -> models.AdjacentFacePage:
    """The classes of the faces that bound one face of this class, by label."""
    with reading_catalog(request, name) as catalog:
        part = faces.list_adjacent(catalog, label, "child", _paging(request))
    return _page(models.AdjacentFacePage, request, part)


@_get(FACE + "/parents", "faces", PAGING)
def list_parents(request: Request, name: Name, label: Label) -> models.AdjacentFacePage:
    """The classes of the faces that one face of this class bounds, by label."""
    with reading_catalog(request, name) as catalog:
        part = faces.list_adjacent(catalog, label, "parent", _paging(request))
    return _page(models.AdjacentFacePage, request, part)


@_get(FACE + "/orbit", "faces")
def get_orbit(request: Request, name: Name, label: Label) -> records.Orbit:
    """The exact sizes of the class's orbit and stabilizer."""
    with reading_catalog(request, name) as catalog:
        return faces.read_orbit(catalog, label)


@_get(FACE + "/vertices", "faces", PAGING)
def list_vertices(request: Request, name: Name, label: Label) -> models.PointPage:
    """The vertices of the class's representative. A large cell itself has no such list."""
    with reading_catalog(request, name) as catalog:
        part = points.list_vertices(catalog, label, _paging(request))
    return _page(models.PointPage, request, part)


@_get(FACE + "/normals", "faces", PAGING)
def list_normals(request: Request, name: Name, label: Label) -> models.PointPage:
    """The relevant vectors whose facets contain the class's representative."""
    with reading_catalog(request, name) as catalog:
        part = points.list_normals(catalog, label, _paging(request))
    return _page(models.PointPage, request, part)


@_get("/healthz", "service")
def get_health(request: Request) -> models.Health:
    """Whether the service can read its database."""
    with reading(request) as connection:
        connection.execute(select(literal(1)))
    return models.Health(status="ok")
