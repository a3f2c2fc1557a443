"""The encoder's configuration and its timing."""

from dataclasses import dataclass

from ...codes.code import Code
from ...decoding.parameters import Parameters
from ...errors import InputError
from ..limits import check_hardware
from .core import REPLAY_LATENCY, Packets


@dataclass(frozen=True)
class EncoderConfig:
    """It sends a symbol in every cycle, for any code."""

    code: Code
    messages: Packets
    codewords: Packets

    def __str__(self) -> str:
        depth, varies = self.messages.depth, len(self.messages.lengths) > 1
        return (
            f"{self.code}" + f", {depth} interleaved" * (depth > 1) + ", variable length" * varies
        )

    @property
    def reverses_message(self) -> bool:
        """Whether a message is kept and read backwards, so that its highest symbol comes first."""
        return self.code.roots is None or self.reverses_codeword

    @property
    def reverses_codeword(self) -> bool:
        return self.code.roots is not None and self.code.roots.order == "low-first"

    @property
    def delay(self) -> int:
        """Cycles from a lone message's first beat going in to its codeword's first coming out."""
        cycles = 2 + (self.messages.beats + 1) * (self.code.roots is None)
        cycles += (self.messages.beats + REPLAY_LATENCY - 1) * self.reverses_message
        return cycles + (self.codewords.beats + REPLAY_LATENCY - 1) * self.reverses_codeword


def encoder_config(source: Code | Parameters) -> EncoderConfig:
    """For a code, or for the packets that a decoder takes."""
    params = source if isinstance(source, Parameters) else Parameters(source, interleave=1)
    code, depth, lengths = params.code, params.depth, params.word_lengths
    check_hardware(Parameters(code, interleave=depth))
    if code.k == code.n or (code.roots and (code.roots.punctured or code.roots.padding != "front")):
        raise InputError("the encoder takes neither --puncture, --padding middle nor k = n")
    messages = range(lengths[0] - code.n + code.k, code.k + 1)
    return EncoderConfig(code, Packets(depth, messages), Packets(depth, lengths))
