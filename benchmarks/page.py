"""The page's speed, against importing the numerical stack in the same run.

    python benchmarks/page.py

Needs Playwright, and Chromium on PATH or named by INCLINING_CHROMIUM. Exits 1 if a target is missed.
"""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from speed import BASELINE, REPEATS, SAMPLE, run_once

import inclining

READINGS, FILLS = 15, 3
TAPED = SAMPLE.with_name("passenger.toml")  # handbook lines, waterline breadths and the deck
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# From the key that ends a reading to the first frame after the plot has changed, by the browser's clock.
STOPWATCH = """() => {
    window.redrawn = new Promise((done) => addEventListener("keydown", () => {
        const start = performance.now();
        const watch = new MutationObserver(() => {
            watch.disconnect();
            requestAnimationFrame(() => done((performance.now() - start) / 1000));
        });
        const plot = document.querySelector("#side svg");
        watch.observe(plot, { attributes: true, childList: true, subtree: true });
    }, { once: true, capture: true }));
}"""


def first_screen(page: Page, path: Path) -> tuple[float, subprocess.Popen[bytes]]:
    """Return the time from starting the command to its first screen in an open browser, and the server."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "inclining", "page", str(path), "--port", "0", "--no-browser"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE)
    page.goto(server.stdout.readline().decode().strip(), wait_until="domcontentloaded")
    return time.perf_counter() - start, server


def reading_to_plot(page: Page, trial: Path) -> float:
    """Return the median over corrections of the last step's reading, in a whole trial."""
    page.goto(page.url.partition("?")[0] + f"?trial={trial.name}&step=shifts&at=8")
    times = []
    field = page.locator(".readings input").first
    reading = float(field.input_value().split(";")[0].replace(",", "."))
    for count in range(READINGS):
        field.fill(f"{reading + 1 + count % 2:.1f}")
        page.evaluate(STOPWATCH)
        page.keyboard.press("Enter")
        times.append(page.evaluate("window.redrawn"))
    return statistics.median(times)


def fill_to_curve(page: Page, trial: Path) -> tuple[float, float]:
    """Return the median time from a tank's fill to the redrawn curve, and to the verdict with damage."""
    page.goto(page.url.partition("?")[0] + f"?trial={trial.name}&step=stability")
    page.wait_for_selector("#page:not([data-pending])", timeout=120_000)
    field, curves, verdicts = page.locator("[id^='loading.0.fill.'][data-place]").first, [], []
    for count in range(FILLS):
        field.fill(str(40 + count))
        page.evaluate(STOPWATCH)
        start = time.perf_counter()
        page.keyboard.press("Enter")
        curves.append(page.evaluate("window.redrawn"))
        page.wait_for_selector("body:not([aria-busy])")
        verdicts.append(time.perf_counter() - start)
    return statistics.median(curves), statistics.median(verdicts)


def main() -> int:
    compileall.compile_dir(Path(inclining.__file__).parent, quiet=1)
    program = os.environ.get("INCLINING_CHROMIUM") or shutil.which("chromium")
    times: dict[str, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program, args=QUIET).new_page()
        paths = {"list": Path(folder), "trial": Path(shutil.copy(SAMPLE, folder))}
        shutil.copy(TAPED, folder)
        for round_ in range(REPEATS):
            times["imports"].append(run_once(BASELINE).seconds)
            for name, path in paths.items():
                seconds, server = first_screen(page, path)
                try:
                    times[name].append(seconds)
                    if name == "trial" and round_ % 2 == 0:
                        times["reading"].append(reading_to_plot(page, SAMPLE))
                        times["taped"].append(reading_to_plot(page, TAPED))
                        for key, seconds in zip(("fill", "damage"), fill_to_curve(page, TAPED), strict=True):
                            times[key].append(seconds)
                finally:
                    server.kill()
                    server.communicate()
    imports, missed = min(times["imports"]), False
    print(f"{'The imports':<34}{imports:6.2f} s")
    for name, title, target in (
        ("list", "First screen, the list of trials", 2.0),
        ("trial", "First screen, a trial", 2.0),
        ("reading", "A reading to its redrawn plot", 0.2),
        ("taped", "The same, with breadths and deck", 0.2),
        ("fill", "A fill to its redrawn curve", 0.3),
    ):
        ratio = min(times[name]) / imports
        missed |= ratio > target
        mark = "  MISSED" if ratio > target else ""
        print(f"{title:<34}{min(times[name]):6.2f} s {ratio:5.2f} × (target {target}){mark}")
    print(f"{'The same, to the damage verdict':<34}{min(times['damage']):6.2f} s")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
