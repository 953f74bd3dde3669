"""Driving the page: as a real process, in a browser, or through Flask's test client."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

from inclining.web.app import create_app
from inclining.web.store.folder import Folder
from inclining.web.store.versions import TrialFile

SAMPLE = (Path(__file__).parents[1] / "samples" / "passenger.toml").read_text(encoding="utf-8")
PASSENGER = re.sub(r"(?m)^(bulkheads = |.*permeability = ).*\n", "", SAMPLE)
"""That sample with her tanks but no rooms, whose damage would take seconds to work."""


class Served:
    """``inclining page`` on a folder."""

    def __init__(self, folder):
        self.folder, self.port = folder, 0
        self.start()

    def start(self):
        command = [sys.executable, "-m", "inclining", "page", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen([*command, str(self.folder)], stdout=subprocess.PIPE)
        self.address = self.process.stdout.readline().decode().strip()
        self.port = urlsplit(self.address).port

    def kill(self):
        self.process.kill()
        self.process.communicate()


class Tab:
    """What a tab sends and keeps, without a browser."""

    def __init__(self, folder, name, lang="en"):
        self.path, self.where = folder / name, {"trial": name, "lang": lang}
        self.client = create_app(Folder(folder), lang).test_client()
        self.version = TrialFile(Folder(folder), name).current().id

    @property
    def data(self):
        return tomllib.loads(self.path.read_text(encoding="utf-8"))

    def send(self, *edits):
        body = {"version": self.version, "edits": edits}
        answer = self.client.post("/edit", query_string=self.where, json=body).json
        self.version = answer.get("version", self.version)
        return answer

    def type(self, text, *place):
        return self.send({"op": "set", "place": place, "text": text})

    def screen(self, step, **more):
        response = self.client.get("/", query_string=self.where | {"step": step} | more)
        assert response.status_code == 200, response.text
        return response.text


def at(page, place):
    """The field for a place in the trial, spelt with dots."""
    return page.locator(f'[id="{place}"]')


def type_on(page, *texts, key="Tab"):
    """Type into the field that has the focus and those after it, as fast as a program can."""
    for text in texts:
        page.keyboard.type(str(text))
        page.keyboard.press(key)


def paste(page, place, *rows):
    """Paste a block of cells as Excel puts it on the clipboard."""
    at(page, place).focus()
    at(page, place).evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const options = { clipboardData, bubbles: true, cancelable: true };
            field.dispatchEvent(new ClipboardEvent("paste", options));
        }""",
        "".join("\t".join(row) + "\r\n" for row in rows),
    )
    settled(page)


def settled(page):
    page.wait_for_selector("body:not([aria-busy]) #status.saved", state="attached")


def go(page, step):
    page.click(f"#step-{step}")
    page.wait_for_selector(f"#step-{step}[aria-current]")


def start_with(tab, served, text, step="vessel", name="a.toml"):
    """Open a trial of this text, in English."""
    (file := served.folder / name).write_text(text, encoding="utf-8")
    tab.goto(f"{served.address}?trial={name}&step={step}&lang=en")
    return file


def saved(file):
    return tomllib.loads(file.read_text(encoding="utf-8"))


def slow_down(page, seconds=0.3):
    """Make every answer of the server late, as on a busy laptop."""
    page.evaluate(
        """(delay) => {
            const fetch = window.fetch;
            const later = (answer) => new Promise((done) => setTimeout(done, delay, answer));
            window.fetch = (...given) => fetch(...given).then(later);
        }""",
        1000 * seconds,
    )


def keys(page, text):
    """Type at a quick person's pace, never waiting for the page. A new line is Enter."""
    for number, part in enumerate(text.split("\t")):
        if number:
            page.keyboard.press("Tab")
        page.keyboard.type(part, delay=35)
