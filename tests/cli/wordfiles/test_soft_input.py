"""--soft-input: every layout gives the same words, and every wrong one an error with its cause."""

import io
import json

import numpy as np
import pytest

CODE = "--field 16 --n 6 --k 2"
RNG = np.random.default_rng(1)
SYMBOLS, SECONDS_BIT = RNG.integers(16, size=(3, 6)), RNG.integers(4, size=(3, 6))
SURE = RNG.integers(1, 50, (3, 6))
SECONDS = SYMBOLS ^ 8 >> SECONDS_BIT
#: Each bit has the size 100, but for the weakest of its symbol.
LLRS = np.where(np.arange(4) == SECONDS_BIT[..., None], SURE[..., None], 100)
LLRS *= 1 - 2 * (SYMBOLS[..., None] >> np.arange(4)[::-1] & 1)
SCORES = np.zeros((3, 6, 16))
np.put_along_axis(SCORES, SYMBOLS[..., None], SURE[..., None] + 0.25, -1)
np.put_along_axis(SCORES, SECONDS[..., None], 0.5, -1)
PAIRS = np.stack([SYMBOLS, SURE], -1)
ROWS = LLRS.reshape(3, -1)


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def npz(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    return file.getvalue()


def text(array, between=" ", spelling="{}"):
    return "".join(between.join(map(spelling.format, row)) + "\n" for row in array)


def indexed(array):
    names = ",".join(map(str, range(array.shape[1])))
    return f",{names}\n" + "".join(f"{i},{text([row], ',')}" for i, row in enumerate(array))


def name(value):
    return value[:30] if isinstance(value, str) else ""


@pytest.mark.parametrize(
    "flags, data",
    [
        ("llr", text(ROWS)),
        ("llr", text(ROWS, ",", "{:.18e}")),
        ("llr", text(ROWS, ";", "{:+.1f}").replace("-", "\u2212").encode("utf-16")),
        ("llr", "b3,b2,b1,b0\n" + text(LLRS.reshape(-1, 4), ",")),
        ("llr", "llr\n" + text(LLRS.reshape(-1, 1))),
        ("llr", text(LLRS.reshape(-1, 4)).replace("\n", "\n\n")),
        ("llr", indexed(ROWS / 1)),
        ("llr", indexed(LLRS.reshape(-1, 1) / 1)),
        ("llr", repr(LLRS.astype(np.float32))),
        ("llr", str(ROWS / 1)),
        ("llr", "".join(f"{list(row)}\n" for row in ROWS.astype(np.float32))),
        ("llr --wrap", "float llr[] = {" + text(LLRS.reshape(-1, 9), ", ", "{}.0f") + "};"),
        ("llr --array x", json.dumps({"t": 1, "x": (LLRS / 1).tolist()})),
        ("llr --columns 1..24", "".join(f"ok,{text([row], ',')}" for row in ROWS / 1)),
        ("llr --transpose", text(ROWS.T)),
        ("llr --transpose", npy(LLRS.swapaxes(1, 2))),
        ("llr --columns 1..24", npy(np.pad(ROWS, [(0, 0), (1, 2)]))),
        *(("llr", npy(LLRS.reshape(shape))) for shape in [-1, (-1, 1), (-1, 4), (3, 6, 4)]),
        ("llr", npy(np.asfortranarray(ROWS, ">f4"))),
        ("llr", npy(LLRS[0]) + npy(ROWS[1:].astype(np.float16))),
        ("llr --array b", npz(a=SYMBOLS, b=LLRS)),
        ("llr --format f32", LLRS.astype("<f4").tobytes()),
        ("bits --format i8", (-LLRS).astype("i1").tobytes()),
        ("bits", text(-ROWS)),
        ("scores", npy(SCORES)),
        ("scores", text(SCORES.reshape(-1, 16))),
        ("scores", text(SCORES.reshape(3, -1), "\t")),
        ("scores --format f32", SCORES.astype("<f4").tobytes()),
        ("pairs", "symbol,reliability\n" + text(PAIRS.reshape(-1, 2), ",")),
        ("pairs", text(PAIRS.swapaxes(1, 2).reshape(6, 6))),
        ("pairs", indexed(PAIRS.reshape(-1, 2))),
        ("pairs --wrap", text(PAIRS.reshape(-1, 2).T)),
        *(("pairs", npy(np.stack([SYMBOLS, SURE], axis))) for axis in range(3)),
        ("pairs", npy(PAIRS.swapaxes(1, 2).reshape(6, 6))),
        ("pairs", npy(PAIRS.reshape(-1, 2).T)),
        ("pairs --format f32", PAIRS.astype("<f4").tobytes()),
        ("pairs --format i8", PAIRS.astype("u1").tobytes()),
    ],
    ids=name,
)
def test_the_same_words(rslist, flags, data):
    done = rslist(f"read {CODE} --json --soft-input {flags}", stdin=data)
    assert [row["received"] for row in done.rows] == SYMBOLS.tolist(), done.err
    assert [row["reliabilities"] for row in done.rows] == SURE.tolist()
    seconds = [None] * 3 if "pairs" in flags else SECONDS.tolist()
    assert [row.get("seconds") for row in done.rows] == seconds


@pytest.mark.parametrize("axis", [0, 1])
def test_the_pairs_of_two_words_are_told_apart_by_their_values(rslist, axis):
    flags = f"read {CODE} --json --soft-input pairs"
    done = rslist(flags, stdin=npy(np.stack([SYMBOLS[:2], SURE[:2] + 0.5], axis)))
    assert [row["received"] for row in done.rows] == SYMBOLS[:2].tolist()
    assert "axis=-1" in rslist(flags, stdin=npy(np.stack([SYMBOLS[:2]] * 2, axis))).err


@pytest.mark.parametrize("output", ["", "--json", "--output-format hex"])
def test_what_read_writes_reads_back_with_no_erasure(rslist, output):
    data = np.array([0, 1, 1, 1, *[np.inf] * 4, -0.66, 1, 1, 1] * 2, "<f4").tobytes()
    written = rslist(f"read {CODE} --soft-input llr --format f32 {output}", stdin=data).out
    again = rslist(f"read {CODE} --json {'--format hex' * ('hex' in output)}", stdin=written)
    assert "Infinity" not in again.out
    (row,) = again.rows
    assert (row["received"], row["seconds"]) == ([0, 0, 8] * 2, [8, 8, 0] * 2)
    assert 0 < row["reliabilities"][0] < row["reliabilities"][2] == 0.66 < row["reliabilities"][1]


NAN = np.where(np.arange(24) == 9, np.nan, ROWS)


@pytest.mark.parametrize(
    "flags, data, causes",
    [
        ("", text(ROWS / 8), ["--soft-input"]),
        ("", text(ROWS), ["--soft-input"]),
        ("", text(LLRS.reshape(-1, 1) / 8), ["--soft-input"]),
        ("", text(ROWS.clip(0, 1)), ["--soft-input llr or bits"]),
        ("", text(PAIRS[0] % 16), ["--soft-input pairs"]),
        ("", npy(SCORES[0]), ["shape is (6, 16)", "--soft-input scores"]),
        ("", npy(LLRS.ravel() / 8), ["not a whole number", "--soft-input"]),
        ("", LLRS.astype("<f4").tobytes(), ["--soft-input with --format f32"]),
        ("--format f32", b"", ["--soft-input"]),
        ("--soft-input llr", LLRS.astype("<f4").tobytes(), ["--format f32"]),
        ("--soft-input llr --format bin", b"", ["--format f32 or i8"]),
        ("--soft-input llr --format f32", npy(LLRS), ["leave out --format f32"]),
        ("--soft-input llr --format f32", bytes(100), ["4 of its 100 bytes", "--soft-input llr"]),
        ("--soft-input llr", text(NAN), ["line 1, symbol 3", "NaN", "--soft-input llr"]),
        ("--soft-input bits", npy(NAN), ["word 0, symbol 3", "NaN"]),
        ("--soft-input llr", text(ROWS[:, 1:]), ["23 numbers", "llr a word has 24"]),
        ("--soft-input llr", text(ROWS.reshape(1, -1)), ["72 numbers", "--wrap"]),
        ("--soft-input llr", text(LLRS.reshape(-1, 1)[1:]), ["23 numbers left over"]),
        ("--soft-input llr", text(LLRS[0]) + "1\n1 1 1\n", ["line 7: 1 number,"]),
        ("--soft-input llr", text(ROWS / 8).replace(".", ","), ["decimal comma"]),
        ("--soft-input llr", "1:1 " * 6, ["leave out --soft-input"]),
        ("--soft-input llr", "1\n#N/A\n", ["line 2", "not a number"]),
        ("--soft-input llr", npy(LLRS.reshape(2, 9, 4)), ["shape is (2, 9, 4)"]),
        ("--soft-input llr", npy(LLRS + 0j), ["complex"]),
        ("--soft-input llr", npy(LLRS.astype(object)), ["astype(float)"]),
        ("--soft-input llr", text(SYMBOLS), ["leave out --soft-input"]),
        ("--soft-input llr", npy(SYMBOLS), ["leave out --soft-input"]),
        ("--soft-input bits", text(ROWS.clip(0, 1), "") * 8, ["bits that run together"]),
        ("--soft-input llr --format i8", text(ROWS, ",", "{:+4}"), ["it is text: leave out"]),
        ("--soft-input scores", npy(SCORES[0].T), ["--soft-input scores", "use --transpose"]),
        ("--soft-input scores", text(SCORES[0].T), ["--transpose"]),
        ("--soft-input scores --marker 1ACFFC1D", "", ["among bits"]),
        ("--soft-input pairs", text(PAIRS[0].T[::-1] + 0.5), ["symbols first"]),
        ("--soft-input pairs", npy(PAIRS + 16), ["not a symbol of GF(16)"]),
        ("--soft-input pairs", text(SYMBOLS[:1]), ["reliabilities below"]),
        ("--soft-input pairs", text(PAIRS[0] * [1, -1]), ["negative"]),
        ("--soft-input pairs", npy(PAIRS.reshape(3, 12)), ["two columns or two rows"]),
    ],
    ids=name,
)
def test_refused(rslist, flags, data, causes):
    done = rslist(f"read {CODE} {flags}", stdin=data)
    assert (done.status, done.out) == (2, "")
    assert all(cause in done.err for cause in causes), done.err


def test_soft_input_is_advised_once(rslist):
    assert rslist(f"read {CODE}", stdin=text(ROWS / 8)).err.count("--soft-input") == 1


@pytest.mark.parametrize(
    "kind, numbers, is_noticed",
    [("llr", ROWS.clip(0, 1), True), ("bits", ROWS + 128, True), ("bits", ROWS.clip(0, 1), False)],
)
def test_numbers_of_one_sign_get_a_notice(rslist, kind, numbers, is_noticed):
    done = rslist(f"read {CODE} --soft-input {kind}", stdin=text(numbers))
    assert ("every bit was read as" in done.err) == is_noticed


#: Forms that have a row for each symbol, and still show where each word ends.
BLOCKS = {
    "llr": lambda words: "\n".join(map(text, words)),
    "llr --columns 0..3": lambda words: "\n".join(text(word, ",") for word in words),
    "llr --header no": lambda words: str([word.tolist() for word in words]),
    "llr --index no": lambda words: "".join(f"{word!r}\n" for word in words),
    "llr --array x": lambda words: json.dumps({"x": [word.tolist() for word in words]}),
    "llr --array y": lambda words: "\n".join(json.dumps({"y": word.tolist()}) for word in words),
    "pairs": lambda words: "\n".join(map(text, words)),
}


@pytest.mark.parametrize("flags", BLOCKS)
def test_a_blank_line_or_an_outer_bracket_ends_a_word(rslist, flags):
    numbers, read = PAIRS if flags == "pairs" else LLRS, f"read {CODE} --json --soft-input {flags}"
    short = BLOCKS[flags]([numbers[0, :5], numbers[1], numbers[2, :5]])
    rows = rslist(f"{read} --variable-length", stdin=short).rows
    expected = [SYMBOLS[0, :5], SYMBOLS[1], SYMBOLS[2, :5]]
    assert [row["received"] for row in rows] == [word.tolist() for word in expected]
    # One word has lost a row and the next has gained one, so their count shows nothing.
    moved = BLOCKS[flags](np.split(np.concatenate(numbers), [5, 12]))
    done = rslist(read, stdin=moved)
    assert (done.status, done.out) == (2, "") and "use --wrap" in done.err
    rows = rslist(f"{read} --wrap", stdin=moved).rows
    assert [row["received"] for row in rows] == SYMBOLS.tolist()
