"""The FIA engine that scans along anti-diagonals, with one stored polynomial.

Its parts all watch one stream of sweeps. A sweep's "age" is the cycles since its issue, and
`model.sizing.diagonals.timing` names the ages at which things happen.
"""
