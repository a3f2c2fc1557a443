"""The example receiver, on what WSJT-X's own programs transmit."""

import re
import shutil

import numpy
import pytest
from scipy.io import wavfile
from scipy.signal import hilbert

from jt65_messages import unpack
from jt65_receiver import load, main
from jt65_signals import SYMBOL, SYNC, Signal, demodulate
from rslist.model import standard_code
from support import run

pytestmark = pytest.mark.skipif(not shutil.which("jt65sim"), reason="no jt65sim, from wsjtx")
MESSAGE = "K1ABC W9XYZ EN37"
RATE = 12_000
TIME = numpy.arange(54 * RATE) / RATE


def recordings(folder, flags, message=MESSAGE):
    run("jt65sim", "--no-prng-seed", *flags.split(), "-M", message, cwd=folder)
    return sorted(folder.glob("*.wav"))


def heard(capsys, *arguments):
    status = main(list(map(str, arguments)))
    lines = re.findall(r" (\S+) s +(\d+) Hz  (.*)", capsys.readouterr().out)
    assert status == (0 if lines else 1)
    return [(float(seconds), int(hz), text) for seconds, hz, text in lines]


def amplitude(db):
    """Of a tone with this S/N in 2,500 Hz, over noise of deviation 1."""
    return (2 * 2500 / (RATE / 2) * 10 ** (db / 10)) ** 0.5


def carrier(hz, db):
    return amplitude(db) * numpy.exp(2j * numpy.pi * hz * TIME)


class Band:
    """Noise, to which signals from jt65sim are added. They are complex, to be shifted and faded."""

    def __init__(self, folder):
        self.folder, self.rng, self.sent = folder, numpy.random.default_rng(1), []
        self.samples = self.rng.normal(size=len(TIME)).astype(complex)

    def send(self, hz, db, *, late=0, drift=0, gain=1, submode="A"):
        self.sent.append(f"K1ABC W9XYZ EN{10 + len(self.sent)}")
        flags = f"-m {submode} -n 1 -F {hz} -s 99"  # which has no noise, and full scale
        (file,) = recordings(self.folder, flags, self.sent[-1])
        signal = numpy.roll(hilbert(wavfile.read(file)[1] / 2**15), round(late * RATE))
        chirp = numpy.exp(2j * numpy.pi * drift / 60 * (TIME - 24) ** 2 / 2)
        self.samples += amplitude(db) * gain * chirp * signal

    def fading(self, hz):
        """Rayleigh fading that spreads a tone by about so much."""
        shape = numpy.exp(-((numpy.fft.fftfreq(len(TIME), 1 / RATE) / hz) ** 2))
        gain = numpy.fft.ifft(shape * self.rng.normal(size=len(TIME)))
        return gain / abs(gain).std() / 2

    def save(self):
        """As WSJT-X does, with silence to the end of the minute."""
        samples = numpy.pad(100 * self.samples.real, (0, 6 * RATE))
        wavfile.write(self.folder / "band_0001.wav", RATE, samples.astype("int16"))
        return self.folder / "band_0001.wav"

    def missed(self, capsys, *flags):
        texts = [text for _, _, text in heard(capsys, self.save(), "--trials", 4, *flags)]
        assert len(set(texts)) == len(texts) and set(texts) <= set(self.sent)
        return set(self.sent) - set(texts)


@pytest.fixture
def band(tmp_path):
    return Band(tmp_path)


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


@pytest.mark.slow
def test_deep_reads_what_the_default_misses(tmp_path, capsys):
    (file,) = recordings(tmp_path, r"-n 10 -f 1 -s \-24.5")
    plain = heard(capsys, file)
    deep = heard(capsys, file, "--deep", "--trials", 2048, "--engine", "model")
    assert len(plain) < len(deep) and {text for _, _, text in deep} == {MESSAGE}


