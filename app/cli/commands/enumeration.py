"""`enumerate`."""

from typing import Annotated, Literal

from typer import Option, Typer

from app.cli.options import Basis, Gram, Json, Name, Pick, Threads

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
    as_json: Json = False,
) -> None:
    """Compute and store the catalog of a lattice."""
    from app.cli import job, sources

    options = job.Options(workers=workers, tensors=moments == "tensor", replace=replace)
    job.enumerate_and_show(name, sources.read_file(gram, basis, pick), options, as_json=as_json)
