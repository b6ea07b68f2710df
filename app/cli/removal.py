"""`vorcat remove`."""

from pydantic import BaseModel

from app.api.estimate_models import EstimatePage
from app.cli.progress import note
from app.errors import AppError
from app.settings import load_settings
from app.store.database import Database, open_database
from app.store.names import valid_name
from app.store.queries.estimates import list_estimates
from app.store.queries.lattices import find_catalog
from app.store.queries.paging import EVERYTHING
from app.store.writing.catalogs import remove_catalog
from app.store.writing.cleanup import clean_up
from app.store.writing.estimates import remove_estimates


def remove(name: str, *, as_json: bool) -> None:
    """Remove a name's catalog and its Monte Carlo runs together. Either may be missing."""
    with open_database(load_settings()) as database:
        removed: BaseModel
        with database.writing() as connection:
            if find_catalog(connection, name):
                removed = lattice = remove_catalog(connection, name)
                message = f"{lattice.name} is removed."
            else:
                runs = list_estimates(connection, name, EVERYTHING)
                removed = EstimatePage(items=runs.items, total=runs.total, next=None)
                message = f"The estimates of {valid_name(name)} are removed."
            remove_estimates(connection, name)
        print(removed.model_dump_json() if as_json else message)
        free_space(database)


def free_space(database: Database) -> None:
    """Drop the rows of old catalogs. The command has done its work even if this must wait."""
    try:
        reason = None if clean_up(database) else "Another session's transaction is still open."
    except AppError as error:
        reason = str(error)
    if reason:
        note(f"An old catalog's space will be freed when one is next stored or removed. {reason}")
