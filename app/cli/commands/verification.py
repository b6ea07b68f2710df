"""`verify`."""

from typer import Typer

from app.cli.options import Json, Name, Seed

cli = Typer()


@cli.command()
def verify(name: Name, seed: Seed = 0, as_json: Json = False) -> None:
    """Recheck a stored catalog by independent methods."""
    from app.cli import verifying

    verifying.verify(name, seed, as_json=as_json)
