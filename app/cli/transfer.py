"""`vorcat export` and `vorcat import`."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import BinaryIO

from app.cli.browsing import print_lattice
from app.cli.output import opened_output
from app.cli.progress import note, progress_display
from app.cli.removal import free_space
from app.cli.sources import warn_of_borrowed_name
from app.errors import RequestError, quoted
from app.settings import load_settings
from app.store.database import open_database
from app.store.exports import format_named
from app.store.exports.writers import export
from app.store.names import valid_name
from app.store.queries.lattices import open_catalog, read_definition
from app.store.queries.selection import Selection
from app.store.snapshots.framing import SnapshotReader
from app.store.snapshots.restoring import restore


def export_catalog(name: str, format_name: str, path: str | None) -> None:
    kind = format_named(format_name)
    if kind.name == "snapshot" and path in (None, "-") and os.isatty(1):
        raise RequestError("A snapshot is not text. Give --output FILE, or redirect the output.")
    with ExitStack() as stack:
        database = stack.enter_context(open_database(load_settings()))
        catalog = open_catalog(stack.enter_context(database.reading()), name)
        file = stack.enter_context(opened_output(path))
        file.writelines(stack.enter_context(closing(export(catalog, kind, Selection()))))


def import_snapshot(path: str, text: str | None, *, replace: bool, as_json: bool) -> None:
    given, settings = None if text is None else valid_name(text), load_settings()
    with _checked_snapshot(path) as file, open_database(settings) as database:
        reader = SnapshotReader(file.read)
        name = given or valid_name(reader.name)
        with progress_display() as progress:
            restore(database, reader, name, progress, replace=replace)
        note(f"{name} is stored.")
        free_space(database)
        with database.reading() as connection:
            catalog = open_catalog(connection, name)
            warn_of_borrowed_name(name, read_definition(catalog))
            print_lattice(catalog, as_json=as_json)


@contextmanager
def _checked_snapshot(path: str) -> Iterator[BinaryIO]:
    """The file at its start, once it has proved whole. So a slow pipe holds up no other writer."""
    if path == "-" and os.isatty(0):
        raise RequestError("Standard input is a terminal. Pipe a snapshot in, or name its file.")
    with ExitStack() as stack:
        try:
            source = stack.enter_context(
                open(0 if path == "-" else path, "rb", closefd=path != "-")
            )
            file = source if source.seekable() else stack.enter_context(tempfile.TemporaryFile())
            start = file.tell()

            def read(size: int) -> bytes:
                block = source.read(size)
                if file is not source:
                    file.write(block)
                return block

            for _ in SnapshotReader(read).sections():
                pass
            file.seek(start)
        except OSError as error:
            raise RequestError(
                f"The file {quoted(path, 200)} cannot be read: {error.strerror}. Check its path, "
                "and for a pipe that the temporary folder has room for it."
            ) from None
        yield file
