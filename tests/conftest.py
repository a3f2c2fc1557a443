import io
import json
import shlex
import sys
from dataclasses import dataclass

import pytest

from rslist.cli.main import main

pytest.register_assert_rewrite("support")


@dataclass
class Run:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def rslist(capfdbinary, monkeypatch):
    """Runs a command line in this process: a string of flags, then any arguments taken whole."""

    def run(flags, *arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        try:
            status = main([*shlex.split(flags), *map(str, arguments)])
        except SystemExit as exit:
            status = exit.code
        out, err = capfdbinary.readouterr()
        return Run(status, out, err.decode())

    return run
