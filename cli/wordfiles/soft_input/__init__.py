"""--soft-input: files that hold a demodulator's numbers, several for each symbol.

    text, binary    turn a file into `Piece`s of numbers
    markers         with --marker, finds the packets in them
    rows            makes a soft word, or a frame, of each piece that is one

This folder loads numpy, which is slow, so it is imported only when it is needed.
"""
