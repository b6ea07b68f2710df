"""`up` and `serve`."""

from typing import Annotated

from typer import Option, Typer

from app.cli.options import MAX_WORKERS, Port

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000

cli = Typer()


@cli.command()
def up(port: Port = DEFAULT_PORT) -> None:
    """Migrate, enumerate BW16 unless it is stored, and serve."""
    from app.cli import serving

    serving.up(DEFAULT_HOST, port)


@cli.command()
def serve(
    host: Annotated[str, Option(metavar="H", help="The address to listen on.")] = DEFAULT_HOST,
    port: Port = DEFAULT_PORT,
    workers: Annotated[
        int, Option(min=1, max=MAX_WORKERS, metavar="N", help="How many processes answer.")
    ] = 1,
) -> None:
    """Serve the stored catalogs over HTTP."""
    from app.cli import serving

    serving.serve(host, port, workers)
