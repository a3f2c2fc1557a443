"""Frames, shortened words and the encoder, from the command line."""

import re
from random import Random

import pytest
import reedsolo

from libfec import libfec_codeword, needs_libfec
from rslist.model import join_frame
from rslist.sim import verilator
from support import as_text, icarus, needs_compiler, needs_icarus

FRAMES = "--field 16 --n 15 --k 9 --order low-first --interleave 3 --variable-length"
CORES = [
    "--field 16 --n 9 --k 5 --variable-length --best",
    "--field 8 --n 7 --k 4 --interleave 2",
    "--field 5 --k 2 --locators 0..4 --radius 1 --cores 2",
    "--field 16 --n 9 --k 5 --encoder --interleave 2 --variable-length",
    "--field 13 --n 6 --k 2 --order low-first --encoder",
    "--field 8 --k 2 --locators 0..4 --encoder",
    pytest.param("--field 101 --k 3 --locators 1..3 --best", marks=pytest.mark.slow),
    pytest.param("--code fx25 --n 48 --puncture 3,40..47 --encoder", marks=pytest.mark.slow),
    pytest.param("--code g709 --symbols 16 --no-erasures", marks=pytest.mark.slow),
    pytest.param(
        "--field 8 --n 7 --k 3 --order low-first --symbols 3 --message-only --lanes 3",
        marks=pytest.mark.slow,
    ),
    pytest.param(
        "--field 8 --n 7 --k 3 --order low-first --symbols 3 --variable-length --encoder",
        marks=pytest.mark.slow,
    ),
    pytest.param("--code dvb", marks=pytest.mark.slow),
    pytest.param("--code ccsds-dual --n 60 --interleave 2", marks=pytest.mark.slow),
    pytest.param("--code ccsds-dual --encoder --interleave 5", marks=pytest.mark.slow),
]


@needs_libfec
def test_real_codeblocks_are_written_and_read(rslist):
    """The last one has virtual fill."""
    flags = "--code ccsds-dual --interleave 5 --frames --variable-length --format bin"
    rng = Random(1)
    blocks = [
        bytes(join_frame([libfec_codeword("ccsds-dual", n, rng) for _ in range(5)]))
        for n in (255, 100)
    ]
    data = b"".join(block[:-160] for block in blocks)
    assert rslist(f"encode {flags}", stdin=data).raw == b"".join(blocks)
    burst = bytearray(b"".join(blocks))
    for start in 100, 1300:  # 25 columns, where a word alone stops at 16
        burst[start : start + 125] = rng.randbytes(125)
    assert rslist(f"decode {flags} --engine model --best", stdin=burst).raw == b"".join(blocks)
    rows = rslist(f"decode {flags} --engine model --json", stdin=burst).rows
    assert [(row["word"], row["radius"]) for row in rows] == [(i, 26) for i in range(10)]
    assert bytes(join_frame([row["list"][0]["message"] for row in rows[5:]])) == data[1115:]


@needs_compiler
def test_every_engine_gives_the_same_frames(rslist):
    words = rslist(f"encode {FRAMES} --frames --random 3 --errors 4 --seed 2").out
    words += as_text([join_frame([[0] * 7 + [1], [0] * 8, [None] * 7 + [5]])])
    runs = [
        rslist(f"decode {FRAMES} --frames --best --engine {engine}", stdin=words)
        for engine in ("model", "rtl")
    ]
    assert runs[0].out == runs[1].out and runs[1].status == 1
    assert runs[1].out.splitlines()[1].split() == ["0", "0", "?"] * 7 + ["0", "0", "5"]
    assert "words 3 to 5, and 1 of them failed alone too" in runs[1].err
    tiny = "decode --field 4 --n 3 --k 1 --interleave 2 --frames --best --engine amaranth"
    assert rslist(tiny, stdin="0 0 3 1 0 0").out == "0 0 0 0 0 0\n"


def test_a_short_last_word_in_a_raw_file_and_short_lines(rslist):
    flags, data = "--code dvb --variable-length", Random(2).randbytes(200)
    sent = rslist(f"encode {flags} --format bin", stdin=data).raw
    assert sent == reedsolo.RSCodec(16, nsize=204).encode(data)
    noisy = rslist(f"encode {flags} --format bin --errors 8", stdin=data).raw
    decode = f"decode {flags} --engine model --best"
    assert rslist(f"{decode} --format bin", stdin=noisy).raw == sent
    lines = rslist(f"{decode} --format hex", stdin=f"{noisy[204:].hex()}\n{noisy[:204].hex(' ')}")
    assert lines.out == f"{sent[204:].hex(' ')}\n{sent[:204].hex(' ')}\n"


def test_a_message_may_have_its_own_line_where_that_cannot_be_a_frame(rslist):
    flags = "encode --field 8 --n 5 --k 2 --interleave 2 --frames"
    assert rslist(flags, stdin="1 5\n2 7\n").out == rslist(flags, stdin="1 2 5 7\n").out != ""


