"""Reading and writing files of words.

A reader in `forms` turns its form into runs of tokens. `gather` cuts the runs into words, and
`symbols` reads each token. `words` opens a file and puts these together.
"""
