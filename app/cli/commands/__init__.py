"""Commands and their options, by subject. Each imports what it needs only when it runs."""

from importlib import import_module
from pkgutil import iter_modules

from typer import Typer


def subjects() -> list[Typer]:
    return [import_module(f"{__name__}.{found.name}").cli for found in iter_modules(__path__)]
