"""Plants faults in a copy of the hardware, one at a time, and checks that a test catches each.

python tests/plant_faults.py [PART OF A FAULT'S NAME ...]

The tests must first pass with no fault. Exit status: 0 all caught; 1 some missed; 2 inconclusive.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from xml.etree import ElementTree

from faults import chase, classical, columns, diagonals, list_core, soft

ROOT = Path(__file__).parent.parent
PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
VERDICT = re.compile(r"assert |AssertionError|[\w.]*ToolError: the (simulated )?hardware")

#: Name: the file, the right text, the wrong text, and the tests that should notice.
FAULTS = {
    name: fault
    for part in (diagonals, columns, list_core, classical, soft, chase)
    for name, fault in part.FAULTS.items()
}


class Inconclusive(Exception):
    """A run that says nothing about the fault."""


def failures(tests, fault=None):
    """How many of the tests fail on a copy of the sources, with this (file, right, wrong) in it."""
    with tempfile.TemporaryDirectory() as scratch:
        package, report = Path(scratch, "rslist"), Path(scratch, "report.xml")
        for name, folder in PACKAGES.items():
            shutil.copytree(ROOT / folder, Path(scratch, *name.split(".")), dirs_exist_ok=True)
        if fault:
            file, right, wrong = fault
            target = package / "hdl" / f"{file}.py"
            text = target.read_text()
            if text.count(right) != 1:
                raise Inconclusive(f"{right!r} is not in {file}.py exactly once")
            target.write_text(text.replace(right, wrong))
        command = [sys.executable, "-P", "-m", "pytest", "-x", f"--junitxml={report}"]
        command += [f"tests/{tests[0]}", "-k", tests[1]]
        environment = os.environ | {"PYTHONPATH": scratch}
        done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
        if not report.exists():
            raise Inconclusive(f"pytest did not start: {done.stderr.strip()}")
        return count_failures(ElementTree.parse(report))


def count_failures(report):
    """Only a wrong answer counts, or a rule that a simulation saw broken. A crash does not."""
    cases = report.findall(".//testcase")
    if not cases or any(report.findall(f".//{kind}") for kind in ("error", "skipped")):
        raise Inconclusive("the tests were not found, were skipped, or could not be set up")
    messages = [failure.get("message") for failure in report.findall(".//failure")]
    for message in messages:
        if not VERDICT.match(message):
            raise Inconclusive(f"a test crashed: {message.splitlines()[0]}")
    return len(messages)


def main(parts):
    chosen = {n: f for n, f in FAULTS.items() if not parts or any(part in n for part in parts)}
    if not chosen:
        raise Inconclusive("no fault has such a name")
    for tests in sorted({fault[-1] for fault in chosen.values()}):
        if failures(tests):
            raise Inconclusive(f"{tests[0]} -k '{tests[1]}' fails with no fault planted")
    missed = 0
    for name, (*fault, tests) in chosen.items():
        found = failures(tests, fault)
        missed += not found
        print("caught" if found else "MISSED", name, flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Inconclusive as error:
        print(f"inconclusive: {error}", file=sys.stderr)
        sys.exit(2)
