"""The generated core, as an integrator meets it."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from cocotb_tools.runner import get_results, get_runner

from rslist.cli.commands.data_sheet import conventions
from rslist.hdl.export.verilog import WAIVERS
from rslist.model import Code, Field, standard_code
from rslist.model.sizing.design import design_of
from rslist.sim import verilator
from support import (
    ROOT,
    SMALL,
    SMALL_FLAGS,
    TINY_FLAGS,
    command,
    icarus,
    needs_compiler,
    needs_icarus,
    run,
)

PRIME_FLAGS = "--field 37 --k 2 --locators 0..5 --multiplicity 2 --lanes 3"
FUSESOC = Path(sys.executable).parent / "fusesoc"
#: Debian's is 5.006, far older than pip's.
SYSTEM_VERILATOR = shutil.which("verilator", path=os.defpath)
needs_system_verilator = pytest.mark.skipif(not SYSTEM_VERILATOR, reason="no system Verilator")


def generate(rslist, flags, folder, name="core"):
    assert rslist(f"generate {flags} --name {name} -o", folder).status == 0
    return folder / f"{name}.v"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@needs_icarus
@pytest.mark.parametrize(
    "flags",
    [
        TINY_FLAGS,
        f"{SMALL_FLAGS} --best --cores 2",
        PRIME_FLAGS,
        "--field 2 --k 1 --locators 0,1",
        pytest.param("--field 17 --k 4 --locators 1..16 --radius 8", marks=pytest.mark.slow),
        pytest.param("--code pdf417 --n 8 --k 2 --lanes 4", marks=pytest.mark.slow),
        pytest.param("--code jt65 --radius 30", marks=pytest.mark.slow),
    ],
)
def test_the_testbench_passes_under_icarus(rslist, flags, tmp_path):
    """Icarus starts every RAM as unknown, so this also shows that no result depends on one."""
    generate(rslist, flags, tmp_path)
    for mode in "-g2005", "-g2012":
        done = icarus(tmp_path, "core_tb.v", "core.v", mode=mode)
        *progress, verdict = done.stdout.splitlines()
        assert done.returncode == 0 and verdict.startswith(f"PASS: {len(progress)} packets"), done


@needs_icarus
def test_cocotb_at_its_defaults(rslist, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    runner = get_runner("icarus")
    sources = [generate(rslist, f"{TINY_FLAGS} --cores 2", tmp_path)]
    runner.build(sources=sources, hdl_toplevel="core", build_dir=tmp_path)
    assert get_results(runner.test(test_module="cocotb_bench", hdl_toplevel="core")) == (1, 0)


@pytest.mark.slow
@needs_system_verilator
def test_the_testbench_passes_under_the_systems_verilator(rslist, tmp_path):
    generate(rslist, f"{TINY_FLAGS} --cores 2", tmp_path)
    quick = "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"
    run(SYSTEM_VERILATOR, "--binary", *quick, "core_tb.v", "core.v", cwd=tmp_path)
    assert "PASS" in run(tmp_path / "obj_dir" / "Vcore_tb")


@needs_compiler
def test_the_testbench_passes_under_verilator_and_fails_on_a_broken_core(rslist, tmp_path):
    core = generate(rslist, TINY_FLAGS, tmp_path)
    # With +broken, the RAMs flip a bit of what they store.
    fault = '<= write_data ^ ($test$plusargs("broken") != 0);'
    core.write_text(
        core.read_text().replace(
            "<= write_data;\n    if (read_enable)", fault + "\n if (read_enable)"
        )
    )
    options = ["--binary", "-Wno-lint", "-Wno-style", "--top-module", "core_tb", "-CFLAGS", "-O0"]
    options += ["-MAKEFLAGS", "CFG_CXXFLAGS_PCH_I=-include OPT_FAST=-O0 OPT_GLOBAL=-O0"]
    verilator.verilator([*options, "-CFLAGS", "-std=c++20", "core_tb.v", "core.v"], tmp_path)
    assert "PASS" in run(tmp_path / "obj_dir" / "Vcore_tb")
    broken = subprocess.run(
        [tmp_path / "obj_dir" / "Vcore_tb", "+broken"], capture_output=True, text=True
    )
    assert broken.returncode != 0 and "FAIL" in broken.stdout


@needs_icarus
@pytest.mark.parametrize(
    "port, fault, cause",
    [
        ("m_axis_tdata", "good ^ 1", "a codeword or its distance is wrong"),
        ("m_axis_tuser", "good + 1", "a codeword or its distance is wrong"),
        ("m_axis_tlast", "0", "tlast is misplaced"),
        ("m_axis_tvalid", "0", "a codeword is missing"),
        ("m_axis_stat_tdata", "good & 255", "the status is wrong"),
        ("s_axis_tready", "0", "FAIL"),
    ],
)
def test_the_testbench_watches_every_output(rslist, port, fault, cause, tmp_path):
    core = generate(rslist, TINY_FLAGS, tmp_path)
    bench = (tmp_path / "core_tb.v").read_text()
    wire = re.search(rf"\.{port}\((\w+)\)", bench)[1]
    width = {"m_axis_tdata": 8, "m_axis_tuser": 16, "m_axis_stat_tdata": 32}.get(port, 1)
    bench = bench.replace(f".{port}({wire})", f".{port}(good)").replace(
        "  core decoder",
        f"  wire [{width - 1}:0] good;\n  assign {wire} = {fault};\n  core decoder",
    )
    (tmp_path / "core_tb.v").write_text(bench)
    done = icarus(tmp_path, "core_tb.v", core.name)
    assert done.returncode != 0 and cause in done.stdout


@pytest.mark.parametrize(
    "flags",
    [
        TINY_FLAGS,
        f"{PRIME_FLAGS} --best --cores 2",
        "--code jt65",
        "--field 2 --k 1 --locators 0,1",
    ],
)
def test_verilator_lint_is_clean_and_each_waiver_explained(rslist, flags, tmp_path):
    text = generate(rslist, flags, tmp_path).read_text()
    assert "Warning" not in verilator.verilator(["--lint-only", "-Wall", "core.v"], tmp_path)
    assert dict(re.findall(r"lint_off (\w+) \*/(?: // (.+))?", text)) == WAIVERS
    assert "[-1:0]" not in text
    if SYSTEM_VERILATOR:
        run(SYSTEM_VERILATOR, "--lint-only", "-Wall", "core.v", cwd=tmp_path)


@pytest.mark.parametrize("timescale", ["", "`timescale 1ps / 1ps"], ids=["without", "with"])
def test_the_data_sheets_instance_fits_a_design_with_or_without_a_timescale(
    rslist, timescale, tmp_path
):
    generate(rslist, TINY_FLAGS, tmp_path)
    sheet = (tmp_path / "core.md").read_text()
    ports = re.findall(r"^\| `(\w+)` \| (input|output) \| (\d+) ", sheet, re.M)
    head = ", ".join(f"{way} [{int(bits) - 1}:0] {name}" for name, way, bits in ports)
    instance = re.search(r"^    core core_0 .*?\);", sheet, re.M | re.S)[0]
    (tmp_path / "mine.v").write_text(f"{timescale}\nmodule mine ({head});\n{instance}\nendmodule\n")
    for files in ["mine.v", "core.v"], ["core.v", "mine.v"]:
        assert "Warning" not in verilator.verilator(["--lint-only", "-Wall", *files], tmp_path)


#: The attributes that a file may have, beside its ports' X_INTERFACE, and what each is put on.
ATTRIBUTES = {
    "full_case = 1": "casez",
    "parallel_case": "casez",
    'no_rw_check, ramstyle = "no_rw_check"': "reg",
    'ram_style = "block", no_rw_check, ramstyle = "no_rw_check"': "reg",
    'rom_style = "block"': "reg",
    'rom_style = "logic", romstyle = "logic"': "reg",
}


@pytest.mark.parametrize(
    "flags",
    [
        "--field 16 --n 12 --k 3 --radius 5 --lanes 2",
        "--field 8 --n 7 --k 2 --radius 3 --scan columns",
        "--field 8 --n 7 --k 2 --soft --profile 2,3",
        "--field 128 --n 12 --k 8 --interleave 2 --cores 2",
        "--field 37 --k 2 --locators 0..5 --encoder",
    ],
)
def test_every_attribute_is_one_that_synthesis_tools_read(rslist, flags, tmp_path):
    text = generate(rslist, flags, tmp_path).read_text()
    text = text.replace("`ifdef RSLIST_LUT4\n  (* keep = 1 *)\n`endif\n", "")  # only if asked for
    found = re.findall(r"\(\* (?!X_INTERFACE)(.*?) \*\)(?=(?:\s*\(\*.*)*\s*(\S+))", text)
    assert set(found) <= ATTRIBUTES.items()


def test_more_cores_are_more_instances_of_one_module(rslist, tmp_path):
    texts = [generate(rslist, f"{TINY_FLAGS} --cores {n}", tmp_path).read_text() for n in (2, 5)]
    assert [len(re.findall(r"^  \\core\.core +core\d ", text, re.M)) for text in texts] == [2, 5]
    assert [len(re.findall(r"^module \S+\.intake ", text, re.M)) for text in texts] == [1, 1]


@pytest.mark.parametrize(
    "code, phrases",
    [
        (standard_code("jt65"), ["x^6 + x + 1", "a^i for i = 3 to 53", "z^j", "beats 51 to 62,"]),
        (standard_code("qr", 26, 9), ["i = 0 to 16", "z^(25-j)", "message is in beats 0 to 8"]),
        (standard_code("ccsds-dual"), ["a^(11i) for i = 112 to 143", "are 0x7b, 0xaf, 0x99"]),
        (standard_code("pdf417", 8, 1), ["modulo 929", "a is 3", "in beat 0,", "beats 1 to 7"]),
        (Code.generalized(Field(5), 2, [0, 1, 2], [1, 2, 3]), ["f(a_j) times v_j", "No beats"]),
    ],
)  # fmt: skip
def test_the_codes_conventions_in_words(code, phrases):
    text = " ".join(conventions(code))
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_the_ports_and_the_data_sheet(rslist, tmp_path):
    top = generate(rslist, SMALL_FLAGS, tmp_path).read_text().split("endmodule")[0]
    found = re.findall(r"(input|output) (?:\[(\d+):0\] )?(\w+);", top)
    ports = {
        "clk": ("input", 1), "rst": ("input", 1),
        "s_axis_tdata": ("input", 8), "s_axis_tuser": ("input", 1), "s_axis_tlast": ("input", 1),
        "s_axis_tvalid": ("input", 1), "s_axis_tready": ("output", 1),
        "m_axis_tdata": ("output", 8), "m_axis_tuser": ("output", 16),
        "m_axis_tlast": ("output", 1),
        "m_axis_tvalid": ("output", 1), "m_axis_tready": ("input", 1),
        "m_axis_stat_tdata": ("output", 32), "m_axis_stat_tvalid": ("output", 1),
        "m_axis_stat_tready": ("input", 1),
    }  # fmt: skip
    assert {name: (way, int(high or 0) + 1) for way, high, name in found} == ports
    assert re.findall(r"\w+", re.search(r"module core \((.*?)\)", top, re.S)[1]) == list(ports)
    assert "ASSOCIATED_BUSIF s_axis:m_axis:m_axis_stat," in top and "POLARITY ACTIVE_HIGH" in top
    assert 'axis:1.0 m_axis_stat TREADY" *)\n  input m_axis_stat_tready;' in top
    sheet = (tmp_path / "core.md").read_text()
    assert f"{design_of(SMALL).worst_latency:,} cycles" in sheet
    # Its command makes the same files again, in another process, folder and hash seed.
    again = tmp_path / "again"
    again.mkdir()
    flags = re.search(r"rslist (generate .*)", sheet)[1].split()
    run(*command(*flags), cwd=again, env=os.environ | {"PYTHONHASHSEED": "7"})
    for name, data in contents(again).items():
        assert data == (tmp_path / name).read_bytes()
        assert not any(str(path).encode() in data for path in (ROOT, tmp_path, sys.prefix))


def test_two_names_share_a_design(rslist, tmp_path):
    modules = [
        set(
            re.findall(
                r"^module \\?(\S+?)[ (]", generate(rslist, flags, tmp_path, name).read_text(), re.M
            )
        )
        for flags, name in ((TINY_FLAGS, "one"), (PRIME_FLAGS, "one_block"))
    ]
    assert len(modules[0]) > 10 and not modules[0] & modules[1]
    log = verilator.verilator(["--lint-only", "-Wno-MULTITOP", "one.v", "one_block.v"], tmp_path)
    assert "Warning" not in log


def test_fusesoc_accepts_the_core_file(rslist, tmp_path):
    generate(rslist, TINY_FLAGS, tmp_path, "on")  # a name that YAML would take for a value
    home = {name: str(tmp_path) for name in ("XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME")}
    options = {"cwd": tmp_path, "env": os.environ | home}
    assert "::on:" in run(FUSESOC, "--cores-root", ".", "core", "show", "on", **options)
    if shutil.which("iverilog"):
        assert "PASS" in run(
            FUSESOC, "--cores-root", ".", "run", "--target", "sim", "on", **options
        )


def test_a_failure_leaves_earlier_output(rslist, tmp_path, monkeypatch):
    generate(rslist, TINY_FLAGS, tmp_path)
    (tmp_path / "mine.txt").write_text("kept")
    before = contents(tmp_path)

    def full_disk(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("rslist.cli.commands.generate.data_sheet", full_disk)
    done = rslist(f"generate {SMALL_FLAGS} --name core -o", tmp_path)
    assert done.status == 2 and "No space left" in done.err
    assert contents(tmp_path) == before


@pytest.mark.parametrize("verb", ["generate --name core", "build --board ulx3s-85f"])
@pytest.mark.parametrize("number, status", [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interruption_leaves_earlier_output(verb, number, status, tmp_path):
    before = {"core.v": b"earlier", "top.bit": b"earlier"}
    for name, data in before.items():
        (tmp_path / name).write_bytes(data)
    arguments = command(*verb.split(), "--code", "jt65", "-o", tmp_path)
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        assert "generating" in process.stderr.readline()
        process.send_signal(number)
        assert process.stderr.read() == ""
    assert process.returncode == status
    assert contents(tmp_path) == before
