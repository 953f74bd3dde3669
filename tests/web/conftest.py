"""A server that each test starts for itself on loopback, and one Chromium for all."""

import os
import shutil

import pytest
from pages import Served

PATIENCE = 1000 * int(os.environ.get("INCLINING_PATIENCE", "90"))  # ms, for a machine that is busy
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="session")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    program = os.environ.get("INCLINING_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium on PATH: install it, or name it in INCLINING_CHROMIUM")
    api = pytest.importorskip("playwright.sync_api")
    api.expect.set_options(timeout=PATIENCE)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def tab(browser):
    """A tab on a laptop's screen, which must meet no script error and no breach of its own policy."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
    page.errors = errors
    yield page
    context.close()
    assert not errors


@pytest.fixture
def served(tmp_path):
    (folder := tmp_path / "work").mkdir()
    server = Served(folder)
    yield server
    server.kill()
