"""The routes, by subject. Each reads in one transaction, so it answers from one state."""

from importlib import import_module
from pkgutil import iter_modules

from fastapi import APIRouter


def routers() -> list[APIRouter]:
    return [import_module(f"{__name__}.{found.name}").router for found in iter_modules(__path__)]
