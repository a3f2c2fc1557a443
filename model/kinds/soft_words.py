"""What the decoders of soft words ask of a word."""

from ..codes.code import Code, Word
from ..codes.soft_word import SoftWord
from ..errors import InputError


def checked_soft_word(code: Code, word: Word, flags: str) -> SoftWord:
    """The word with Python's integers, or an InputError. `flags` are what chose the decoder."""
    symbols = code.check_word(list(word))
    if not isinstance(word, SoftWord):
        if any(symbol is not None for symbol in symbols):
            raise InputError(
                "a word has no reliabilities, but this is a soft-decision decoder: write each "
                "symbol as value:reliability, say what the file holds with --soft-input, or "
                f"leave out {flags}"
            )
        return SoftWord(symbols, [0] * len(symbols))
    try:
        return SoftWord(symbols, word.reliabilities, code.check_word(word.seconds))
    except InputError as error:
        raise InputError(f"among the second choices, {error}") from None
