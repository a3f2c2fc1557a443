"""The folder where compiled simulators and the tools' first runs are remembered."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from filelock import FileLock
from platformdirs import user_cache_dir

from ..model.errors import ToolError


def cache_folder() -> Path:
    """`RSLIST_CACHE`, or the user's cache folder. Anything in it can be deleted."""
    return Path(os.environ.get("RSLIST_CACHE") or user_cache_dir("rslist")).absolute()


def cached(name: str, build: Callable[[Path], Path], *, program: bool = False) -> Path:
    """The cache's file of this name, which `build` makes in a scratch folder unless it is whole.

    A digest beside it shows a file that a full disk or a power cut has left short. One process
    builds at a time.
    """
    target = cache_folder() / name
    record = target.with_name(f"{name}.sha256")

    def whole() -> bool:
        try:
            return record.read_bytes() == _digest(target) and (
                not program or os.access(target, os.X_OK)
            )
        except OSError:
            return False

    if whole():
        return target
    with ExitStack() as stack:
        with _writing():
            target.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(target.with_name(f"{name}.lock")))
            if whole():
                return target
            scratch = stack.enter_context(TemporaryDirectory(prefix="building-", dir=target.parent))
        made = build(Path(scratch))
        with _writing():
            record.write_bytes(_digest(made))
            made.replace(target)
    return target


def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).hexdigest().encode()


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ToolError(
            f"cannot write to the cache folder {cache_folder()} ({error.strerror}): "
            f"set RSLIST_CACHE to another"
        ) from None
