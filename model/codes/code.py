"""Generalized Reed-Solomon codes, and cyclic ones as their special case."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from itertools import accumulate
from operator import index, xor

from ..algebra import poly
from ..algebra.field import Field, spell_poly
from ..errors import InputError
from .soft_word import SoftWord

#: A received word. None marks an erasure.
Word = Sequence[int | None]
ORDERS = ("high-first", "low-first")


@dataclass(frozen=True)
class Roots:
    """How a cyclic code is written: its generator's roots, and the order of its symbols."""

    first: int
    step: int
    order: str


@dataclass(frozen=True, repr=False)
class Code:
    """The words (v'_j * f(alpha_j)) for all polynomials f of degree below k.

    alpha_j are the `locators` and v'_j the `multipliers`. Make one with `Code.cyclic`,
    `Code.generalized` or `standard_code`.

    >>> Code.generalized(Field(7), k=2, locators=[0, 1, 2, 3]).encode([1, 2])
    [1, 3, 5, 0]
    """

    field: Field
    k: int
    locators: tuple[int, ...]
    multipliers: tuple[int, ...]
    roots: Roots | None = None
    #: Where symbols are written in another basis of GF(2^m): the symbol for each x^i.
    basis: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        field = self.field
        check_size(field, self.n, self.k)
        if len(self.multipliers) != self.n:
            raise InputError(
                f"{self.n} locators need {self.n} multipliers, not {len(self.multipliers)}"
            )
        for name, values in ("locator", self.locators), ("multiplier", self.multipliers):
            for value in values:
                if not 0 <= value < field.order:
                    raise InputError(f"{name} {value} is outside {field}: use 0..{field.order - 1}")
        locator, times = Counter(self.locators).most_common(1)[0]
        if times > 1:
            unused = min(set(range(field.order)).difference(self.locators))
            raise InputError(
                f"locator {locator} is repeated; locators must be distinct ({unused} is unused)"
            )
        if 0 in self.multipliers:
            raise InputError(
                f"multiplier {self.multipliers.index(0) + 1} of {self.n} is zero; "
                f"each must be in 1..{field.order - 1} (1 leaves a position as it is)"
            )

    @classmethod
    def generalized(
        cls, field: Field, k: int, locators: Sequence[int], multipliers: Sequence[int] | None = None
    ) -> "Code":
        """Any GRS code. Its message is f's coefficients, constant first.

        Args:
            field: The field of the symbols.
            k: The symbols in a message.
            locators: A distinct element for each of the n positions.
            multipliers: A nonzero element for each position; all 1 by default.
        """
        multipliers = [1] * len(locators) if multipliers is None else multipliers
        return cls(field, k, tuple(map(index, locators)), tuple(map(index, multipliers)))

    @classmethod
    def cyclic(
        cls,
        field: Field,
        n: int,
        k: int,
        *,
        first_root: int = 1,
        root_step: int = 1,
        order: str = "high-first",
    ) -> "Code":
        """The systematic code whose generator has the roots a^(root_step * (first_root + i)).

        It is shortened where n < q-1. `a` is x in GF(p^m) and the least primitive root in GF(p).

        Args:
            field: The field of the symbols.
            n: The symbols in a codeword.
            k: The symbols in a message.
            first_root: Where the n-k consecutive roots begin, which libfec calls fcr.
            root_step: The power of `a` between one root and the next, which libfec calls prim.
            order: "high-first" begins with the highest coefficient, and so with the message;
                "low-first" ends with it.
        """
        if order not in ORDERS:
            raise InputError(f"the order {order!r} is neither high-first nor low-first")
        check_size(field, n, k)
        _check_period(field, n, root_step)
        beta = field.pow(field.base, root_step)
        locators = [field.pow(beta, e) for e in range(n)]
        # The parity checks have the multipliers v_e = alpha_e^first_root, and the code those of
        # their dual: 1 / (v_e * G'(alpha_e)). In G' the factors 1 - beta^d recur for every e.
        above, below = (
            list(accumulate((field.sub(1, x) for x in powers), field.mul, initial=1))
            for powers in (locators[1:], map(field.inv, locators[1:]))
        )
        multipliers = [
            field.div(field.pow(alpha, 1 - n - first_root), field.mul(below[e], above[n - 1 - e]))
            for e, alpha in enumerate(locators)
        ]
        multipliers = [field.div(v, multipliers[0]) for v in multipliers]
        way = -1 if order == "high-first" else 1
        roots = Roots(first_root, root_step, order)
        return cls(field, k, tuple(locators[::way]), tuple(multipliers[::way]), roots)

    @property
    def n(self) -> int:
        return len(self.locators)

    @property
    def classical_radius(self) -> int:
        """Half the minimum distance, where a classical decoder stops."""
        return (self.n - self.k) // 2

    def __repr__(self) -> str:
        return f"({self.n},{self.k}) over {self.field}"

    def shortened(self, n: int) -> "Code":
        """This cyclic code with words of n symbols: the message's highest ones are always 0.

        >>> Code.cyclic(Field(16), 15, 9).shortened(10) == Code.cyclic(Field(16), 10, 4)
        True
        """
        if self.roots is None:
            raise InputError("only a cyclic code can be shortened, not one with --locators")
        if not self.n - self.k < n <= self.n:
            raise InputError(
                f"a shortened word of this code has {self.n - self.k + 1} to {self.n} symbols, "
                f"not {n}"
            )
        return self if n == self.n else _shortened(self, n)

    def encode(self, message: Sequence[int]) -> list[int]:
        """The codeword that carries these k symbols.

        Args:
            message: k symbols, with no erasure.
        """
        symbols = self._checked(message, self.k, "message")
        if None in symbols:
            raise InputError("a message cannot hold an erasure")
        values = [self.from_symbol(s) for s in symbols if s is not None]
        if self.roots is None:
            return self.evaluate(values)
        way = -1 if self.roots.order == "high-first" else 1
        shifted = [0] * (self.n - self.k) + values[::way]
        _, parity = poly.divide(self.field, shifted, self._generator)
        codeword = [*map(self.field.neg, parity), *values[::way]][::way]
        return [self.to_symbol(value) for value in codeword]

    def message(self, codeword: Sequence[int]) -> list[int]:
        """The message that a codeword carries.

        Args:
            codeword: n symbols. It is not checked to be a codeword.
        """
        if self.roots is None:
            values = self.points(codeword)[: self.k]
            f = poly.interpolate(self.field, self.locators[: self.k], values)
            return [self.to_symbol(value) for value in f]
        high_first = self.roots.order == "high-first"
        return list(codeword[: self.k] if high_first else codeword[self.n - self.k :])

    def evaluate(self, f: poly.Poly) -> list[int]:
        """The codeword of the polynomial f."""
        values = self.field.products(poly.evaluate(self.field, f, self.locators), self.multipliers)
        return [self.to_symbol(value) for value in values]

    def points(self, word: Word) -> list[int]:
        """y_j = r_j / v'_j, the values that Q must pass through; 0 for an erasure."""
        values = (self.from_symbol(symbol or 0) for symbol in word)
        return list(map(self.field.div, values, self.multipliers))

    def check_word(self, word: Word) -> list[int | None]:
        """The word as a list, or an InputError that says what is wrong with it."""
        if isinstance(word, SoftWord):
            raise InputError(
                "a word has reliabilities, but this is a hard-decision decoder: "
                "choose a soft one with --soft or --profile"
            )
        return self._checked(word, self.n, "word")

    def to_symbol(self, value: int) -> int:
        """A field element as it is written in a word."""
        if self.basis is None:
            return value
        return reduce(xor, (image for i, image in enumerate(self.basis) if value >> i & 1), 0)

    def from_symbol(self, symbol: int) -> int:
        """The field element that a word's symbol stands for."""
        return symbol if self.basis is None else self._values[symbol]

    @cached_property
    def _values(self) -> dict[int, int]:
        return {self.to_symbol(value): value for value in range(self.field.order)}

    @cached_property
    def _generator(self) -> list[int]:
        assert self.roots is not None
        field, first, step = self.field, self.roots.first, self.roots.step
        exponents = range(first, first + self.n - self.k)
        return poly.from_roots(field, (field.pow(field.base, step * e) for e in exponents))

    def _checked(self, symbols: Word, length: int, what: str) -> list[int | None]:
        if len(symbols) != length:
            raise InputError(f"a {what} of this code has {length} symbols, not {len(symbols)}")
        checked: list[int | None] = []
        for place, symbol in enumerate(symbols, 1):
            try:
                value = None if symbol is None else index(symbol)
            except TypeError:
                raise InputError(f"symbol {place} is {symbol!r}, not a whole number") from None
            if value is not None and not 0 <= value < self.field.order:
                raise InputError(f"symbol {place} is {value}, outside {self.field}")
            checked.append(value)
        return checked


