"""`rslist read`."""

import sys
from argparse import Namespace

from ...model.algebra.field import Field
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ..code_flags import DECODER_FLAGS, code_from, notice_unused
from ..console import counted, notice, print_json
from ..wordfiles.words import open_words, word_json, write_word


def read(args: Namespace) -> int:
    """Takes the flags of `decode`, so that the same line shows what that was given."""
    field, lengths = _shape(args)
    notice_unused(args, (*DECODER_FLAGS, "symbols"), "read, which decodes nothing")
    count = 0
    with open_words(args, field, lengths, to_end=True) as file:
        try:
            for count, word in enumerate(counted(file, shown=not sys.stdout.isatty()), 1):
                if args.json:
                    print_json(word_json(count - 1, word))
                else:
                    write_word(word, field, args.output_format)
        except InputError as error:
            if args.code is args.field is None and f"outside {field}" in str(error):
                raise InputError(f"{error}; for another field give --field or --code") from None
            raise
        finally:
            if file.forms:
                words = f"{count:,} word{'s' * (count != 1)}"
                words += f" as --soft-input {args.soft_input}" if args.soft_input else ""
                notice(f"took the file for {' and '.join(file.forms)}, and read {words}")
    if not file.forms:
        notice("there were no words to read")
    return 0


def _shape(args: Namespace) -> tuple[Field, int | range | None]:
    """The field and a word's lengths. With no code, they are bytes and the first word's."""
    if args.code is not None or args.k is not None:
        code = code_from(args)
        if args.variable_length:
            return code.field, Parameters(code, variable_length=True).word_lengths
        return code.field, code.n
    if args.variable_length or args.puncture or args.locators:
        raise InputError("these flags describe a code, which needs --code, or --field and --k")
    if args.n is not None and args.n < 1:
        raise InputError(f"--n {args.n} is too small: the least is 1")
    return Field(args.field or 256, args.poly), args.n
