"""Small lattices of every awkward kind, and the system's Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.app.support import PATIENCE_SECONDS

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
HUGE = 10**190 + 1


@pytest.fixture(scope="session")
def small(catalog):
    """Dimension 1; a polygon; a solid; scalar moments of a Gram matrix; numbers past a double."""
    return [
        catalog.store("Z1"),
        catalog.store("A2"),
        catalog.store("A3dual"),
        catalog.store("web-scalar", "--moments", "scalar", gram=[[2, 1, 0], [1, 2, 0], [0, 0, 3]]),
        catalog.store("web-huge", gram=[[3 * HUGE, HUGE + 2], [HUGE + 2, 3 * HUGE]]),
    ]


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if program is None:
        refuse = pytest.fail if os.environ.get("CI") else pytest.skip
        refuse("Chromium is not on PATH, so the browser tests cannot run. Install `chromium`.")
    expect.set_options(timeout=PATIENCE_SECONDS * 100)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as it:
        yield it


@pytest.fixture
def tab(browser, api):
    """A test fails if it leaves anything in `complaints`: console errors, or outside requests."""
    origin = str(api.client.base_url).rstrip("/")
    with browser.new_context(base_url=origin) as context:
        context.set_default_timeout(PATIENCE_SECONDS * 100)
        page = context.new_page()
        page.complaints = complaints = []

        def on_console(message):
            if message.type in ("error", "warning"):
                complaints.append(message.text)

        def on_request(request):
            if not request.url.startswith((origin + "/", "data:", "blob:")):
                complaints.append(request.url)

        page.on("console", on_console)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        context.on("request", on_request)
        yield page
        assert complaints == []
