"""Locators in geometric progression, along which constant multipliers can step."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from ...codes.code import Code
from ...decoding.syndromes import sudan_weights

#: The most sizes of step that a generalized code's locators may have. It is a choice: each costs
#: a constant multiplier for every syndrome and coefficient, and tables cost about as much as 8.
MOST_STRIDES = 8


@dataclass(frozen=True)
class Progression:
    """Locator j is the first one times ratio^steps[j]. The steps rise, perhaps with gaps.

    The hardware takes `symbols` of them at each position. It steps from one position's *anchor*,
    its middle lane, to the next one's. That keeps the lanes' exponents small, and small powers of
    x take the fewest XORs.
    """

    ratio: int
    steps: tuple[int, ...]
    #: Each step multiplies the checks' weight by this; None if they are irregular.
    gain: int | None
    symbols: int = 1

    @cached_property
    def lane_steps(self) -> list[tuple[int, ...]]:
        """For each position, the step of each lane. Spare lanes continue the progression."""
        steps = *self.steps, *range(self.steps[-1] + 1, self.steps[-1] + self.symbols)
        return [steps[j : j + self.symbols] for j in range(0, len(self.steps), self.symbols)]

    @cached_property
    def anchors(self) -> list[int]:
        """The step of each position's anchor."""
        return [steps[self.symbols // 2] for steps in self.lane_steps]

    @property
    def offsets(self) -> list[tuple[int, ...]]:
        """For each position, the steps from its anchor to each lane. Only a gap varies them."""
        return [tuple(s - at for s in steps) for steps, at in zip(self.lane_steps, self.anchors)]

    @property
    def strides(self) -> list[int]:
        """For each position, the steps from the anchor before it. The first repeats the second."""
        strides = [b - a for a, b in pairwise(self.anchors)] or [self.symbols]
        return [strides[0], *strides][: len(self.anchors)]


@lru_cache(maxsize=64)
def check_weights(code: Code) -> tuple[int, ...]:
    """Each symbol's weight in the checks. A cyclic code's take far less time than others'."""
    if code.roots and not code.roots.punctured:
        return tuple(code.field.pow(alpha, code.roots.first) for alpha in code.locators)
    return tuple(map(code.field.div, sudan_weights(code), code.multipliers))


def progression_of(code: Code, symbols: int = 1) -> Progression | None:
    """The progression that a code's locators lie on. Every cyclic code over GF(2^m) has one."""
    field, locators, weights = code.field, code.locators, check_weights(code)
    if field.characteristic != 2 or 0 in locators:
        return None
    ratios = [field.div(b, a) for a, b in pairwise(locators)]
    if roots := code.roots:
        direction = -1 if roots.order == "high-first" else 1
        ratio = field.pow(roots.generator, direction * roots.step)
    else:
        ((ratio, _),) = Counter(ratios).most_common(1)
    step_of = {field.pow(ratio, step): step for step in range(field.element_order(ratio))}
    steps = tuple(step_of.get(field.div(alpha, locators[0]), -1) for alpha in locators)
    strides = {b - a for a, b in pairwise(steps)}
    if min(strides) < 1 or (roots is None and len(strides) > MOST_STRIDES):
        return None
    if roots and not roots.punctured:
        return Progression(ratio, steps, field.pow(ratio, roots.first), symbols)
    at = ratios.index(ratio) if ratio in ratios else 0
    gain = field.div(weights[at + 1], weights[at])
    regular = all(w == field.mul(weights[0], field.pow(gain, s)) for w, s in zip(weights, steps))
    return Progression(ratio, steps, gain if regular else None, symbols)
