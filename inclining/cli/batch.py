"""A command's run over one file or many: where each result goes, progress and the exit code."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from inclining.cli.support import (
    Exit,
    Lang,
    document_language,
    print_error,
    print_json,
    print_message,
    print_written,
    refusing_bad_input,
    terminal_language,
)
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import note

T = TypeVar("T")

_LOCK_FILES = ("~$", ".~lock.")  # which Excel and LibreOffice keep beside an open workbook


@dataclass(frozen=True)
class Job:
    """The options of one run."""

    output: Path | None
    suffix: str  # of the documents written into a folder
    as_json: bool
    lang: Lang | None


@dataclass(frozen=True)
class Task(Generic[T]):
    """What a command does with a file. The last argument of `write`, `record` and `show` is the language."""

    prepare: Callable[[], object]  # refuses a bad option once, before any file
    work: Callable[[str], T]
    write: Callable[[T, Path, str], object]
    record: Callable[[T, str], Mapping[str, Any]]
    show: Callable[[T, str], None]
    passed: Callable[[T], bool]
    topic: str = "cli"  # has the phrases `batch` and `nothing_written`


def run(files: Sequence[str], job: Job, task: Task[T]) -> Exit:
    """Work every file, a bad one not stopping the rest, and return the highest exit code."""
    words, named = terminal_language(job.lang), len(files)
    files = [file for file in files if not Path(file).name.startswith(_LOCK_FILES)] or files
    with refusing_bad_input(words):
        task.prepare()
        # A pattern that caught a lock file still means a folder, unless -o plainly names a file.
        folder = _folder(job.output, len(files) if job.output and job.output.suffix else named)
    written: dict[str, str] = {}
    codes: Counter[Exit] = Counter()
    for file in _with_progress(files, job):
        try:
            target = (
                job.output
                if folder is None
                else _claim(folder / (Path(file).stem + job.suffix), file, written)
            )
            codes[_one(file, target, files, job, task)] += 1
        except Exception as error:  # whatever one file does, the others are still processed
            print_error(error, words, job.as_json, file)
            codes[Exit.BAD_INPUT] += 1
    if not job.as_json:
        if len(files) > 1:
            totals = {
                "accepted": codes[Exit.ACCEPTED],
                "rejected": codes[Exit.REJECTED],
                "bad": codes[Exit.BAD_INPUT],
            }
            print_message(Wording(words)(f"{task.topic}.batch", **totals), "bold")
        if job.output is None and codes[Exit.BAD_INPUT] < len(files):
            print_message(Wording(words)(f"{task.topic}.nothing_written"), "dim")
    return max(codes)


def _one(file: str, target: Path | None, all_files: Sequence[str], job: Job, task: Task[T]) -> Exit:
    words = terminal_language(job.lang)
    if target:
        from inclining.document.saving import SUFFIXES, check_target

        check_target(target, SUFFIXES, all_files)
    result = task.work(file)
    if target:
        task.write(result, target, document_language(job.lang))
    if job.as_json:
        print_json(task.record(result, words))
    else:
        task.show(result, words)
        print_written(target, words)
    return Exit.ACCEPTED if task.passed(result) else Exit.REJECTED


def _folder(output: Path | None, trials: int) -> Path | None:
    """Return the folder that ``-o`` names, made if need be, or None if it names a file."""
    if output is None or (trials == 1 and not output.is_dir()):
        return None
    from inclining.document.saving import SUFFIXES

    if output.suffix.lower() in SUFFIXES and not output.is_dir():
        raise InputError([note("cli.folder_wanted")], str(output))
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError([note("cli.folder_failed", cause=error.strerror)], str(output)) from error
    return output


def _claim(target: Path, file: str, written: dict[str, str]) -> Path:
    """Reserve `target` for `file`, so that two trials of one name never share a protocol."""
    other = written.setdefault(target.name.casefold(), file)  # Windows ignores case
    if other != file:
        raise InputError([note("cli.same_output", other=other)], file)
    return target


def _with_progress(files: Sequence[str], job: Job) -> Iterator[str]:
    if len(files) == 1 or not sys.stderr.isatty():
        yield from files
        return
    from rich.progress import Progress

    from inclining.document.terminal import make_console

    # Standard output is left alone, so the bar is taken down while a trial's result is printed there.
    progress = Progress(
        console=make_console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()
    )
    with progress:
        yield from progress.track(
            files, description=str(Wording(terminal_language(job.lang))("cli.progress"))
        )
