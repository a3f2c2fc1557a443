"""What the command line says of itself."""

import re
import shlex

import pytest

from rslist.cli.arguments import parser
from rslist.cli.code_flags import parameters_from
from rslist.cli.usage import EXAMPLES


def test_bare_rslist_lists_the_commands(rslist):
    done = rslist("")
    assert (done.status, done.err) == (0, "")
    assert re.findall(r"^    ([a-z-]+)", done.out, re.M) == list(EXAMPLES)


@pytest.mark.parametrize("command", EXAMPLES)
def test_each_help_has_an_example_that_is_valid(rslist, command):
    (line,) = re.findall(r"^  rslist (.*)", rslist(f"{command} --help").out, re.M)
    args = parser().parse_args(shlex.split(line))
    assert line.startswith(command) and ("code" not in args or parameters_from(args))


@pytest.mark.parametrize(
    "flags, said",
    [
        ("decode --code jt65 --radius many", "--radius: 'many' is not a whole number"),
        ("decode --code jt65 --engine fpga", "--engine: invalid choice"),
        ("decode --code jt65 --raduis 3", "did you mean --radius?"),
        ("decode --code jt65 a b", "unrecognized arguments: b: see rslist decode --help"),
        ("decode --code jt65 --lanes " + "9" * 39, "is too large"),
        ("decode --field many --n 3 --k 1", "not a number such as 256 or 2^8"),
        ("decode --field 16 --poly 11d --n 3 --k 1", "neither like 0x13"),
        ("generate --code jt65", "required: -o"),
        ("decod", "invalid choice"),
    ],
)
def test_a_bad_value_gets_one_line(rslist, flags, said):
    done = rslist(flags)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert done.err.startswith("rslist: error: ") and said in done.err