@lru_cache(maxsize=1024)
def _shortened(code: Code, n: int) -> Code:
    """f must vanish at the locators that go, so their factors move into the multipliers."""
    assert code.roots is not None
    field, way = code.field, -1 if code.roots.order == "high-first" else 1
    locators, multipliers = code.locators[::way], code.multipliers[::way]
    factors = poly.evaluate(field, poly.from_roots(field, locators[n:]), locators[:n])
    scaled = list(field.products(multipliers, factors))
    kept = tuple(field.div(v, scaled[0]) for v in scaled)
    return replace(
        code, k=code.k - code.n + n, locators=locators[:n][::way], multipliers=kept[::way]
    )


def distance(word: Word, codeword: Sequence[int]) -> int:
    """How many positions differ, erasures aside."""
    return sum(r is not None and r != c for r, c in zip(word, codeword))


def check_size(field: Field, n: int, k: int) -> None:
    if n < 2:
        raise InputError(f"n = {n} is too short: a code has at least 2 symbols")
    if n > field.order:
        raise InputError(
            f"n = {n} is too long for {field}: a cyclic code reaches n = {field.order - 1}, "
            f"and one with --locators n = {field.order}"
        )
    if not 1 <= k < n:
        raise InputError(f"k = {k} does not suit n = {n}: use 1..{n - 1}")


def _check_period(field: Field, n: int, root_step: int) -> None:
    """Refuse a cyclic code whose locators would repeat."""
    if n == field.order:
        raise InputError(
            f"a cyclic code over {field} ends at n = {n - 1}; n = {n} needs --locators, 0 included"
        )
    period = field.element_order(field.base)
    if period < n:
        p = field.characteristic
        raise InputError(
            f"x has order {period} modulo polynomial {spell_poly(p, field.poly or 0)}, too small "
            f"for n = {n}: use n <= {period}, or the primitive "
            f"{spell_poly(p, Field(field.order).poly or 0)}"
        )

    def reach(step: int) -> int:
        return field.element_order(field.pow(field.base, step))

    if reach(root_step) < n:
        steps = (root_step + sign * d for d in range(1, field.order) for sign in (1, -1))
        nearest = next(step for step in steps if reach(step) >= n)
        raise InputError(
            f"root step {root_step} gives an element of order {reach(root_step)}, too small for "
            f"n = {n}: root step {nearest} works"
        )
