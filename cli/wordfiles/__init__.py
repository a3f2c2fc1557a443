"""Reading and writing files of words.

The readers keep one rule, since a word of a cyclic code that has slipped by a symbol still
decodes, to the wrong message. Every piece of data in a file becomes a symbol, or is skipped for a
reason that the file or a flag gives, or is an error before any word that it could have shifted.

A file passes through these stages, which `words` puts together:

    source, lines   its bytes, and if it is text its lines
    text, forms     a reader for each form turns those into runs of tokens
    reshape         --columns and --transpose
    gather          cuts the runs into rows, each a word or a frame; `symbols` reads each token
    captures        --marker and --randomizer

With --soft-input the last two stages, and the readers of binary forms, are those of `soft_input`.
`flags` turns the command line into what all stages are told.
"""
