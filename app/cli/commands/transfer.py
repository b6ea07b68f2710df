"""`export` and `import`."""

from typing import Annotated

from typer import Argument, Option, Typer

from app.cli.options import Json, Name
from app.store.exports import FORMATS

cli = Typer()


@cli.command()
def export(
    name: Name,
    format_name: Annotated[
        str,
        Option(
            "--format",
            metavar="|".join(kind.name for kind in FORMATS),
            help="Only a snapshot can be imported again.",
        ),
    ],
    output: Annotated[
        str | None, Option(metavar="FILE", help="Write here, and not to standard output.")
    ] = None,
) -> None:
    """Write a stored catalog as a file."""
    from app.cli import transfer

    transfer.export_catalog(name, format_name, output)


@cli.command("import")
def import_(
    file: Annotated[str, Argument(metavar="FILE", help="A snapshot; - is standard input.")],
    name: Annotated[
        str | None, Option("--name", metavar="NAME", help="Store it under this name, not its own.")
    ] = None,
    replace: Annotated[bool, Option("--replace", help="Overwrite what has this name.")] = False,
    as_json: Json = False,
) -> None:
    """Store the catalog in a snapshot."""
    from app.cli import transfer

    transfer.import_snapshot(file, name, replace=replace, as_json=as_json)
