"""The commands and their options. Each imports what it needs when it runs, so help is instant."""

import io
import signal
import sys
from types import FrameType
from typing import Annotated

import typer
from typer import Argument, Option

from app.errors import AppError, RequestError
from enumerator.errors import EnumeratorError, InputError, LimitError

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000
MAX_WORKERS = 1024

cli = typer.Typer(
    help="Exact catalogs of the faces of lattice Voronoi cells.",
    epilog="Catalogs are kept in an embedded PostgreSQL under VORCAT_DATA_DIR, or in the database "
    "at VORCAT_DATABASE_URL. Exit status: 0 done, 1 a check or the job failed, 2 bad input.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Name = Annotated[str, Argument(metavar="NAME", help="A lattice's name, in any case.")]
Port = Annotated[int, Option(min=1, max=65535, metavar="P", help="The port to listen on.")]
Json = Annotated[bool, Option("--json", help="Print what the API would answer.")]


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


@cli.command("enumerate")
def enumerate_(
    name: Name,
    gram: Annotated[
        str | None, Option(metavar="FILE", help="Read a Gram matrix; - is standard input.")
    ] = None,
    basis: Annotated[
        str | None, Option(metavar="FILE", help="Read basis vectors as rows; - is standard input.")
    ] = None,
    pick: Annotated[
        str | None, Option(metavar="WHICH", help="The matrix to take, if the file has several.")
    ] = None,
    workers: Annotated[
        int | None,
        Option(min=1, max=MAX_WORKERS, metavar="N", help="Threads. By default one for each core."),
    ] = None,
    replace: Annotated[
        bool, Option("--replace", help="Compute anew, and overwrite what has this name.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Compute and store the catalog of a lattice."""
    from app.cli import job, sources

    job.enumerate_and_show(
        name, sources.read_file(gram, basis, pick), workers, replace=replace, as_json=as_json
    )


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


def main() -> None:
    signal.signal(signal.SIGTERM, _terminate)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="vorcat")
    except (AppError, EnumeratorError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, RequestError | InputError | LimitError) else 1)
    except MemoryError:
        sys.exit("error: Memory ran out. Use fewer workers, or a machine with more memory.")


def _terminate(number: int, frame: FrameType | None) -> None:
    """Unwind as Ctrl-C does, so that transactions roll back and the embedded server stops."""
    raise SystemExit(128 + number)