def test_deep_frames_go_to_the_model_by_default(rslist):
    done = rslist("decode --field 8 --n 3 --k 1 --interleave 17 --best", stdin="0 0 1\n" * 17)
    assert done.out == "0 0 0\n" * 17 and "using the model" in done.err


@pytest.mark.parametrize(
    "flags, stdin, cause",
    [
        ("decode --code dvb --frames", "", "--frames needs --interleave"),
        ("decode --code dvb --interleave 2 --frames", "0 " * 204, "where a frame has 408"),
        (f"decode {FRAMES} --frames", "0 " * 22, "has 21 to 45, in steps of 3"),
        (f"decode {FRAMES} --engine model", "0 " * 8 + "\n" + ("0 " * 9 + "\n") * 2, "8, 9, 9"),
        ("decode --code dvb --variable-length --format bin", "x" * 16, "16 of its 17 to 204 bytes"),
        ("decode --code jt65 --variable-length --radius 26", "", "use 0..25"),
        ("encode --code dvb --interleave 2 --frames --random 3", "", "--random 6 makes 3 frames"),
        ("encode --field 8 --n 5 --k 2 --interleave 2 --frames", "1 5", "1 of its 2 messages"),
        ("encode --field 5 --k 2 --locators 0..4 --variable-length", "", "needs a cyclic code"),
        ("generate --code dvb --encoder --best -o x", "", "--best does not go with --encoder"),
        ("generate --code dvb --encoder --cores 2 -o x", "", "--cores does not go with --encoder"),
        ("generate --field 9 --n 8 --k 2 --encoder -o x", "", "not GF(9)"),
        ("trace --code dvb --interleave 2", "", "follows the list decoder"),
    ],
)
def test_what_is_refused(rslist, flags, stdin, cause):
    done = rslist(flags, stdin=stdin)
    assert done.status == 2 and cause in done.err


@needs_icarus
@pytest.mark.parametrize("flags", CORES)
def test_a_generated_core_passes_its_testbench_and_lint(rslist, flags, tmp_path):
    assert rslist(f"generate {flags} --name core -o", tmp_path).status == 0
    for mode in "-g2005", "-g2012":
        done = icarus(tmp_path, "core_tb.v", "core.v", mode=mode)
        assert done.returncode == 0 and "PASS" in done.stdout, done.stdout
    assert "Warning" not in verilator.verilator(["--lint-only", "-Wall", "core.v"], tmp_path)
    assert "[-1:0]" not in (tmp_path / "core.v").read_text()
    # The data sheet's command names the same modes.
    command = re.search(r"rslist generate .*", (tmp_path / "core.md").read_text())[0]
    modes = r"--encoder|--best|--variable-length|--interleave \d+"
    assert sorted(re.findall(modes, command)) == sorted(re.findall(modes, flags))


@needs_icarus
def test_the_encoders_files_and_its_testbench_on_a_broken_core(rslist, tmp_path):
    assert rslist("generate --code dvb --encoder -o", tmp_path).status == 0
    names = {f"rslist_encoder{end}" for end in (".v", "_tb.v", ".core", ".md")}
    assert {path.name for path in tmp_path.glob("[!.]*")} == names
    head = re.search(
        r"module rslist_encoder \((.*?)\)", (tmp_path / "rslist_encoder.v").read_text(), re.S
    )
    ports = [f"{side}_axis_t{role}" for side in "sm" for role in ("data", "last", "valid", "ready")]
    assert re.findall(r"\w+", head[1]) == ["clk", "rst", *ports]
    bench = (tmp_path / "rslist_encoder_tb.v").read_text()
    for right, wrong, cause in (
        ("tdata(s_beat[W-1:0])", "tdata(~s_beat[W-1:0])", "a symbol is wrong"),
        ("tlast(m_last)", "tlast()", "tlast is misplaced"),
        ("tvalid(s_valid)", "tvalid(1'b0)", "a codeword is missing"),
    ):
        (tmp_path / "broken.v").write_text(bench.replace(right, wrong))
        done = icarus(tmp_path, "broken.v", "rslist_encoder.v")
        assert done.returncode != 0 and cause in done.stdout


@needs_compiler
def test_plan_bench_and_soak(rslist):
    (plan,) = rslist("plan --code ccsds --interleave 5 --json").rows
    (chosen,) = (option for option in plan["options"] if option["chosen"])
    assert (chosen["radius"], chosen["cycles"]) == (26, 255) and "26 bad columns" in plan["verdict"]
    (report,) = rslist("bench --code dvb --no-route --words 4 --json").rows
    (row,) = report["configurations"]
    assert row["cycles_per_word"] == row["predicted_cycles"] == 204
    (report,) = rslist("soak --code dvb --words 12 --json").rows
    assert report["configurations"] == [{"configuration": "dvb-r8", "words": 12, "differing": 0}]
