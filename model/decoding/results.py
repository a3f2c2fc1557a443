"""What a decoder finds for a word."""

from dataclasses import dataclass, field


@dataclass(frozen=True, order=True)
class Match:
    """A codeword within the radius of a word."""

    #: The positions in which it differs from the word, erased ones aside.
    distance: int
    #: Its n symbols.
    codeword: list[int]
    #: The k symbols that encode to it.
    message: list[int]


@dataclass(frozen=True)
class Result:
    """What any engine finds for one word. Results are equal whatever their `cycles`."""

    #: The radius that the word's erasures leave; None with more than n-k of them.
    radius: int | None
    #: Sorted by distance, then codeword. With `best`, the first one only.
    matches: list[Match]
    #: How many codewords lie within the radius.
    count: int
    #: Whether two of them tie for nearest.
    tie: bool
    #: A hardware engine's clock cycles up to this word's status, from its first symbol or the
    #: previous status, whichever is later. Those of all the words add up to the time of the run.
    cycles: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class ScoredMatch(Match):
    """A codeword that reaches the threshold. It may be at any distance."""

    #: The sum of the trial's multiplicities where it agrees with the word.
    score: int

    def place(self) -> tuple[int, list[int]]:
        """What a list is sorted by: falling score, then codeword."""
        return -self.score, self.codeword


@dataclass(frozen=True, kw_only=True)
class SoftResult(Result):
    """The first list that is not empty. It has no radius, and a tie is one for the best score."""

    #: Sorted by falling score, then codeword. With `best`, the first one only.
    matches: list[ScoredMatch] = field(kw_only=False)  # pyright: ignore[reportIncompatibleVariableOverride]
    #: The least score of a codeword in the list.
    threshold: int
    #: The trial that found the list, from 0; None if none did.
    trial: int | None


@dataclass(frozen=True)
class ConfirmedMatch(ScoredMatch):
    """A codeword that also reaches the bar."""

    #: The sum of the weights where it has the word's first choice or its second.
    evidence: int


@dataclass(frozen=True, kw_only=True)
class ConfirmedResult(SoftResult):
    """The `ConfirmedMatch`es of the first trial that has any."""

    #: The least evidence of a codeword in the list.
    bar: int


@dataclass(frozen=True, kw_only=True)
class ChaseResult(Result):
    """The codeword of the first trial that has one. Its distance is from the first choices.

    So it may exceed `radius`, which is that of each trial.
    """

    #: That trial, from 0; None if there is none.
    trial: int | None
