"""Files of words whose symbols are written value:reliability, or value/second:reliability."""

import io
from decimal import Decimal

import pytest

from rslist.cli.wordfiles.runs import Wanted
from rslist.cli.wordfiles.words import WordFile, word_text
from rslist.model import Field, InputError
from rslist.model.codes.soft_word import SoftWord

WORD = SoftWord([10, None, 12, None], [Decimal("2.5"), 0, 300, 0])


def read(text, form=None, what="word"):
    wanted = Wanted(Field(16), [4], what, form=form)
    return list(WordFile(io.BytesIO(text.encode()), "f", wanted))


@pytest.mark.parametrize(
    "text, form",
    [
        ("10:2.5 ? 12:300 ?", None),
        ("10:2.5 7:0 12:3e2 ?:4", None),
        ("0xa:2.50,None,12:+300.,1:0.0", None),
        ('["10:2.5", "?", "12:300", "?:0"]', None),
        ("a,b,c,d\n10:2.5,?,12:300,?", None),
        ("a:2.5 ?? c:300 e:0", "hex"),
        (word_text(WORD), None),
        ("10:2.5\n?\n12:300\n?", None),
        ("a:2.5\n??\nc:300\n??", "hex"),
        (",0,1,2,3\n0,10:2.5,?,12:300,?", None),
        ("w = {012:2.5, 0:0,\n 014:300, 0:0};", None),
        ('{"received": [10, null, 12, 3], "reliabilities": [2.5, 0, 3e2, 0]}', "hex"),
    ],
)
def test_the_same_word(text, form):
    assert read(text, form) == [WORD]


@pytest.mark.parametrize(
    "text, form",
    [
        ("10/11:2 ?/3:1 12/12:3 0/?:4", None),
        ("0xa/0xb:2,7/3:0,12:3,0:4", None),
        ("a/b:2 ?? c:3 0:4", "hex"),
        ("a/b:2\n??\nc:3\n0:4", "hex"),
        ("w = {012/013:2, 0:0, 014:3, 0:4};", None),
        (
            '{"received": [10,5,12,0], "reliabilities": [2,0,3,4], "seconds": [11,1,null,0]}',
            "hex",
        ),
    ],
)
def test_second_choices(text, form):
    assert read(text, form) == [SoftWord([10, None, 12, 0], [2, 0, 3, 4], [11, None, None, None])]


@pytest.mark.parametrize("times", ["[1]", "[0.5, 1, 1.5, 2]"])
def test_seconds_that_are_no_second_choices_are_passed_over(capsys, times):
    row = f'{{"received": [1,2,3,4], "reliabilities": [1,1,1,1], "seconds": {times}}}'
    assert read(row) == [SoftWord([1, 2, 3, 4], [1] * 4)]
    assert "and not seconds" in capsys.readouterr().err


def test_a_title_with_a_slash_is_no_soft_symbol():
    assert read("A/B:test\n1:1 2:1 3:1 4:1") == [SoftWord([1, 2, 3, 4], [1] * 4)]


def test_reliabilities_are_not_rounded():
    (word,) = read("1:1e-999 2:0.1 3:0.10000000000000000001 4:inf")
    assert word.ranking() == [3, 2, 1, 0] and None not in word


@pytest.mark.parametrize(
    "text, message",
    [
        ("1:1 2:-1 3:1 4:1", "line 1: the reliability of symbol 2 is negative"),
        ("1:1 2:1 3:nan 4:1", "reliability of symbol 3 is not a number: 'nan'"),
        ("1:1 2:1 3:1 4:high", "reliability of symbol 4 is not a number: 'high'"),
        ("1:1 2:1:1 3:1 4:1", "reliability of symbol 2 is not a number"),
        ("1:1 2 3:1 4:1", "symbol 2 has no reliability"),
        ("1:1 2:1 3: 4:1", "symbol 3 has no reliability"),
        ("1:1 2:1 16:1 4:1", "symbol 3: '16' is outside"),
        ("a:1 b:1 c:1 d:1\n1:1 2:1 3:1 4:1", "--format hex"),
        ("1:1 2/16:1 3:1 4:1", "symbol 2, its second choice: '16' is outside"),
        ("1:1 2/:1 3:1 4:1", "symbol 2: '2/' is not a symbol"),
        ("1:1 2/3/4:1 3:1 4:1", "symbol 2, its second choice"),
        ("1:1 2/3 3:1 4:1", "symbol 2 has no reliability"),
        ("1/2 2/3 3/4 4/5", "a second choice needs a reliability"),
        ("1:1 2:1 3:1", "3 symbols, where a word has 4"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_message_has_none():
    with pytest.raises(InputError, match="a message has no reliabilities"):
        read("1:1 2:1 3:1 4:1", what="message")


@pytest.mark.parametrize("flags", ["--engine model", "--engine amaranth", "--interleave 1"])
def test_a_hard_decoder_refuses_a_soft_word(rslist, flags):
    run = rslist(f"decode --field 5 --n 4 --k 2 {flags}", stdin="1:1 2:1 3:1 4:1")
    assert run.status == 2 and "hard-decision decoder" in run.err
