import os

import pytest
from driver import Notebook, find_browser, launch, serve, write_notebook
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    if find_browser() is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("the browser tests need Chromium or Chrome, and none was found")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def jupyter(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "Zoë's lessons"
    with serve(folder, tmp_path_factory.mktemp("home")) as (address, token):
        yield folder, address, token


@pytest.fixture(scope="session")
def window(browser):
    """A page for tests that only open a notebook and use it: they share one JupyterLab."""
    return browser.new_page(viewport={"width": 1280, "height": 720})


@pytest.fixture
def open_in_window(window, jupyter):
    """`open_notebook`, in the shared page."""
    folder, address, token = jupyter
    opened = []

    def open_one(name, *cells):
        if cells:
            write_notebook(folder / name, *cells)
        opened.append(Notebook(window, address, token, name))
        return opened[-1]

    yield open_one
    (notebook,) = opened
    errors = list(notebook.errors)
    window.keyboard.press("Escape")  # leaves the slides
    notebook.put_away()
    assert not errors


@pytest.fixture
def open_notebook(browser, jupyter):
    """Open a lesson by name, or a new notebook of `cells`. A console error fails the test."""
    folder, address, token = jupyter
    opened = []

    def open_one(name, *cells, width=1280, height=720, scale=1):
        if cells:
            write_notebook(folder / name, *cells)
        size = {"width": width, "height": height}
        page = browser.new_page(viewport=size, device_scale_factor=scale)
        opened.append(Notebook(page, address, token, name))
        return opened[-1]

    yield open_one
    errors = [error for notebook in opened for error in notebook.errors]
    for notebook in opened:
        notebook.close()
    assert not errors
