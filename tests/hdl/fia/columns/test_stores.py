"""The column engine's memories, each alone."""

from benches import pack, respond, vectors
from rslist.hdl.fia.columns.stores import AdStore
from rslist.model.sizing.architecture import architecture
from support import SMALL


def test_a_store_keeps_each_column_and_reads_zero_beyond_it():
    config = architecture(SMALL).fia
    layout, field, store = config.layout, config.field, AdStore(config)
    places = [(c, chunk) for c in range(len(layout.columns)) for chunk in range(layout.chunks)]
    values = vectors(field, layout.lanes, len(places), 1)
    stimulus = [
        [(store.write_enable, 1), (store.write_column, c), (store.write_chunk, chunk)]
        for c, chunk in places
    ] + [[(store.write_enable, 0), (store.read_enable, 1)]]
    for cycle, value in zip(stimulus[1:], values):
        cycle.append((store.write_data, pack(field, value)))
    start = len(stimulus) + config.store_latency
    stimulus += [[(store.read_column, c), (store.read_chunk, chunk)] for c, chunk in places]
    for (column, chunk), value, seen in zip(
        places, values, respond(store, stimulus, store.read_data)[start:]
    ):
        exists = [
            chunk < len(group.segments) and group.segments[chunk].first_column <= column
            for group in layout.groups
            for _ in range(group.width)
        ]
        assert seen == pack(field, [symbol * kept for symbol, kept in zip(value, exists)])
