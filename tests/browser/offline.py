"""Open a file as a reader would who has no network and no Python."""

import contextlib
import functools
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from driver import LABS, PATIENCE, LabView, expect

PHONE = {"width": 360, "height": 740}


class Reader:
    """A page that can load only files. `files` are those it loaded; `faults`, what went wrong."""

    def __init__(self, page):
        self.page, self.files, self.faults = page, set(), []
        page.set_default_timeout(PATIENCE)
        page.route(lambda url: not url.startswith("file:"), lambda route: route.abort())
        page.on("request", self._note)
        page.on("requestfailed", lambda request: self.faults.append(f"failed: {request.url}"))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))

    def _note(self, request):
        if request.url.startswith("file:"):
            self.files.add(path_of(request.url))
        else:
            self.faults.append(f"asked for {request.url}")

    def labs(self, count):
        labs = self.page.locator(LABS)
        expect(labs).to_have_count(count)
        return [LabView(lab) for lab in labs.all()]

    def overflow(self):
        """The pixels by which the page is wider than the window."""
        return (
            self.page.evaluate("document.documentElement.scrollWidth")
            - self.page.viewport_size["width"]
        )


def path_of(url):
    return Path(url2pathname(urlparse(url).path))


@functools.cache
def window(browser, phone, **options):
    """Pages of one size are tabs of one window, which takes a second or two to open."""
    size = PHONE if phone else {"width": 1280, "height": 800}
    context = browser.new_context(viewport=size, is_mobile=phone, has_touch=phone, **options)
    context.new_page()  # keeps it open
    return context


@contextlib.contextmanager
def reading(browser, path, phone=False, **options):
    """A request to any host, or an error in the page, fails the test."""
    with window(browser, phone, **options).new_page() as page:
        reader = Reader(page)
        reader.page.goto(path.as_uri())
        yield reader
        assert not reader.faults, reader.faults
