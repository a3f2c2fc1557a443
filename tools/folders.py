"""Writing a folder of results so that nothing that was there is lost."""

import hashlib
import json
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from ..model.errors import InputError
from .run import Progress

#: The digests of the files that rslist wrote into a folder, by which it knows its own.
LEDGER = ".rslist.json"


@contextmanager
def staged(folder: Path, progress: Progress) -> Iterator[Path]:
    """A scratch folder, whose files move into `folder` if the block succeeds.

    Other files in `folder` stay. One that is in the way gets a new name, of which `progress` is
    told, unless it is just as rslist wrote it.
    """
    with _scratch(folder) as scratch:
        yield scratch
        made = {file.name: _digest(file) for file in sorted(scratch.iterdir())}
        known = _ledger(folder)
        foreign = [LEDGER] if known is None else []
        known = known or {}
        for name, digest in made.items():
            present = _digest(folder / name)
            if os.path.lexists(folder / name) and (
                not present or present not in (digest, known.get(name))
            ):
                foreign.append(name)
        text = json.dumps({"sha256": known | made}, indent=2)
        (scratch / LEDGER).write_text(text + "\n", encoding="utf-8")
        for name, aside in _move_in(scratch, folder, foreign).items():
            cause = (
                "was edited since rslist wrote it"
                if name in known
                else "is not known to be rslist's"
            )
            progress(f"{folder / name} {cause}: it is now {aside.name}")


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """A scratch file that replaces `path`, which the user named, if the block succeeds."""
    with _scratch(path.parent) as scratch:
        yield scratch / path.name
        _move_in(scratch, path.parent, [])


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = TemporaryDirectory(prefix=".rslist-", dir=folder)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"cannot write to the folder {folder}: {cause}") from None
    try:
        with scratch:
            yield Path(scratch.name).absolute()
    except BaseException:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        raise


def _move_in(scratch: Path, folder: Path, foreign: list[str]) -> dict[str, Path]:
    """The moves are renames, with Ctrl-C held off until the last. Gives where `foreign` went."""
    files, moved = sorted(scratch.iterdir()), {}
    for file in files:
        if (folder / file.name).is_dir():
            raise InputError(f"cannot write {folder / file.name}: it is a folder")
    with _uninterrupted():
        for name in foreign:
            names = (folder / f"{name}.bak{number if number > 1 else ''}" for number in count(1))
            moved[name] = next(path for path in names if not os.path.lexists(path))
            os.replace(folder / name, moved[name])
        for file in files:
            os.replace(file, folder / file.name)
    return moved


def _digest(file: Path) -> str | None:
    """None for anything but a plain file that can be read."""
    with suppress(OSError):
        if file.is_file() and not file.is_symlink():
            return hashlib.sha256(file.read_bytes()).hexdigest()
    return None


def _ledger(folder: Path) -> dict[str, str | None] | None:
    """None where a file of that name is something else."""
    if not os.path.lexists(folder / LEDGER):
        return {}
    try:
        return dict(json.loads((folder / LEDGER).read_text(encoding="utf-8"))["sha256"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    handlers = {
        number: signal.signal(number, lambda number, frame: caught.append(number))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in caught:
            signal.raise_signal(number)
