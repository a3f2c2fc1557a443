"""The example receiver, on what WSJT-X's own programs transmit."""

import re
import shutil

import numpy
import pytest
from scipy.io import wavfile

from jt65_messages import unpack
from jt65_receiver import SYNC, main
from support import run

pytestmark = pytest.mark.skipif(not shutil.which("jt65sim"), reason="no jt65sim, from wsjtx")
MESSAGE = "K1ABC W9XYZ EN37"


def recordings(folder, flags, message=MESSAGE):
    run("jt65sim", "--no-prng-seed", "-m", "A", *flags.split(), "-M", message, cwd=folder)
    return sorted(folder.glob("*.wav"))


def heard(capsys, *arguments):
    status = main(list(map(str, arguments)))
    lines = re.findall(r" (\S+) s +(\d+) Hz  (.*)", capsys.readouterr().out)
    assert status == (0 if lines else 1)
    return [(float(seconds), int(hz), text) for seconds, hz, text in lines]


def test_messages():
    texts = ["CQ G0XYZ IO91", "QRZ 2E0A AB00", "DE KA1ABC RO", "CQ 113 VK7MO QE37", "K1A W9XY"]
    texts += ["CQ DX 9A1AA JN75", "CQ EU K1JT FN20", "3DA0AB 3XA1BC RR84", "A1A ZZ9ZZZ RRR"]
    texts += [f"K1ABC W9XYZ {r}" for r in ("73", "-01", "-30", "R-01", "R-30", "+05", "R-45")]
    texts += ["HELLO WORLD", "?????????????", "5W +-./ DIP 0", "TNX 73 GL", "A"]
    for text in [*texts, "ZA/K1ABC W9XYZ"]:
        symbols = re.search("6-bit symbols(.*)", run("jt65code", text))[1].split()
        expected = text if text in texts else "K1ABC W9XYZ <add-on>"
        assert unpack(list(map(int, symbols))) == expected


def test_nine_in_ten_at_minus_23_db(tmp_path, capsys):
    """Each recording has ten signals, 200 Hz apart."""
    found = heard(capsys, *recordings(tmp_path, r"-n 10 -f 2 -t 0.43 -s \-23"))
    assert len(found) >= 18 and {text for _, _, text in found} == {MESSAGE}
    assert all(abs(s - 1.43) < 0.11 and abs((hz + 9) % 200 - 9) <= 1 for s, hz, _ in found)


def test_carriers_are_ignored(tmp_path, capsys):
    (file,) = recordings(tmp_path, r"-n 1 -F 1270.5 -t \-0.8 -s \-20 -S", "TNX 73 GL")
    rate, samples = wavfile.read(file)
    phase = 2 * numpy.pi * numpy.arange(len(samples)) / rate
    carriers = samples.std() * sum(numpy.sin(hz * phase) for hz in (800, 1330, 1401.3))
    stereo = numpy.stack([samples + carriers] * 2, axis=1).astype("float32")
    wavfile.write(file, rate, stereo / 2**15)
    assert [text for _, _, text in heard(capsys, file)] == ["TNX 73 GL"]


def test_two_keyed_tones_are_no_message(tmp_path, capsys):
    """Their word is a codeword: one symbol, repeated."""
    steps = numpy.repeat(numpy.where(SYNC, 400, 430), 4096)
    tones = numpy.pad(numpy.sin(2 * numpy.pi * steps * numpy.arange(len(steps)) / 4096), 30_000)
    noise = numpy.random.default_rng(0).normal(0, 5, len(tones))
    wavfile.write(tmp_path / "keyed.wav", 11025, (tones + noise).astype("float32"))
    assert heard(capsys, tmp_path / "keyed.wav", "--trials", 1) == []


def test_a_strong_signal_with_inverted_sync_is_heard_once(tmp_path, capsys):
    (file,) = recordings(tmp_path, "-n 1 -F 310 -s 5", f"{MESSAGE} OOO")
    assert heard(capsys, file, "--trials", 1) == [(1, 310, f"{MESSAGE} OOO")]


def test_bad_files(tmp_path, capsys):
    wavfile.write(tmp_path / "short.wav", 8000, numpy.zeros(8000, "int16"))
    (tmp_path / "text.wav").write_text("not a recording")
    for name, message in ("short", "lasts 1 s"), ("text", "as a WAV"), ("missing", "No such"):
        with pytest.raises(SystemExit, match="2"):
            main([str(tmp_path / f"{name}.wav")])
        assert message in capsys.readouterr().err
