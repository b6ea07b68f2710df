"""`list`, `show` and `remove`."""

from typing import Annotated

from typer import Argument, Typer

from app.cli.options import Json, Name

cli = Typer()


@cli.command("list")
def list_(as_json: Json = False) -> None:
    """List the stored lattices, and the built-in names."""
    from app.cli import browsing

    browsing.list_all(as_json=as_json)


@cli.command()
def show(
    name: Name,
    label: Annotated[
        str | None, Argument(metavar="LABEL", help="A class of faces, such as 2.1.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Describe a stored lattice, or one class of its faces."""
    from app.cli import browsing

    browsing.show(name, label, as_json=as_json)


@cli.command()
def remove(name: Name, as_json: Json = False) -> None:
    """Remove a stored lattice."""
    from app.cli import removal

    removal.remove(name, as_json=as_json)
