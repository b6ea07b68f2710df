"""`enumerate`."""

from typing import Annotated, Literal

from typer import Option, Typer

from app.cli.options import Basis, Gram, Json, Name, Pick, Scheduler, Threads
from enumerator.errors import DEFAULT_MAX_CLASSES

cli = Typer()


@cli.command("enumerate")
def enumerate_(
    name: Name,
    gram: Gram = None,
    basis: Basis = None,
    pick: Pick = None,
    workers: Threads = None,
    moments: Annotated[
        Literal["scalar", "tensor"], Option(help="scalar skips barycenters and tensors.")
    ] = "tensor",
    replace: Annotated[
        bool, Option("--replace", help="Compute anew, and overwrite what has this name.")
    ] = False,
    scheduler: Scheduler = None,
    max_classes: Annotated[
        int, Option(min=1, max=2**31 - 1, metavar="N", help="Refuse a cell with more classes.")
    ] = DEFAULT_MAX_CLASSES,
    as_json: Json = False,
) -> None:
    """Compute and store the catalog of a lattice."""
    from app.cli import job, sources

    source = {"--gram": gram, "--basis": basis, "--pick": pick}
    options = job.Options(
        workers=workers,
        scheduler=scheduler,
        max_classes=max_classes,
        tensors=moments == "tensor",
        replace=replace,
        source=tuple(word for flag, value in source.items() if value for word in (flag, value)),
    )
    job.enumerate_and_show(name, sources.read_file(gram, basis, pick), options, as_json=as_json)
