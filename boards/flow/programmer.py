"""Loading what `build` wrote onto its board."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

from ...model.errors import InputError, ToolError
from ..catalogue import find_board
from .bitstream import MANIFEST, MANIFEST_FORMAT

_INSTALL = {
    "openFPGALoader": "apt install openfpgaloader, or brew install openfpgaloader",
    "iceprog": "apt install fpga-icestorm",
}


def program_command(folder: Path) -> list[str]:
    """The command that loads the folder's bitstream, once that is known to be whole."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        if manifest["format"] != MANIFEST_FORMAT:
            raise InputError(f"{folder} is from a newer rslist (format {manifest['format']})")
        board, expected = find_board(manifest["board"]), manifest["sha256"]
        bitstream = (folder / board.family.bitstream).absolute()
        digest = hashlib.sha256(bitstream.read_bytes()).hexdigest()
    except InputError:
        raise
    except OSError as error:
        raise InputError(
            f"{folder} holds no finished build ({error.filename}: {error.strerror}): "
            f"run rslist build first"
        ) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{folder / MANIFEST} is damaged: run rslist build again") from None
    if digest != expected:
        raise InputError(f"{bitstream} is not the bitstream that was built: run rslist build again")
    return [*board.programmer, str(bitstream)]


def program(folder: Path | str) -> None:
    """Load a build onto its board. The programmer's own messages go to standard error.

    Args:
        folder: Where `build` wrote.
    """
    tool, *arguments = program_command(Path(folder))
    path = shutil.which(tool)
    if path is None:
        hint = f"{_INSTALL[tool]}; " if tool in _INSTALL else ""
        raise ToolError(f"{tool} is not installed: {hint}YosysHQ's OSS CAD Suite has it too")
    status = subprocess.run([path, *arguments], stdout=sys.__stderr__).returncode
    if status:
        raise ToolError(
            f"{tool} failed with status {status}: check that the board is plugged in, "
            f"and that you may use its USB device"
        )
