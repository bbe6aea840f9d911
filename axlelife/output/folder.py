"""Replace a folder's results all together or not at all, and lose nothing of anyone else's.

New files are written in a hidden folder inside it, and moved into place at the end. A list of
what was written tells the next run which files it may replace or remove.
"""

import contextlib
import itertools
import json
import shutil
import signal
import tempfile
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path

import psutil

from axlelife.common.errors import InputError

LIST_NAME = ".axlelife-files"
_STAGING = ".axlelife-writing-"
_LAST = "results.json"  # leaves first and arrives last, so it never stands beside a mixed set


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder whose files replace the earlier run's if the block ends without an error."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    work = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(folder)
        work = Path(tempfile.mkdtemp(prefix=f"{_STAGING}{psutil.Process().pid}-", dir=folder))
        (work / "new").mkdir()
        yield work / "new"
        with _uninterrupted():
            _swap(folder, work)
    except OSError as error:
        raise InputError(
            f"{folder}: the results cannot be written here: {error.strerror or error}. "
            "Choose another folder with -o"
        ) from None
    finally:
        if work:
            shutil.rmtree(work, ignore_errors=True)
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()  # only if the run failed and left it empty


def write_whole(file: Path, text: str) -> None:
    """Write one file so that a reader finds either the old content or all of the new."""
    try:
        with tempfile.TemporaryDirectory(prefix=_STAGING, dir=file.parent) as work:
            (Path(work) / "new").write_text(text, encoding="utf-8")
            (Path(work) / "new").replace(file)
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}") from None


def _swap(folder: Path, work: Path) -> None:
    new = work / "new"
    names = sorted(path.relative_to(new).as_posix() for path in new.rglob("*") if path.is_file())
    (new / LIST_NAME).write_text(json.dumps(names, indent=0))
    ours = sorted([*_listed(folder), LIST_NAME], key=lambda name: name != _LAST)
    moves = [(folder / name, work / "old" / name) for name in ours if (folder / name).is_file()]
    foreign = [folder / name for name in names if name not in ours and (folder / name).exists()]
    moves += [(path, _spare_name(path)) for path in foreign]
    arriving = sorted([LIST_NAME, *names], key=lambda name: name == _LAST)
    done = []
    try:
        for source, target in moves + [(new / name, folder / name) for name in arriving]:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
        raise
    for name in ours:
        if (folder / name).parent != folder:
            with contextlib.suppress(OSError):
                (folder / name).parent.rmdir()  # if nothing is left in it
    for source, target in moves[len(moves) - len(foreign) :]:
        warnings.warn(f"{source} was not ours, and is kept as {target.name}", stacklevel=1)


def _listed(folder: Path) -> list[str]:
    try:
        names = json.loads((folder / LIST_NAME).read_text())
        return [n for n in names if (folder / n).resolve().is_relative_to(folder.resolve())]
    except (OSError, ValueError, TypeError):
        return []


def _spare_name(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}.kept-{n}{path.suffix}") for n in itertools.count(1))
    return next(name for name in names if not name.exists())


def _clear_abandoned(folder: Path) -> None:
    """Remove what a killed run left, unless it was killed while it held the earlier results."""
    for work in folder.glob(f"{_STAGING}*-*"):
        owner = work.name.removeprefix(_STAGING).partition("-")[0]
        if owner.isdigit() and not psutil.pid_exists(int(owner)) and not (work / "old").exists():
            shutil.rmtree(work, ignore_errors=True)


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and a request to terminate until the block has ended."""
    main = threading.current_thread() is threading.main_thread()
    caught: list[int] = []
    before = {
        number: signal.signal(number, lambda number, _: caught.append(number))
        for number in ((signal.SIGINT, signal.SIGTERM) if main else ())
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for pending in caught:
            signal.raise_signal(pending)
