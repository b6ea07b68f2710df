"""The pages and their files, as a part of the application."""

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from app.web.pages import face_list, faces, home, identify, lattices

_FILES = {
    "/static/swagger": ("fastapi_offline", "static"),
    "/static/fonts": ("ziamath", "fonts"),
    "/static": ("app.web", "static"),
}
"""By address: a package and its folder. The packages are only looked up, never imported."""


def add_pages(app: FastAPI) -> None:
    for subject in (home, lattices, face_list, faces, identify):
        app.include_router(subject.pages)
    for address, folder in _FILES.items():
        app.mount(address, StaticFiles(packages=[folder]))
