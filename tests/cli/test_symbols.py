"""--symbols, --no-erasures and generate --message-only, from the command line."""

import re

import pytest

from libfec import needs_libfec
from rslist.cli.arguments import parser
from rslist.cli.commands.soak import configurations
from rslist.model import Parameters, standard_code
from support import icarus, needs_compiler, needs_icarus

CODE = "--field 32 --n 23 --k 19"


def ports(sheet):
    """The data sheet's ports, and their widths."""
    return {name: int(bits) for name, bits in re.findall(r"`(\w+)` \| \w+put \| (\d+)", sheet)}


@needs_icarus
@pytest.mark.parametrize(
    "flags, widths, words",
    [
        (
            "--symbols 7 --no-erasures --message-only",
            {"s_axis_tdata": 40, "s_axis_tuser": None, "s_axis_tkeep": None},
            [
                "| Cycles a word | 4,",
                "stays high",
                "was not 4 beats",
                "Only the message",
                "| 9 | always 0",
                "| 10 | always 0",
            ],
        ),
        (
            "--symbols 3 --variable-length --best",
            {"m_axis_tdata": 16, "s_axis_tuser": 3, "s_axis_tkeep": 3, "m_axis_tkeep": 3},
            [
                "stays high, unless",
                "had a hole",
                "each lane: the symbol is erased",
                "than 4 erasures",
            ],
        ),
        (
            "--symbols 9 --variable-length --encoder",
            {"m_axis_tdata": 48, "s_axis_tkeep": 9, "m_axis_tkeep": 9},
            ["| Cycles a packet | 3,", "4 symbols longer"],
        ),
    ],
)
def test_the_generated_core_passes_its_testbench(rslist, tmp_path, flags, widths, words):
    assert rslist(f"generate {CODE} {flags} --name core -o", tmp_path).status == 0
    done = icarus(tmp_path, "core_tb.v", "core.v")
    assert done.returncode == 0 and "PASS" in done.stdout, done.stdout
    sheet = (tmp_path / "core.md").read_text()
    assert {name: ports(sheet).get(name) for name in widths} == widths
    assert all(each in " ".join(sheet.split()) for each in words)
    command = re.search("rslist generate (.*) -o", sheet)[1].split()
    assert set(flags.split()) <= set(command)


def test_symbols_implies_the_key_equation(rslist):
    (plan,) = rslist("plan --code jt65 --symbols 8 --json").rows
    (chosen,) = (option for option in plan["options"] if option["chosen"])
    assert (chosen["radius"], chosen["engine"], chosen["cycles"]) == (25, "key equation", 8)


def test_plan_says_that_its_other_rows_are_not_wide(rslist):
    assert "n symbols, one a beat." in rslist("plan --code g709 --symbols 16").out


def test_plan_counts_the_smaller_core(rslist):
    plans = (rslist(f"plan --code dvb {flag} --json").rows[0] for flag in ("", "--no-erasures"))
    assert [plan["classical"]["lanes"] for plan in plans] == [3, 2]


@pytest.mark.parametrize("engine", ["model", "amaranth"])
def test_an_erasure_is_refused_by_name(rslist, engine):
    words = "0 " * 22 + "5\n" + "0 " * 22 + "?\n"
    done = rslist(f"decode {CODE} --symbols 4 --no-erasures --engine {engine}", stdin=words)
    assert done.status == 2 and "leave out --no-erasures" in done.err
    assert "word 0: 1 codeword" in done.out and "word 1: symbol 22 is an erasure" in done.err


@pytest.mark.parametrize(
    "flags, cause",
    [
        (f"generate {CODE} --encoder --message-only", "--message-only does not go with --encoder"),
        (f"generate {CODE} --encoder --no-erasures", "--no-erasures does not go with --encoder"),
        (f"generate {CODE} --encoder --symbols 2 --puncture 0", "message is not punctured"),
        ("generate --field 8 --k 2 --locators 1..7 --message-only", "it is given by --locators"),
        ("generate --code pdf417 --n 9 --k 5 --symbols 2", "leave out --symbols"),
        (f"generate {CODE} --symbols 0", "use 1..64"),
    ],
)
def test_what_is_refused(rslist, tmp_path, flags, cause):
    done = rslist(f"{flags} -o", tmp_path / "core")
    assert done.status == 2 and cause in done.err


@needs_compiler
@needs_libfec
@pytest.mark.slow
def test_bench_sets_libfec_beside_the_core(rslist):
    (report,) = rslist(f"bench {CODE} --symbols 4 --no-erasures --no-route --words 8 --json").rows
    (row,) = report["configurations"]
    assert row["cycles_per_word"] == row["predicted_cycles"] == 6
    assert set(row["cycles_by_errors"].values()) == {6} and row["cycles_with_erasures"] is None
    assert row["libfec_words_per_second"] > 0


def test_a_list_decoder_is_named_apart_from_its_twin_without_erasures():
    """A board that has the one refuses the other by this name."""
    params = Parameters(standard_code("jt65"), radius=33)
    assert str(params.replace(no_erasures=True)).endswith("radius 33 (s=2, l=4, no erasures)")
    assert str(params).endswith("radius 33 (s=2, l=4)")


def test_a_soak_of_messages_leaves_out_the_reference_whose_words_hold_none():
    whole, stripped = (
        configurations(parser().parse_args(["soak", *flags])) for flags in ([], ["--message-only"])
    )
    assert set(whole) - set(stripped) == {"gf17-r8"}
    assert all(params.message_only for params in stripped.values())
