"""Generalized Reed-Solomon codes, and cyclic ones as their special case."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from operator import xor

from ..algebra import poly
from ..algebra.field import Field
from ..errors import InputError
from ..inputs import choice, instance, integer, integers, position_set
from . import cyclic
from .checks import (
    check_basis,
    check_locators,
    check_period,
    check_size,
    checked_symbols,
    doubt_generator,
)
from .cyclic import ORDERS, PADDINGS, Roots
from .soft_word import SoftWord

#: A received word. None marks an erasure.
Word = Sequence[int | None]


@dataclass(frozen=True, repr=False)
class Code:
    """A Reed-Solomon code: the words (v'_j * f(alpha_j)) for all polynomials f of degree below k.

    alpha_j are the `locators` and v'_j the `multipliers`. Make one with `Code.cyclic`,
    `Code.generalized` or `standard_code`. Codes are immutable, and can be compared and hashed.

    >>> Code.generalized(Field(7), k=2, locators=[0, 1, 2, 3]).encode([1, 2])
    [1, 3, 5, 0]
    """

    #: The field of the symbols.
    field: Field
    #: The number of symbols in a message.
    k: int
    #: alpha_j: for each position, the distinct element at which f is evaluated.
    locators: tuple[int, ...]
    #: v'_j: for each position, the nonzero factor of that value.
    multipliers: tuple[int, ...]
    #: A cyclic code's conventions, as `Code.cyclic` took them: `first`, `step`, `order`,
    #: `generator` and `padding`, and the `punctured` positions. None for a generalized code.
    roots: Roots | None = None
    #: The symbol that is written for each x^i, if words use another basis of GF(2^m), as CCSDS's
    #: dual basis does. None if each symbol is its field element.
    basis: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        field = instance(self.field, Field, "the field")
        for name in "locator", "multiplier":
            vars(self)[f"{name}s"] = tuple(integers(getattr(self, f"{name}s"), name))
        vars(self)["k"] = integer(self.k, "k")
        check_size(field, self.n, self.k)
        check_locators(field, self.locators, self.multipliers)
        if self.roots is not None:
            instance(self.roots, Roots, "roots")
        if self.basis is not None:
            vars(self)["basis"] = basis = tuple(integers(self.basis, "basis symbol"))
            check_basis(field, basis)

    @classmethod
    def generalized(
        cls, field: Field, k: int, locators: Sequence[int], multipliers: Sequence[int] | None = None
    ) -> "Code":
        """Any generalized Reed-Solomon code. Its message is f's coefficients, constant first.

        Args:
            field: The field of the symbols.
            k: The number of symbols in a message.
            locators: A distinct element for each of the n positions.
            multipliers: A nonzero element for each position; all 1 by default.
        """
        locators = integers(locators, "locator")
        given = [1] * len(locators) if multipliers is None else integers(multipliers, "multiplier")
        return cls(field, k, tuple(locators), tuple(given))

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
        generator: int | None = None,
        padding: str = "front",
    ) -> "Code":
        """The systematic code whose generator has the roots a^(root_step * (first_root + i)).

        It is shortened where n < q-1.

        Args:
            field: The field of the symbols.
            n: The number of symbols in a codeword.
            k: The number of symbols in a message.
            first_root: Where the n-k consecutive roots begin, which libfec calls fcr.
            root_step: The power of `a` between one root and the next, which libfec calls prim.
            order: "high-first" begins with the highest coefficient, and so with the message;
                "low-first" ends with it.
            generator: `a`. By default it is x in GF(p^m), with a warning if x is not primitive,
                and the least primitive root in GF(p).
            padding: Where the zeros of a shortened code lie: "front", before the message, or
                "middle", between the message and the parity.
        """
        field, n, k = instance(field, Field, "the field"), integer(n, "n"), integer(k, "k")
        first_root, root_step = integer(first_root, "first_root"), integer(root_step, "root_step")
        order, padding = choice(order, ORDERS, "order"), choice(padding, PADDINGS, "padding")
        a = field.base if generator is None else integer(generator, "the generator")
        check_size(field, n, k)
        check_period(field, n, a, root_step)
        if generator is None and (doubt := doubt_generator(field)):
            warnings.warn(
                f"{doubt}: say generator={field.primitive} or generator={a}", stacklevel=2
            )
        roots = Roots(first_root, root_step, order, a, padding)
        return cls(field, k, *cyclic.locators_and_multipliers(field, n, k, roots), roots)

    @property
    def n(self) -> int:
        """The number of symbols in a codeword, not counting punctured ones."""
        return len(self.locators)

    @property
    def classical_radius(self) -> int:
        """The most errors that a classical decoder corrects: (n-k)/2, rounded down."""
        return (self.n - self.k) // 2

    def __repr__(self) -> str:
        return f"({self.n},{self.k}) over {self.field}"

    def shortened(self, n: int) -> "Code":
        """This cyclic code with shorter words. The message symbols left out are taken as 0.

        Args:
            n: The number of symbols in a word. The parity keeps its length.

        >>> Code.cyclic(Field(16), 15, 9).shortened(10) == Code.cyclic(Field(16), 10, 4)
        True
        """
        if self.roots is None:
            raise InputError("only a cyclic code can be shortened, not one with --locators")
        n = integer(n, "n")
        if None in self.message_places:
            raise InputError("a code whose message is punctured cannot be shortened")
        if not max(self.n - self.k, 1) < n <= self.n:
            raise InputError(
                f"a shortened word of this code has {max(self.n - self.k, 1) + 1} to {self.n} "
                f"symbols, not {n}"
            )
        return self if n == self.n else _shortened(self, n)

    def punctured(self, positions: Iterable[int]) -> "Code":
        """This code without some positions, which are never sent. Its messages stay the same.

        Args:
            positions: Counted from 0. At least k positions must remain.

        >>> code = Code.cyclic(Field(16), 7, 3)
        >>> code.encode([1, 2, 3]), code.punctured([5, 6]).encode([1, 2, 3])
        ([1, 2, 3, 2, 12, 7, 13], [1, 2, 3, 2, 12])
        """
        gone = position_set(positions)
        for place in sorted(gone):
            if not 0 <= place < self.n:
                raise InputError(f"there is no position {place} to puncture: use 0..{self.n - 1}")
        most = self.n - max(self.k, 2)
        if len(gone) > most:
            raise InputError(
                f"{len(gone)} punctured positions are too many: the ({self.n},{self.k}) code "
                f"can spare {most}. n counts them too"
            )
        kept, roots = [j for j in range(self.n) if j not in gone], self.roots
        if roots is not None:
            places = sorted([*roots.punctured, *(self.sent_places[j] for j in gone)])
            roots = replace(roots, punctured=tuple(places))
        locators, multipliers = (
            tuple(row[j] for j in kept) for row in (self.locators, self.multipliers)
        )
        return replace(self, locators=locators, multipliers=multipliers, roots=roots)

    @cached_property
    def whole(self) -> "Code":
        """This cyclic code with its punctured positions put back. Any other code gives itself."""
        if self.roots is None or not self.roots.punctured:
            return self
        return _resized(self, self.n + len(self.roots.punctured), self.k)

    @cached_property
    def sent_places(self) -> list[int]:
        """For each position, its index in a word of the `whole` code."""
        gone = set(self.roots.punctured if self.roots else ())
        return [j for j in range(self.n + len(gone)) if j not in gone]

    @cached_property
    def message_places(self) -> list[int | None]:
        """For each symbol of a message, the position where a codeword holds it.

        It is None for a symbol that is punctured, and for every symbol of a generalized code, which
        is not systematic.
        """
        if self.roots is None:
            return [None] * self.k
        first = 0 if self.roots.order == "high-first" else self.whole.n - self.k
        places = {place: j for j, place in enumerate(self.sent_places)}
        return [places.get(first + i) for i in range(self.k)]

    def encode(self, message: Sequence[int]) -> list[int]:
        """The codeword that carries these k symbols.

        Args:
            message: k symbols, with no erasure.
        """
        symbols = checked_symbols(self.field, message, self.k, "message")
        if None in symbols:
            raise InputError("a message cannot hold an erasure")
        values = [self.from_symbol(s) for s in symbols if s is not None]
        if self.roots is None:
            return self.evaluate(values)
        direction = -1 if self.roots.order == "high-first" else 1
        shifted = poly.multiply(self.field, self.message_shift, values[::direction])
        _, parity = poly.divide(self.field, shifted, self.generator_polynomial)
        codeword = [*map(self.field.neg, parity), *values[::direction]][::direction]
        return [self.to_symbol(codeword[j]) for j in self.sent_places]

    def message(self, codeword: Sequence[int]) -> list[int]:
        """The message that a codeword carries.

        Args:
            codeword: n symbols. It is not checked to be a codeword.
        """
        symbols = checked_symbols(self.field, codeword, self.n, "codeword")
        if None not in self.message_places:
            return [symbols[j] for j in self.message_places]  # pyright: ignore
        if None in symbols[: self.k]:
            raise InputError("an erasure hides this codeword's message: decode the word first")
        f = poly.interpolate(self.field, self.locators[: self.k], self.points(symbols)[: self.k])
        if self.roots is None:
            return [self.to_symbol(value) for value in f]
        return self.whole.message(self.whole.evaluate(f))

    def evaluate(self, f: poly.Poly) -> list[int]:
        """The word (v'_j * f(alpha_j)) of a polynomial: a codeword, if its degree is below k.

        Args:
            f: Its coefficients, the constant first.
        """
        f = integers(f, "coefficient")
        if not all(0 <= coefficient < self.field.order for coefficient in f):
            raise InputError(f"the polynomial has a coefficient outside {self.field}")
        values = self.field.products(poly.evaluate(self.field, f, self.locators), self.multipliers)
        return [self.to_symbol(value) for value in values]

    def points(self, word: Word) -> list[int]:
        """y_j = r_j / v'_j for a received word r: the values that f would have if r were right.

        Args:
            word: n symbols. An erasure, None, gives 0.
        """
        values = (self.from_symbol(symbol or 0) for symbol in word)
        return list(map(self.field.div, values, self.multipliers))

    def check_word(self, word: Word) -> list[int | None]:
        """The word as a list of Python's integers, or an InputError that says what is wrong.

        Args:
            word: n symbols, with None for an erasure.
        """
        if isinstance(word, SoftWord):
            raise InputError(
                "a word has reliabilities, but this is a hard-decision decoder: "
                "choose a soft one with --soft, --profile or --chase"
            )
        return checked_symbols(self.field, word, self.n, "word")

    def to_symbol(self, value: int) -> int:
        """The symbol that is written for a field element. They differ only with a `basis`.

        Args:
            value: A field element.
        """
        if self.basis is None:
            return value
        return reduce(xor, (image for i, image in enumerate(self.basis) if value >> i & 1), 0)

    def from_symbol(self, symbol: int) -> int:
        """The field element that a symbol stands for. They differ only with a `basis`.

        Args:
            symbol: A symbol as it is written in a word.
        """
        return symbol if self.basis is None else self._elements[symbol]

    @cached_property
    def _elements(self) -> dict[int, int]:
        return {self.to_symbol(value): value for value in range(self.field.order)}

    @cached_property
    def generator_polynomial(self) -> list[int]:
        """The coefficients of a cyclic code's generator polynomial, the constant first."""
        assert self.roots is not None
        return cyclic.generator_polynomial(self.field, self.roots, self.whole.n - self.k)

    @cached_property
    def message_shift(self) -> list[int]:
        """The polynomial by which a cyclic code's encoder multiplies a message, constant first.

        It is the power of z that moves the message to its place in the full-length word, reduced
        modulo the generator where the padding is in the middle. The parity is minus the product's
        remainder.
        """
        assert self.roots is not None
        return cyclic.message_shift(self.field, self.roots, self.generator_polynomial, self.k)


@lru_cache(maxsize=1024)
def _shortened(code: Code, n: int) -> Code:
    """The code shortened to n symbols. The parity keeps its length and its punctured symbols."""
    assert code.roots is not None
    cut, gone = code.n - n, code.roots.punctured
    shift = cut if code.roots.order == "high-first" else 0
    return _resized(code, n + len(gone), code.k - cut).punctured(place - shift for place in gone)


def _resized(code: Code, n: int, k: int) -> Code:
    """The cyclic code of the same conventions, with nothing punctured."""
    roots = code.roots
    assert roots is not None
    resized = Code.cyclic(
        code.field,
        n,
        k,
        first_root=roots.first,
        root_step=roots.step,
        order=roots.order,
        generator=roots.generator,
        padding=roots.padding,
    )
    return replace(resized, basis=code.basis)


def distance(word: Word, codeword: Sequence[int]) -> int:
    """The number of positions where they differ, not counting erasures."""
    return sum(r is not None and r != c for r, c in zip(word, codeword))
