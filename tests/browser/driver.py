"""Start a real JupyterLab on this machine's loopback address, and drive it with Chromium."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import quote

import nbformat
from jupyter_server.serverapp import list_running_servers
from playwright.sync_api import expect

PATIENCE = 120_000  # milliseconds; a wait this long has failed on any machine
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# Playwright's own selectors search every element for a shadow root, which is slow in a lesson.
PLAIN = """({ query: (root, css) => root.querySelector(css),
              queryAll: (root, css) => [...root.querySelectorAll(css)] })"""
LABS = "plain=.h2b-lab"
expect.set_options(timeout=60_000)


def find_browser():
    names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
    places = [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
        os.path.expandvars(r"%LOCALAPPDATA%\Google\Chrome\Application\chrome.exe"),
    ]
    return next(filter(None, map(shutil.which, names + places)), None)


def launch(playwright):
    path = find_browser() or sys.exit("This needs Chromium or Chrome, and none was found.")
    playwright.selectors.register("plain", PLAIN)
    return playwright.chromium.launch(executable_path=path, args=FLAGS)


@contextlib.contextmanager
def serve(folder, home, command=(sys.executable, "-m", "course_lib", "lab")):
    """Run the course's own command on `folder`; yield the server's address and token."""
    # Below the ports that kernels are given. If it is taken, the server tries others.
    port = 20_000 + secrets.randbelow(10_000)
    token = secrets.token_hex(16)
    private = ["CONFIG_DIR", "DATA_DIR", "RUNTIME_DIR"]
    environment = os.environ | {f"JUPYTER_{name}": str(home / name) for name in private}
    settings = home / "CONFIG_DIR/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text(json.dumps({"fetchNews": "false"}))
    options = ["--no-browser", "--ip=127.0.0.1", f"--port={port}", "--expose-app-in-browser"]
    options += ["--LabApp.extension_manager=readonly"]  # the default one asks the package index
    with open(home / "server.log", "w") as log:
        server = subprocess.Popen(
            [*command, str(folder), *options],
            env=environment | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not (address := address_of(home / "RUNTIME_DIR", token)):
            alive = server.poll() is None and time.monotonic() < deadline
            assert alive, (home / "server.log").read_text()
            time.sleep(0.2)
        yield address, token
    finally:
        server.terminate()
        server.wait()


def address_of(runtime, token):
    """The address of the server that has this token, once it listens."""
    for server in list_running_servers(str(runtime)):
        with socket.socket() as probe:
            if server["token"] == token and probe.connect_ex(("127.0.0.1", server["port"])) == 0:
                return f"http://127.0.0.1:{server['port']}"
    return None


class Notebook:
    """One notebook, open in a page. `errors` collects what the page logs as an error."""

    def __init__(self, page, address, token, name):
        self.page, self.errors = page, []
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.address, self.token = address, token
        self.open(name)

    def open(self, name):
        page, address = self.page, self.address
        if page.url.startswith(address):  # JupyterLab takes seconds to load, so it is reused
            self.command("docmanager:open", path=name)
        else:
            workspace = secrets.token_hex(4)
            page.goto(f"{address}/lab/workspaces/{workspace}/tree/{quote(name)}?token={self.token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
            "?.connectionStatus === 'connected'"
        )
        page.evaluate("async () => { await jupyterapp.restored; jupyterapp.shell.collapseLeft() }")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def run_all(self):
        """Run every cell, and return the labs once each has drawn."""
        self.command("notebook:run-all-cells")
        outputs = self.page.evaluate(
            "jupyterapp.shell.currentWidget.model.toJSON().cells.flatMap(c => c.outputs ?? [])"
            ".map(o => ({error: o.evalue ?? (o.name === 'stderr' ? o.text : null),"
            " html: o.data?.['text/html'] ?? ''}))"
        )
        assert not [output["error"] for output in outputs if output["error"] is not None]
        labs = self.page.locator(LABS)
        expect(labs).to_have_count(sum('class="h2b-still"' in output["html"] for output in outputs))
        return [LabView(lab) for lab in labs.all()]

    def first_lab(self):
        """Run cell after cell, as far as the first lab, and return that."""
        live = """jupyterapp.shell.currentWidget.model.toJSON().cells.flatMap(c => c.outputs ?? [])
                  .some(o => 'application/vnd.jupyter.widget-view+json' in (o.data ?? {}))"""
        for _ in range(10):
            self.command("notebook:run-cell-and-select-next")
            if self.page.evaluate(live):
                return LabView(self.page.locator(LABS).first).show()
        raise AssertionError("there is no lab among the first ten cells")

    def restart(self):
        """Press the toolbar's button, agree, and wait for the new kernel."""
        # Not by the kernel's status, which may pass between two looks, or lag until a cell is run.
        self.page.evaluate(
            """() => { const context = jupyterapp.shell.currentWidget.sessionContext;
                       window.restarting = false;
                       context.statusChanged.connect((_, status) => {
                         window.restarting ||= status === 'restarting' }) }"""
        )
        self.page.locator("[data-command='notebook:restart-kernel']").click()
        self.page.locator(".jp-Dialog .jp-mod-accept").click()
        self.page.wait_for_function(
            """() => { const context = jupyterapp.shell.currentWidget.sessionContext;
                       return window.restarting && !context.isRestarting
                         && context.session.kernel.connectionStatus === 'connected' }"""
        )

    def put_away(self):
        """Close the notebook, unsaved, and leave the page ready for another."""
        self.page.evaluate(
            """async () => { const panel = jupyterapp.shell.currentWidget;
                             await panel.sessionContext.shutdown();
                             panel.dispose() }"""
        )

    def close(self):
        self.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        self.page.close()


