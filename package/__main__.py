"""`python -m rslist`."""

from runpy import run_module

run_module("rslist.cli", run_name="__main__")