def test_second_choices_are_the_runners_up(band):
    band.send(1000, -24)
    samples = load(band.save())
    samples = numpy.pad(samples, (0, -len(samples) % SYMBOL))
    _, word = demodulate(numpy.fft.fft(samples), Signal(11025, 1000, 0, False, 1))
    symbols = re.search("6-bit symbols(.*)", run("jt65code", band.sent[0]))[1].split()
    sent = standard_code("jt65").encode(map(int, symbols))
    assert sum(second == symbol for second, symbol in zip(word.seconds, sent)) >= 4  # 1 by chance


def test_carriers_are_ignored(tmp_path, capsys):
    (file,) = recordings(tmp_path, r"-n 1 -F 1270.5 -t \-0.8 -s \-20 -S", "TNX 73 GL")
    rate, samples = wavfile.read(file)
    phase = 2 * numpy.pi * numpy.arange(len(samples)) / rate
    carriers = samples.std() * sum(numpy.sin(hz * phase) for hz in (800, 1330, 1401.3))
    stereo = numpy.stack([samples + carriers] * 2, axis=1).astype("float32")
    wavfile.write(file, rate, stereo / 2**15)
    assert [text for _, _, text in heard(capsys, file)] == ["TNX 73 GL"]


def test_a_carrier_beside_a_sync_tone_does_not_take_the_signal_with_it(band, capsys):
    for hz, db, carrier_db in (500, 10, -2), (900, -10, -22), (1300, -18, -8):
        band.send(hz, db)
        band.samples += carrier(hz + 0.5, carrier_db)
    assert not band.missed(capsys)


def test_a_crowded_band_beside_jt9(band, capsys):
    """Weak signals lie under strong ones, which fade, drift and hum, and among carriers."""
    hum = 1 + 0.1 * numpy.sin(2 * numpy.pi * 120 * TIME)
    band.send(500, 10, drift=-4, gain=hum * band.fading(0.2))
    band.send(560, -17, late=1.3)
    band.send(1000, 0, late=-0.6)
    band.send(930, -10, late=0.4, gain=band.fading(0.2))
    band.send(1030, -19, late=2)
    band.send(1500, -19, drift=-15)
    band.send(1900, -19, late=5)
    band.send(2300, -19, gain=TIME > 10)
    band.samples += carrier(1000.5, -12) + carrier(1580, 0) * band.fading(0.2)
    band.samples += carrier(1960, -5) * (abs(TIME - 25) < 8)
    assert not band.missed(capsys)
    by_jt9 = re.findall(r"K1ABC W9XYZ \w+", run("jt9", "-6", band.save(), cwd=band.folder))
    assert len(by_jt9) >= 3 and set(by_jt9) <= set(band.sent)


def test_static_and_a_sloping_passband(band, capsys):
    band.send(300, -21)
    band.send(2500, -21)
    for moment in band.rng.uniform(0, 54, 50):
        band.samples += band.rng.normal(0, 20, len(TIME)) * (abs(TIME - moment) < 0.05)
    db = numpy.interp(
        numpy.fft.fftfreq(len(TIME), 1 / RATE), [250, 550, 2450, 2750], [-30, 0, 0, -30]
    )
    band.samples = numpy.fft.ifft(numpy.fft.fft(band.samples) * 10 ** (db / 20))
    assert not band.missed(capsys)


@pytest.mark.parametrize("submode", "BC")
def test_submodes(band, capsys, submode):
    band.send(1000, 0, submode=submode)
    band.send(1130, -20, submode=submode, late=1)
    assert not band.missed(capsys, "--submode", submode)


def test_no_signal_is_said_and_the_submode_is_doubted(tmp_path, capsys):
    (file,) = recordings(tmp_path, r"-m B -n 1 -s \-20")
    wavfile.write(tmp_path / "silent.wav", 8000, numpy.zeros(8000 * 50, "int16"))
    assert main([str(file), str(tmp_path / "silent.wav"), "--trials", "1"]) == 1
    out, err = capsys.readouterr()
    assert not out and err.count("no JT65A signal found") == err.count("--submode B or C") == 2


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
