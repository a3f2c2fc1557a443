"""What a bitstream says of itself in reply to a hello: enough to rebuild its `Parameters`."""

import hashlib
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from math import ceil
from typing import Any

from ...model.algebra.field import Field
from ...model.codes.catalogue import STANDARDS, standard_code
from ...model.codes.code import Code
from ...model.codes.cyclic import ORDERS, PADDINGS
from ...model.decoding.parameters import SCANS, Parameters
from ...model.errors import InputError
from ...model.sizing.design import design_of

#: Each fact's value where a hello leaves it out. A fact's key on the wire is its place here, so
#: new ones go at the end.
FACTS: dict[str, int | tuple[int, ...]] = {
    "buffer": 0,
    "held": 1,
    "milliseconds": 0,
    "field": 0,
    "poly": 0,
    "n": 0,
    "k": 0,
    "first_root": 1,
    "root_step": 1,
    "low_first": 0,
    "generator": 0,
    "middle_padding": 0,
    "punctured": (),
    "locators": (),
    "multipliers": (),
    "basis": (),
    "fingerprint": (),
    "radius": 0,
    "multiplicity": 1,
    "profile": (),
    "trials": 1,
    "interleave": 0,
    "variable_length": 0,
    "columns": 0,
    "lanes": 0,
    "cores": 1,
    "symbols": 0,
    "no_erasures": 0,
    "chase": 0,
    "confirm": (),
}
#: The facts of a decoder that change its results, or its packets.
DECISIVE = (
    *("radius", "multiplicity", "profile", "trials", "chase", "confirm"),
    *("interleave", "variable_length", "no_erasures"),
)


@dataclass(frozen=True)
class Identity:
    """The FACTS that a bitstream tells. docs/boards.md lists their meanings.

    Three are for flow control. The decoder takes in the oldest `held` unanswered requests at once,
    and `buffer` bytes of later ones can wait. A packet takes it `milliseconds` at most.
    """

    facts: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.facts.get(name, FACTS[name])

    @classmethod
    def of(cls, params: Parameters, clock_hz: int, buffer_bytes: int) -> "Identity":
        """A code that takes more than `buffer_bytes` to describe has only its fingerprint."""
        design = design_of(params)
        facts = decoder_facts(params) | {
            "buffer": buffer_bytes,
            "held": params.cores * design.packets_taken_at_once,
            "milliseconds": ceil(1000 * design.worst_latency / clock_hz),
        }
        code = params.code
        facts |= {"field": code.field.order, "n": code.n, "k": code.k}
        described = cls(facts | _code_facts(code))
        with suppress(InputError):
            if len(bytes(described)) <= buffer_bytes and described.has_code(code):
                return described
        return cls(facts | {"fingerprint": fingerprint(code)})

    def __bytes__(self) -> bytes:
        numbers = []
        for key, (name, default) in enumerate(FACTS.items()):
            if (value := self[name]) != default:
                numbers += [key, len(value), *value] if default == () else [key, value]
        return b"".join(map(_leb128, numbers))

    @classmethod
    def from_bytes(cls, payload: bytes) -> "Identity":
        """ValueError if it ends early, or has a fact that a later release added."""
        numbers, names, facts = _numbers(payload), list(FACTS), {}
        try:
            for key in numbers:
                name, value = names[key], next(numbers)
                is_list = FACTS[name] == ()
                facts[name] = tuple([next(numbers) for _ in range(value)]) if is_list else value
        except (IndexError, StopIteration):
            raise ValueError("the description cannot be read") from None
        return cls(facts)

    def code(self) -> Code | None:
        """None where there is only a fingerprint, and it is of no well-known code."""
        n, k = self["n"], self["k"]
        if self["fingerprint"]:
            return next((c for c in _usual_codes(self["field"], n, k) if self.has_code(c)), None)
        field = Field(self["field"], self["poly"] or None)
        if self["locators"]:
            code = Code.generalized(field, k, self["locators"], self["multipliers"] or None)
        else:
            code = Code.cyclic(
                field,
                n + len(self["punctured"]),
                k,
                first_root=self["first_root"],
                root_step=self["root_step"],
                order=ORDERS[self["low_first"]],
                generator=self["generator"] or field.base,
                padding=PADDINGS[self["middle_padding"]],
            ).punctured(self["punctured"])
        return replace(code, basis=self["basis"] or None)

    def has_code(self, code: Code) -> bool:
        """Whether the board's codewords are this code's, however the two were described."""
        own = None if self["fingerprint"] else self.code()
        return fingerprint(code) == (fingerprint(own) if own else self["fingerprint"])

    def parameters(self, code: Code) -> Parameters:
        """The board's decoder, given its code."""
        reach = ("profile", "trials") if self["profile"] else ("radius", "multiplicity")
        return Parameters(
            code,
            lanes=self["lanes"] or None,
            cores=self["cores"],
            scan=SCANS[self["columns"]],
            interleave=self["interleave"] or None,
            variable_length=bool(self["variable_length"]),
            symbols=self["symbols"] or None,
            chase=self["chase"] or None,
            confirm=float("{}e-{}".format(*self["confirm"])) if self["confirm"] else None,
            no_erasures=bool(self["no_erasures"]),
            **{name: self[name] for name in reach},
        )


