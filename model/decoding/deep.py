"""What `--deep` takes for a code. A change to any number here changes some code's results."""

from math import comb

from ..codes.code import Code
from .parameters import MAX_TRIALS
from .profile import Profile
from .radius_choice import MAX_ROWS
from .suited import suited_profile

#: One word of noise in 100 may decode. A choice: a stricter one costs JT65 little, but a short
#: code much. "Deep decoding" in docs/algorithm.md measures that, and the profiles on which the
#: next four numbers rest. They are a rule of thumb from five codes.
DEEP_CONFIRM = 0.01
#: Up to this length, or from this rate on, the trials are enough to try most likely sets of
#: positions, and cheap ones reach deepest. For other codes the profile of `--soft` does.
SHORT_LENGTH, HIGH_RATE = 64, 0.75
#: A cheap trial corrects an error for every so many message symbols, and for every so many
#: parity symbols, whichever gives fewer.
MESSAGE_SYMBOLS, PARITY_SYMBOLS = 6, 4
#: A tiny code gets so many trials for each different dealing. A choice: dealings repeat.
REPEATS = 16


def deep_profile(code: Code) -> Profile:
    n, k = code.n, code.k
    if k == 1 or (n > SHORT_LENGTH and k < HIGH_RATE * n):
        return suited_profile(code, MAX_ROWS)
    return (k + 2 * min(k // MESSAGE_SYMBOLS, (n - k) // PARITY_SYMBOLS),)


def deep_trials(code: Code, profile: Profile) -> int:
    dealings, left = 1, code.n
    for count in profile:
        dealings, left = dealings * comb(left, count), left - count
    return min(MAX_TRIALS, REPEATS * dealings if dealings > 1 else 1)
