"""`--chase` in each command."""

import pytest

from support import check_generated, needs_icarus

FLAGS = "--field 16 --n 15 --k 9 --chase 3"
#: The zero codeword with five errors, of which the second choices mend the two least sure.
WORD = "1/0:1 0:9 2/0:2 0/7:3 3:9 4:9 5:9" + " 0:9" * 8 + "\n"


@pytest.mark.parametrize("engine", ["model", "amaranth"])
def test_decode(rslist, engine):
    (row,) = rslist(f"decode {FLAGS} --engine {engine} --json", stdin=WORD).rows
    assert (row["trial"], row["radius"]) == (2, 3)
    assert row["list"] == [{"distance": 5, "codeword": [0] * 15, "message": [0] * 9}]


def test_the_listing_names_the_trial(rslist):
    out = rslist(f"decode {FLAGS} --engine model", stdin=WORD).out
    assert "1 codeword within 3 errors of trial 2" in out and "5 symbols corrected" in out


@pytest.mark.parametrize(
    "code, rate, warns",
    [("--code dvb", 5.4e-5, False), ("--field 256 --n 255 --k 247", 0.63, True)],
)
def test_plan_gives_the_false_decodes_and_warns_of_many(rslist, code, rate, warns):
    """The rates are 16 C(n,t) 255^t / 256^2t: nearly all of a sphere lies on its surface."""
    (report,) = rslist(f"plan {code} --chase 4 --json").rows
    assert report["chase"]["word_false_rate"] == pytest.approx(rate, rel=0.02)
    assert ("Warning" in report["verdict"]) == warns


def test_a_curve_names_a_lowered_radius(rslist):
    out = rslist(f"curve {FLAGS} --radius 1 --channel fsk --snr 5 --words 10").out
    assert "Chase 3, 8 trials of radius 1" in out


def test_trace_follows_trial_0(rslist):
    hard = " ".join(symbol[0] for symbol in WORD.split())
    found = rslist(f"trace {FLAGS} --json", stdin=WORD).rows
    plain = "trace --field 16 --n 15 --k 9 --radius 3 --multiplicity 1 --scan diagonals --json"
    assert found == rslist(plain, stdin=hard).rows and found[0]["steps"]
    assert "--plain does not go with the Chase decoder" in rslist(f"trace {FLAGS} --plain").err


@needs_icarus
@pytest.mark.parametrize(
    "flags",
    [
        FLAGS,
        pytest.param("--code dvb --chase 4 --variable-length --best", marks=pytest.mark.slow),
        pytest.param("--field 7 --n 6 --k 2 --chase 1 --cores 2", marks=pytest.mark.slow),
    ],
)
def test_generate(rslist, flags, tmp_path):
    sheet = check_generated(rslist, flags, tmp_path)
    assert "| `s_axis_tuser` | input | 16 |" in sheet and "its second choice;" in sheet
    assert "or its second choice, lay outside" in sheet and "| False decodes | at most" in sheet
