"""The sizes of a whole decoder."""

import re

import pytest

from rslist.model import Parameters, standard_code
from rslist.model.decoding.references import reference_configurations
from rslist.model.sizing.design import design_of
from support import ROOT


@pytest.mark.parametrize("name", reference_configurations())
def test_no_stage_is_much_slower_than_the_engine(name):
    design = design_of(reference_configurations()[name])
    assert design.fia.work <= design.pace.full <= design.cycles_per_word < 1.1 * design.pace.full


def test_sizes_depend_on_no_test_word():
    sources = "".join(file.read_text() for file in (ROOT / "model" / "sizing").rglob("*.py"))
    modules = r"\b(assortment|channels|random|sample_words)\b"
    assert not re.search(rf"^ *(from|import) .*{modules}", sources, re.MULTILINE)


@pytest.mark.parametrize(
    "decoder, counts", [({"radius": 33}, (3, 4, 5)), ({"soft": True}, (8, 9, 14))]
)
def test_the_widest_stores_leave_the_ram_blocks_as_cores_are_added(decoder, counts):
    def in_luts(cores):
        params = Parameters(standard_code("jt65"), cores=cores, **decoder)
        return {memory.name for memory in design_of(params).memories if memory.in_luts}

    assert [*map(in_luts, counts)] == [set(), {"syndrome window"}, {"syndrome window", "A store"}]
