"""The soft-decision list decoder, whose multiplicities follow a profile."""

from collections.abc import Iterator
from random import Random

from ..codes.code import Code, Word
from ..codes.soft_word import SoftWord
from ..decoding import profile as profiles
from ..decoding.assortment import soft_words
from ..decoding.fia import Trace
from ..decoding.parameters import MAX_ROWS, MAX_TRIALS, Choices, Reach
from ..decoding.results import Result, SoftResult
from ..decoding.soft import decode_soft, scan_trial, soft_shape
from ..decoding.suited import suited_profile
from ..decoding.trials import dealings
from ..errors import InputError
from ..ports.soft import SoftFormat
from ..sizing.diagonals.traces import moves_as_trace
from ..sizing.limits import MAX_LIST_SIZE, Limit, hardware_limit
from ..sizing.soft.core import SoftDesign, soft_design
from .kind import Arguments, Kind
from .soft_words import checked_soft_word


class SoftKind(Kind):
    name, title = "soft", "soft-decision decoder"
    port_format = SoftFormat
    has_radius = False
    best_word = "best"

    @classmethod
    def is_chosen(cls, choices: Choices) -> bool:
        return choices.soft or choices.profile is not None

    @classmethod
    def reach(cls, choices: Choices) -> Reach:
        code = choices.code
        if code.k == code.n:
            raise InputError("soft decisions need parity symbols, and with k = n there are none")
        for flag, given, reason in (
            ("--radius", choices.radius is not None, "list by score"),
            ("--multiplicity", choices.multiplicity is not None, "take theirs from the profile"),
            ("--scan columns", choices.scan == "columns", "run on the diagonal scan"),
            ("--interleave", choices.interleave is not None, "do not use the key equation"),
            ("--variable-length", choices.variable_length, "have a profile for one length"),
            ("--symbols", choices.symbols is not None, "take a symbol a beat"),
            ("--no-erasures", choices.no_erasures, "need tuser for the reliabilities"),
        ):
            if given:
                raise InputError(f"{flag} does not go with soft decisions, which {reason}")
        profile = suited_profile(code, MAX_ROWS) if choices.profile is None else choices.profile
        profile = profiles.checked_profile(profile, code, MAX_ROWS)
        radius = profiles.sure_errors(profile, code)
        return Reach(radius, len(profile), profiles.list_size(profile, code.k), profile)

    @classmethod
    def random_arguments(cls, code: Code, rng: Random) -> Arguments:
        ends = sorted(rng.randint(0, code.n) for _ in range(rng.randint(1, 4)))
        ends[-1] = rng.choice([ends[-1], code.n])
        profile = [end - start for start, end in zip([0, *ends], ends)]
        trials = rng.choice([1, 2, 3, 8, 21])
        return {"soft": True, "profile": rng.choice([None, profile, profile]), "trials": trials}

    @property
    def arguments(self) -> Arguments:
        return {"profile": self.params.profile, "trials": self.params.trials}

    @property
    def threshold(self) -> int:
        return profiles.threshold(self.params.profile, self.params.code.k)

    @property
    def rows(self) -> int:
        return sum(profiles.heights(self.params.profile))

    def check_word(self, word: Word) -> SoftWord:
        return checked_soft_word(self.params.code, word, "--soft and --profile")

    def decode(self, word: list[int | None]) -> SoftResult:
        assert isinstance(word, SoftWord)
        return decode_soft(self.params, word)

    def trace(self, word: list[int | None]) -> Trace:
        """That of trial 0."""
        assert isinstance(word, SoftWord)
        params = self.params
        scan = scan_trial(params, word, next(dealings(params.code, params.profile, word)))
        engine = None if hardware_limit(params) else self.size().fia
        return moves_as_trace(soft_shape(params), scan, engine)

    def hardware_limit(self) -> Limit | None:
        size = self.params.list_size
        cause = f"the profile needs list size {size}, and the hardware's limit is {MAX_LIST_SIZE}"
        return Limit(cause, "a smaller profile works") if size > MAX_LIST_SIZE else None

    def size(self) -> SoftDesign:
        return soft_design(self.params)

    def assorted_packets(self, seed: int = 0) -> Iterator[SoftWord]:
        return soft_words(self.params, seed)

    @property
    def summary(self) -> str:
        profile, trials = profiles.spell(self.params.profile), self.params.trials
        return f"profile {profile} ({trials:,} trial{'s' * (trials > 1)})"

    @property
    def tag(self) -> str:
        return "soft"

    def criterion(self, result: Result) -> str:
        assert isinstance(result, SoftResult)
        trial = "" if result.trial is None else f", in trial {result.trial}"
        return f"with a score of {result.threshold} or more{trial}"

    def advice(self, erasures: set[int]) -> str | None:
        # Each further tenth of a decibel takes several times the trials, so advise a large step.
        trials = min(max(64, 16 * self.params.trials), MAX_TRIALS)
        more = trials > self.params.trials
        return f"more tries may find one: --trials {trials}" if more else None

    @property
    def facts(self) -> dict[str, object]:
        params = self.params
        return self.arguments | {
            "threshold": self.threshold,
            "highest_score": profiles.heights(params.profile)[0],
            "sure_errors": params.radius,
            **super().facts,
            "false_rate": profiles.false_rate(params.profile, params.code),
        }

    @property
    def on_noise(self) -> list[str]:
        return [
            f"On noise alone, a trial lists {self.facts['false_rate']:.2g} codewords on average."
        ]

    @property
    def remarks(self) -> list[str]:
        facts, sure = self.facts, self.params.radius
        return [
            f"With {self.summary}, a codeword is listed with a score of {self.threshold}, "
            f"of {facts['highest_score']}.",
            f"That corrects {sure} error{'s' * (sure != 1)} anywhere, and more in the less sure "
            "positions.",
            *self.on_noise,
            "What it gains depends on the channel, and rslist curve measures that.",
        ]