class LabView:
    """One lab on a page, used as a student would."""

    def __init__(self, root):
        self.root, self.page = root, root.page
        self.canvas = root.locator(".h2b-film .h2b-canvas")

    def show(self):
        self.root.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
        self.next_frames()
        return self

    def uncover(self):
        """Answer the lab's question and close its tool, if it opens with either."""
        for button in (".h2b-answer", ".h2b-tool[aria-pressed=true]"):
            if self.root.locator(button).count():
                self.root.locator(button).first.click()

    def next_frames(self, count=3):
        script = "async n => { while (n--) await new Promise(requestAnimationFrame) }"
        self.page.evaluate(script, count)

    @property
    def caption(self):
        return self.root.locator(".h2b-film .h2b-caption").text_content()

    @property
    def runs(self):
        return int(self.root.get_attribute("data-runs"))

    def picture(self):
        return self.canvas.evaluate("canvas => canvas.toDataURL()")

    def inked(self):
        """The share of the canvas that something is drawn on."""
        return self.canvas.evaluate(
            """c => { const {data} = c.getContext('2d').getImageData(0, 0, c.width, c.height);
                      let n = 0; for (let i = 3; i < data.length; i += 4) n += data[i] > 0;
                      return 4 * n / data.length }"""
        )

    @property
    def title(self):
        return self.root.get_attribute("aria-label")

    def is_drawn(self):
        return self.inked() > (0.003 if self.title == "A tour by hand" else 0.01)  # twenty dots

    def has_controls(self):
        return self.root.locator(".h2b-control").count() > 0

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def slider(self, label):
        return self.root.get_by_role("slider", name=label, exact=True)

    def settle(self):
        """Wait for the answer to the last change, which must be no error."""
        expect(self.root).not_to_have_attribute("aria-busy", "true")
        assert self.root.locator(".h2b-error").is_hidden(), self.root.locator(
            ".h2b-error"
        ).inner_text()

    def press(self, label, key):
        self.slider(label).press(key)
        self.settle()

    def preset(self, name):
        self.button(name).click()
        self.settle()

    def seek(self, share):
        """Put the playhead at `share` of the run."""
        self.root.locator(".h2b-scrub").evaluate(
            """(s, share) => { s.value = Math.round(share * s.max);
                               s.dispatchEvent(new Event('input')) }""",
            share,
        )


def write_notebook(path, *cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, Path(path))
