"""A design that misses its clock gets another seed, or another clock. The tools are stand-ins."""

import pytest

from rslist.boards import Build, build
from rslist.boards.catalogue import BOARDS
from rslist.boards.flow import bitstream
from rslist.boards.flow.synthesis import TOP
from support import TINY


@pytest.mark.parametrize(
    "options, fmax_by_try, outcome",
    [
        ({"clock_mhz": 100}, {(100, 1): 120}, 120),
        ({"clock_mhz": 100}, {(100, 1): 95, (100, 2): 115}, 115),
        ({"clock_mhz": 100}, {(100, 1): 95, (100, 2): 70, (100, 3): 101}, 101),
        ({"clock_mhz": 100}, {(100, 1): 90, (100, 2): 97, (100, 3): 93}, "reaches 97.0 MHz"),
        ({"clock_mhz": 100}, {(100, 1): 60}, "reaches 60.0 MHz"),
        ({"clock_mhz": 100, "seed": 1}, {(100, 1): 95}, "reaches 95.0 MHz"),
        ({}, {(140, 1): 151}, 151),
        ({}, {(140, 1): 139, (140, 2): 160}, 160),
        ({}, {(140, 1): 132, (125, 1): 106, (100, 1): 104}, 104),
        ({"seed": 7}, {(140, 7): 132, (125, 7): 130}, 130),
        ({}, {(140, 1): 7, (10, 1): 7}, "misses 10 MHz"),
        ({"board": "icebreaker"}, {(30, 1): 12.4, (12, 1): 12.3}, 12.3),
        ({"board": "icebreaker"}, {(30, 1): 11, (12, 1): 11, (12, 2): 12.1}, 12.1),
    ],
)
def test_the_seeds_and_clocks_that_are_tried(monkeypatch, tmp_path, options, fmax_by_try, outcome):
    tried, divisors, options = [], [], {"board": "ulx3s-85f"} | options
    chip = BOARDS[options["board"]].family

    def route(board, work, mhz, seed, may_narrow, progress):
        tried.append((mhz, seed))
        for name in TOP, chip.routed_file[1], chip.bitstream:
            (work / name).write_text(str(tried[-1]))

    def measured(family, work, folder, mhz, lanes):
        return Build(folder / family.bitstream, mhz, fmax_by_try[tried[-1]], 1, 1, 0, 0, lanes)

    monkeypatch.setattr(bitstream, "synthesise", lambda *given: divisors.append(given[3]))
    monkeypatch.setattr(bitstream, "route", route)
    monkeypatch.setattr(bitstream, "measured", measured)
    monkeypatch.setattr(type(chip.packer), "run", lambda *_: "")
    if isinstance(outcome, str):
        with pytest.raises(bitstream.TimingError, match=outcome):
            build(TINY, folder=tmp_path, **options)
    else:
        built = build(TINY, folder=tmp_path, **options)
        assert (built.fmax_mhz, built.bitstream.read_text()) == (outcome, str(tried[-1]))
        assert built.clock_mhz == tried[-1][0] == divisors[-1], "at a million baud"
    assert tried == list(fmax_by_try)


@pytest.mark.parametrize("iterations, placers", [(500, ["static"]), (4000, ["static", "heap"])])
def test_a_placer_that_never_settles_gives_way(monkeypatch, tmp_path, iterations, placers):
    tried = []

    def run(tool, options, work, progress, watch):
        tried.append(options[options.index("--placer") + 1])
        if tried[-1] == "static":
            watch("".join(f"Info: iter={i} steplen=1.6\n" for i in range(iterations)), 20)

    monkeypatch.setattr(type(BOARDS["ulx3s-85f"].family.router), "run", run)
    bitstream.route("ulx3s-85f", tmp_path, 100, 1, False, print)
    assert tried == placers
