"""The text of a JT65 message, from its twelve symbols of six bits.

The 72 bits are two callsigns of 28, a flag for free text, and a locator or report of 15.
"""

import re
from collections.abc import Sequence
from math import prod
from string import ascii_uppercase as LETTERS
from string import digits as DIGITS

TEXT = DIGITS + LETTERS + " +-./?"
#: What each of a callsign's six places can hold.
CALLSIGN = [DIGITS + LETTERS + " ", DIGITS + LETTERS, DIGITS, *[LETTERS + " "] * 3]
#: The numbers past the last callsign stand for these words, and one more for DE.
WORDS = ["", "CQ", "QRZ", *(f"CQ {khz:03}" for khz in range(1000))]
DE = 267_796_945
#: The numbers past the last locator stand for these.
REPORTS = ["", "", *(f"{r}-{db:02}" for r in ("", "R") for db in range(1, 31)), "RO", "RRR", "73"]
#: In place of a prefix or suffix, as in ZA/K1ABC, which this does not unpack.
ADD_ON = "<add-on>"


def unpack(message: Sequence[int]) -> str:
    bits = int("".join(f"{symbol:06b}" for symbol in message), 2)
    first, second, last = bits >> 44, (bits >> 16) % 2**28, bits % 2**15
    if bits >> 15 & 1:  # 5, 5 and 3 characters; the last three borrow a bit from each callsign
        last |= first % 2 << 15 | second % 2 << 16
        parts = (first >> 1, 5), (second >> 1, 5), (last, 3)
        return "".join(_spell(number, [TEXT] * length) for number, length in parts).strip()
    # A directed call, such as CQ DX or CQ EU, is sent as a callsign that nobody has.
    called = re.sub(r"^(?:E9(?=[A-Z]{2}$)|CQ9(?=DX$))", "CQ ", _callsign(first))
    return f"{called} {_callsign(second)} {_locator(last)}".strip()


def _spell(number: int, alphabets: Sequence[str]) -> str:
    text = ""
    for alphabet in reversed(alphabets):
        number, digit = divmod(number, len(alphabet))
        text = alphabet[digit] + text
    return text


def _callsign(number: int) -> str:
    past = number - prod(map(len, CALLSIGN))
    if past >= 0:
        return WORDS[past] if past < len(WORDS) else "DE" if number == DE else ADD_ON
    # Eswatini's and Guinea's callsigns do not fit the six places, and are sent shortened.
    call = _spell(number, CALLSIGN).strip()
    return re.sub("^Q(?=[A-Z])", "3X", re.sub("^3D0", "3DA0", call))


def _locator(number: int) -> str:
    """A square of 2 by 1 degrees. Some around the poles stand for other things."""
    west, north = divmod(number, 180)
    if west >= 180:
        return REPORTS[number - 180**2] if number - 180**2 < len(REPORTS) else ADD_ON
    east = 179 - west
    square = f"{LETTERS[east // 10]}{LETTERS[north // 10]}{east % 10}{north % 10}"
    if square[:2] in ("KA", "LA"):
        return f"{'R' * (square[0] == 'L')}{int(square[2:]) - 50:+03}"
    return ADD_ON if north >= 175 else square
