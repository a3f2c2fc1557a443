"""The entry point: runs a command, and turns its end into an exit status."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

INTERRUPTED, PIPE_CLOSED, TERMINATED = 130, 141, 143


def main(argv: Sequence[str] | None = None) -> int:
    # As an exception, so that scratch folders and child processes are cleared away.
    earlier = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(TERMINATED))
    # Amaranth would list, as Python exits, all that an interruption left half built.
    warnings.filterwarnings("ignore", message=".* created but never used")
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    finally:
        signal.signal(signal.SIGTERM, earlier)


def _run(argv: Sequence[str] | None) -> int:
    # Imported here, so that Ctrl-C is quiet from the start and a command loads only what it uses.
    from ..model.errors import RslistError
    from .arguments import parser
    from .console import notice

    argv = sys.argv[1:] if argv is None else argv
    args = parser().parse_args(argv or ["--help"])
    module, function = args.handler.split(".")
    try:
        status = getattr(import_module(f".commands.{module}", __package__), function)(args)
        sys.stdout.flush()
    except RslistError as error:
        notice(f"error: {error}")
    except BrokenPipeError:
        raise
    except OSError as error:
        notice(f"error: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
        _discard_output()
    else:
        return status
    return 2


def _discard_output() -> None:
    """Keep Python from complaining, as it exits, about output that it cannot flush."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
