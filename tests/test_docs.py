"""The examples in the docs and the docstrings run, and print what they show."""

import doctest
import importlib
import pkgutil
import re
import shlex

import pytest

import rslist.model
from rslist.cli.arguments import parser
from support import ROOT, needs_compiler

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def test_docstrings():
    modules = pkgutil.walk_packages(rslist.model.__path__, "rslist.model.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@needs_compiler
def test_the_python_examples():
    text = "\n".join(block for page in PAGES for block in blocks(page, "pycon"))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, "python", None, 0)
    )
    assert result.attempted > 10 and not result.failed


@needs_compiler
@each_page
def test_console_examples(rslist, page, monkeypatch):
    monkeypatch.chdir(ROOT)
    for example in "".join(blocks(page, "console")).split("$ ")[1:]:
        line, shown = example.split("\n", 1)
        printed = ""
        for stage in line.split(" | "):
            printed = rslist(stage.removeprefix("rslist "), stdin=printed).out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@each_page
def test_other_commands_parse_and_links_lead_somewhere(page):
    for line in re.findall(r"^rslist (.*)", "".join(blocks(page, "sh")), re.M):
        assert parser().parse_args(shlex.split(line, comments=True)).handler
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target
