"""Build the zip for Windows: the program with its own Python and every dependency.

    python packaging/build.py [-o dist] [--repin]

It runs on any system, and needs micromamba on PATH and a network. Python comes from conda-forge and the rest
from PyPI, at the versions in pins.toml. With --repin it takes the newest, and writes them there.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from email.parser import HeaderParser
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PINS = HERE / "pins.toml"
TOP = "Inclining"
LARGEST = 130_000_000  # bytes of the zip
# pip reads markers for the system that it runs on, so what only Windows needs is named here.
WINDOWS_ONLY = ("colorama", "tzdata")
UNUSED_PACKAGES = ("pip", "tk", "tzdata", "python_abi", "ca-certificates")  # of conda's
UNUSED = (
    *("*.pdb", "*.lib", "*.a", "*.pyi", "*.pyx", "*.pxd", "*.h", "__pycache__"),
    *("tests", "idlelib", "ensurepip", "tkinter", "turtledemo", "_tkinter.pyd", "_test*.pyd", "tcl*", "tk8*"),
)
LAUNCHERS = {"launcher.cmd": "Кренование.cmd", "inclining.cmd": "inclining.cmd"}


def run(*command: str | Path) -> None:
    """Run a program that needs the network, which may fail for a moment."""
    for attempts_left in (2, 1, 0):
        if not subprocess.run(command, check=not attempts_left, stdout=sys.stderr).returncode:
            return


def conda_python(prefix: Path, specs: list[str]) -> list[dict]:
    """Unpack a Python for Windows at `prefix`, and return the records of its packages."""
    options = ("--platform", "win-64", "--override-channels", "-c", "conda-forge")
    run("micromamba", "create", "-y", "-q", "-r", prefix.with_name("mamba"), "-p", prefix, *options, *specs)
    return [json.loads(path.read_text("utf-8")) for path in sorted(prefix.glob("conda-meta/*.json"))]


def pip_for(python: str, command: str, *arguments: str | Path) -> None:
    """Run pip for 64-bit Windows and this version of Python."""
    target = ("--platform", "win_amd64", "--python-version", python, "--only-binary=:all:")
    run(sys.executable, "-m", "pip", command, "--quiet", "--disable-pip-version-check", *target, *arguments)


def download(python: str, wheels: Path, pinned: dict[str, str]) -> dict[str, str]:
    """Fetch the wheels that the project depends on, and return their versions."""
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    wheels.mkdir()
    constraints = wheels.with_suffix(".txt")
    constraints.write_text("".join(f"{name}=={version}\n" for name, version in pinned.items()))
    pip_for(python, "download", "-d", wheels, "-c", constraints, *needs, *WINDOWS_ONLY)
    names = (path.name.split("-") for path in wheels.glob("*.whl"))
    return dict(sorted((name.lower().replace("_", "-"), version) for name, version, *_ in names))


def copy_python(prefix: Path, program: Path) -> None:
    """Take what the interpreter needs. Its libraries go beside it, where Windows looks first."""
    unused = shutil.ignore_patterns(*UNUSED, "test", "site-packages", "venv")
    for name in ("Lib", "DLLs"):
        shutil.copytree(prefix / name, program / name, ignore=unused)
    for path in (*prefix.glob("Library/bin/*.dll"), *prefix.glob("*.dll"), prefix / "python.exe"):
        if not unused(path.parent, [path.name]):
            shutil.copy(path, program)


def install(python: str, wheels: Path, site: Path) -> None:
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", wheels, ROOT)
    options = ("--no-index", "--no-deps", "--no-compile", "--ignore-requires-python", "--target", site)
    pip_for(python, "install", *options, *wheels.glob("*.whl"))
    shutil.rmtree(site / "bin", ignore_errors=True)
    for pattern in UNUSED[:9]:
        for path in list(site.rglob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    for record in site.glob("*.dist-info/direct_url.json"):  # it names a folder of the building machine
        record.unlink()


def write_licences(folder: Path, site: Path, records: list[dict]) -> None:
    """Copy each package's licence files, and list the packages."""
    lines = []
    for record in (one for one in records if one["name"] not in UNUSED_PACKAGES):
        lines.append(f"{record['name']} {record['version']}: {record.get('license', '')}")
        if (texts := Path(record["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(texts, folder / record["name"])
    for info in sorted(site.glob("*.dist-info")):
        about = HeaderParser().parsestr((info / "METADATA").read_text("utf-8"))
        kinds = [
            one.split(" :: ")[-1] for one in about.get_all("Classifier", []) if one.startswith("License")
        ]
        kind = about["License-Expression"] or ", ".join(kinds) or (about["License"] or "").split("\n")[0]
        lines.append(f"{about['Name']} {about['Version']}: {kind}")
        files = (site / line.split(",")[0] for line in (info / "RECORD").read_text("utf-8").splitlines())
        for path in (one for one in files if re.search("(?i)licen[sc]e|copying|notice", one.name)):
            if path.is_file() and path.suffix != ".py":
                target = (
                    folder / about["Name"] / path.relative_to(info if path.is_relative_to(info) else site)
                )
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(path, target)
    (folder / "packages.txt").write_text("\n".join(lines) + "\n", encoding="utf-8-sig", newline="\r\n")


def write_manual(top: Path, site: Path) -> None:
    """Turn the manual into pages that a browser opens, with the Russian guide at the top."""
    sys.path.append(str(site))  # markdown-it-py is pure Python, and comes with rich
    sys.dont_write_bytecode = True
    from markdown_it import MarkdownIt

    markdown, frame = MarkdownIt("commonmark").enable("table"), (HERE / "page.html").read_text("utf-8")

    def anchored(found: re.Match[str]) -> str:
        name = re.sub(r"<[^>]+>|[^\w\- ]", "", found[2].lower()).replace(" ", "-")
        return f'<h{found[1]} id="{name}">{found[2]}</h'

    def page(source: Path, within: str = "") -> str:
        body = re.sub(r"<h(\d)>(.*?)</h", anchored, markdown.render(source.read_text("utf-8")))
        body = re.sub(r'(href="[^":]*)\.md\b', r"\1.html", body)
        body = re.sub(r'(href|src)="(?![a-z]+:|#)', rf'\1="{within}', body)
        return frame.replace("{title}", source.read_text("utf-8").split("\n")[0].strip("# ")).replace(
            "{body}", body
        )

    shutil.copytree(ROOT / "docs", top / "manual" / "docs", ignore=shutil.ignore_patterns("*.md"))
    for source in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        (top / "manual" / source.relative_to(ROOT)).with_suffix(".html").write_text(page(source), "utf-8")
    guide = page(ROOT / "docs" / "manual" / "guide-ru.md", "manual/docs/manual/")
    (top / "Руководство.html").write_text(guide, "utf-8")


def build(output: Path, scratch: Path, repin: bool) -> Path:
    pins = tomllib.loads(PINS.read_text("utf-8"))
    python = ".".join(pins["conda"]["python"].split(".")[:2])
    specs = (
        [f"python={python}"] if repin else [f"{name}=={version}" for name, version in pins["conda"].items()]
    )
    records = conda_python(scratch / "python", specs)
    versions = download(python, scratch / "wheels", pins["held"] | ({} if repin else pins["pypi"]))
    if repin:
        conda = {one["name"]: one["version"] for one in records if one["name"] not in UNUSED_PACKAGES}
        tables = (
            f"[{table}]\n" + "".join(f'"{name}" = "{version}"\n' for name, version in found.items())
            for table, found in (("conda", conda), ("pypi", versions))
        )
        PINS.write_text(PINS.read_text("utf-8").partition("[conda]")[0] + "\n".join(tables), "utf-8")
    elif unpinned := versions.keys() - pins["pypi"].keys():
        print(f"Not pinned, so the newest is taken: {sorted(unpinned)}. Run with --repin.", file=sys.stderr)
    top = scratch / TOP
    site = top / "program" / "Lib" / "site-packages"
    copy_python(scratch / "python", top / "program")
    install(python, scratch / "wheels", site)
    shutil.copytree(ROOT / "samples", top / "Примеры")
    write_licences(top / "Лицензии", site, records)
    write_manual(top, site)
    for source, name in LAUNCHERS.items():  # cmd.exe reads them in the console's code page, which they set
        (top / name).write_text((HERE / source).read_text("utf-8"), encoding="cp866", newline="\r\n")
    version = next(site.glob("inclining-*.dist-info")).name.split("-")[1].removesuffix(".dist")
    output.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(
        target := output / f"inclining-{version}-windows.zip", "w", zipfile.ZIP_DEFLATED
    ) as archive:
        for path in sorted(one for one in top.rglob("*") if one.is_file()):
            archive.write(path, path.relative_to(scratch))
    return target


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", help="the folder for the zip")
    parser.add_argument("--repin", action="store_true", help="take the newest versions, and pin them")
    options = parser.parse_args()
    if not shutil.which("micromamba"):
        sys.exit("micromamba is not on PATH. It fetches the Python for Windows: see docs/manual/windows.md.")
    with tempfile.TemporaryDirectory() as scratch:
        target = build(options.output, Path(scratch), options.repin)
    print(f"{target}: {target.stat().st_size / 1e6:.0f} MB, of at most {LARGEST / 1e6:.0f}")
    return int(target.stat().st_size > LARGEST)


if __name__ == "__main__":
    sys.exit(main())