def decoder_facts(params: Parameters) -> dict[str, Any]:
    """The FACTS that tell the decoder, apart from its code."""
    hardware = {"columns": SCANS.index(params.scan), "lanes": params.lanes or 0}
    confirm = {"confirm": _decimal(params.confirm)} if params.confirm else {}
    return params.kind.arguments | hardware | {"cores": params.cores} | confirm


def _decimal(chance: float) -> tuple[int, int]:
    """The digits of a number below 1, and its decimal places: (25, 3) for 0.025."""
    _, digits, exponent = Decimal(repr(chance)).as_tuple()
    return int("".join(map(str, digits))), -int(exponent)


def fingerprint(code: Code) -> tuple[int, ...]:
    """Eight bytes that differ between codes of the same size with other conventions."""
    field = code.field
    scaled = [field.div(v, code.multipliers[0]) for v in code.multipliers]
    numbers = [field.order, field.poly or 0, code.k, *code.locators, *scaled, *(code.basis or ())]
    return tuple(hashlib.sha256(struct.pack(f"<{len(numbers)}I", *numbers)).digest()[:8])


def _code_facts(code: Code) -> dict[str, Any]:
    facts = {"poly": code.field.poly or 0, "basis": code.basis or ()}
    if code.roots is None:
        plain = set(code.multipliers) == {1}
        return facts | {"locators": code.locators, "multipliers": () if plain else code.multipliers}
    roots, period = code.roots, code.field.order - 1
    return facts | {
        "first_root": roots.first % period,
        "root_step": roots.step % period,
        "low_first": ORDERS.index(roots.order),
        "generator": 0 if roots.generator == code.field.base else roots.generator,
        "middle_padding": PADDINGS.index(roots.padding),
        "punctured": roots.punctured,
    }


def _usual_codes(order: int, n: int, k: int) -> Iterator[Code]:
    for name, standard in STANDARDS.items():
        if standard.field == order:
            with suppress(InputError):
                yield standard_code(name, n, k)
    with suppress(InputError):
        yield Code.cyclic(Field(order), n, k)


def _leb128(number: int) -> bytes:
    """Seven bits a byte, the lowest first, with the top bit set in all but the last."""
    rest, low = divmod(number, 128)
    return bytes([low + 128]) + _leb128(rest) if rest else bytes([low])


def _numbers(payload: bytes) -> Iterator[int]:
    number = shift = 0
    for byte in payload:
        number, shift = number | byte % 128 << shift, shift + 7
        if byte < 128:
            yield number
            number = shift = 0
