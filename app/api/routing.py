"""How a route is declared: its path, the query parameters that it takes, and its pages."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, urlencode

from fastapi import APIRouter, Depends, Path, Request
from pydantic import BaseModel

from app.api import models
from app.api.access import access_of, computing
from app.api.bodies import documented_body, read_body
from app.api.parameters import Parameters, check_names
from app.store.queries.paging import Paging, Slice

LATTICES = "/api/v1/lattices"
LATTICE = LATTICES + "/{name}"
FACE = LATTICE + "/faces/{label}"

Name = Annotated[str, Path(description="A stored lattice's name or alias, in any case.")]
Label = Annotated[str, Path(description="A class of faces, as `DIM.INDEX`.")]
Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])
AnyPage = TypeVar("AnyPage", bound=models.Page[Any])


class Router(APIRouter):
    def __init__(self) -> None:
        super().__init__(generate_unique_id_function=lambda route: route.name)

    def answer(
        self,
        path: str,
        tag: str,
        query: Parameters | None = None,
        *,
        body: type[BaseModel] | None = None,
        heavy: bool = False,
        **options: Any,
    ) -> Callable[[Endpoint], Endpoint]:
        """Declare a route that takes these query parameters and no others; with a body, a POST.

        A `heavy` route may compute for long, so it waits its turn in `access.computing`.
        """
        known = query or {}

        async def check(request: Request) -> None:
            check_names((name for name, _ in request.query_params.multi_items()), known)

        documented = [{"name": name, "in": "query", **rest} for name, rest in known.items()]
        extra: dict[str, Any] = {"parameters": documented}
        dependencies = [Depends(check)]
        if body is not None:
            extra["requestBody"] = documented_body(body)
            dependencies.append(Depends(read_body))  # before a slow sender can take a turn
        if heavy:
            dependencies.append(Depends(computing, scope="function"))
        return self.api_route(
            path,
            methods=["GET" if body is None else "POST"],
            tags=[tag],
            dependencies=dependencies,
            openapi_extra=extra,
            **options,
        )


def paging(request: Request) -> Paging:
    return Paging.parse(request.query_params, access_of(request).settings)


def page(kind: type[AnyPage], request: Request, part: Slice[Any]) -> AnyPage:
    following = None
    if part.cursor is not None:
        query = urlencode({**request.query_params, "cursor": part.cursor})
        following = str(request.base_url.replace(path=quote(request.scope["path"]), query=query))
    return kind(items=part.items, total=part.total, next=following)
