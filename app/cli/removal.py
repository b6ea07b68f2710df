"""`vorcat remove`."""

from app.cli.progress import note
from app.errors import AppError
from app.settings import load_settings
from app.store.database import Database, open_database
from app.store.writing.catalogs import remove_catalog
from app.store.writing.cleanup import clean_up


def remove(name: str, *, as_json: bool) -> None:
    with open_database(load_settings()) as database:
        removed = remove_catalog(database, name)
        print(removed.model_dump_json() if as_json else f"{removed.name} is removed.")
        free_space(database)


def free_space(database: Database) -> None:
    """Drop the rows of old catalogs. The command has done its work even if this must wait."""
    try:
        reason = None if clean_up(database) else "Another session's transaction is still open."
    except AppError as error:
        reason = str(error)
    if reason:
        note(f"An old catalog's space will be freed when one is next stored or removed. {reason}")
