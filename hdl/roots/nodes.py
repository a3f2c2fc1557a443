"""The root finder's queue of nodes, and the roots that need no search."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import data, stream, wiring

from ...model.sizing.latency import READ
from ...model.sizing.roots import RootFinderConfig
from ..lib.arithmetic import MultiplierArray, linear_map, negated_inverses, split
from ..lib.memory import Ram
from ..lib.pipeline import Queue, below, delay, register
from ..lib.ports import Block, Platform, port_in, port_out


def _highest(bits: Value) -> Value:
    """The place of the highest bit that is set, or 0. It is a tree, which a long list needs."""
    if len(bits) == 1:
        return Const(0)
    half = 1 << (len(bits) - 1).bit_length() - 1
    return Mux(bits[half:].any(), _highest(bits[half:]) | half, _highest(bits[:half]))


class NodeQueue(Block):
    """Takes polynomials in, row by row, and offers them in the same order as `nodes`.

    A `row` is the coefficients of one power of x, and the lowest comes first. Dropping the first
    zero rows divides the polynomial by a power of x. The next row is the node's head, Q(0, y).

    If no root of the head has a multiplicity above d, no later division is by more than x^d. So
    with `left` coefficients of f to find after this node's, only d * left rows after the head
    matter. A polynomial's weighted degree is at least that, so it has them all. They are kept in a
    ring, where `read_row` follows `read_address` by two cycles.

    A node is offered `RootFinderConfig.head_latency` + 1 cycles after its head came, while its
    other rows are still coming. Its fields are:

    - `start`, the head's address, and `more_rows`, the number of rows after it;
    - `solved`, if the head has just one root, `root`, which a division gave;
    - `searched`, if its roots must be searched for. A constant head has neither flag.
    """

    def __init__(self, config: RootFinderConfig) -> None:
        self._config, bits = config, config.field.bits
        width, address = bits * (config.degree + 1), below(config.ring_rows)
        node = {"start": address, "more_rows": below(config.node_rows), "root": bits}
        self.valid = port_in(1)
        self.last = port_in(1)
        self.row = port_in(width)
        self.left = port_in(below(config.k))
        self.nodes = port_out(
            stream.Signature(data.StructLayout(node | {"solved": 1, "searched": 1}))
        )
        self.read_address = port_in(address)
        self.read_row = port_out(width)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, age = self._config, self._config.head_latency
        # A node that is being searched stays here while its children arrive.
        queue = Queue(self.nodes.payload.shape(), config.degree + 1)
        m.submodules.queue, node = queue, queue.i.payload
        wiring.connect(m, queue.o, wiring.flipped(self.nodes))

        # Cycle 1 finds the head, cycle 2 counts its rows, and cycle `age` stores it.
        terms = register(m, Cat(c != 0 for c in split(self.row, config.field.bits)), "terms")
        valid, last = register(m, self.valid, "valid", reset=True), register(m, self.last, "last")
        started = Signal()
        is_head = valid & ~started & (terms.any() | last)
        with m.If(valid):
            m.d.sync += started.eq((started | terms.any()) & ~last)

        multiplicity = Signal(below(config.degree + 1), reset_less=True)
        m.d.sync += multiplicity.eq(_highest(terms))
        above_linear, is_square = terms[2:].any(), 0
        if config.takes_square_roots:
            is_square = terms[2] & ~terms[1] & ~terms[3:].any()
            with m.If(terms[1] & ~terms[3:].any()):  # the derivative is a constant, and not 0
                m.d.sync += multiplicity.eq(1)
        left = delay(m, self.left, 2, "left")
        more_rows = sum(Mux(bit, left, 0).shift_left(i) for i, bit in enumerate(multiplicity))
        more_rows = Value.cast(more_rows)[: len(node.more_rows)]

        m.d.comb += [
            queue.i.valid.eq(delay(m, is_head, age - 1, "is_head", reset=True)),
            node.more_rows.eq(delay(m, more_rows, age - 2, "more_rows")),
            node.solved.eq(delay(m, (terms[1] & ~above_linear) | is_square, age - 1, "solved")),
            node.searched.eq(delay(m, above_linear & ~is_square, age - 1, "searched")),
            node.root.eq(self._root(m, terms)),
            node.start.eq(self._store(m, queue.i.valid, node.more_rows)),
        ]
        m.d.sync += Assert(~queue.i.valid | queue.i.ready, "Q has more roots than its degree")
        return m

    def _root(self, m: Module, terms: Value) -> Value:
        """The root of c1 y + c0, and in GF(2^m) of c2 y^2 + c0 too: the square root is linear."""
        config, field = self._config, self._config.field
        constant, divisor, *higher = split(self.row, field.bits)
        m.submodules.inverses = inverses = negated_inverses(field)
        m.submodules.divider = divider = MultiplierArray(field, 1)
        m.d.comb += [
            inverses.address.eq(divisor | higher[0] if config.takes_square_roots else divisor),
            divider.factor.eq(delay(m, constant, READ - divider.factor_lead, "constant")),
            divider.operand.eq(inverses.data),
        ]
        if not config.takes_square_roots:
            return divider.result
        square_root = linear_map(
            divider.result, lambda a: field.pow(a, field.order // 2), field.bits
        )
        is_linear = delay(m, terms[1], config.head_latency - 1, "is_linear")
        return Mux(is_linear, divider.result, square_root)

    def _store(self, m: Module, is_head: Value, more_rows: Value) -> Signal:
        """Write each head, and so many rows after it. Returns the address that is written next."""
        age = self._config.head_latency
        m.submodules.rows = rows = Ram(self._config.ring)
        valid = delay(m, self.valid, age, "storing", reset=True)
        last = delay(m, self.last, age, "storing_last")
        address = Signal.like(self.read_address)
        wanted, wants_more = Signal(len(more_rows), reset_less=True), Signal()
        write = is_head | (valid & wants_more)
        with m.If(write):
            more = Mux(is_head, more_rows != 0, wanted != 1)
            m.d.sync += [address.eq(address + 1), wants_more.eq(more)]
            m.d.sync += wanted.eq(Mux(is_head, more_rows, wanted - 1))
            m.d.sync += Assert(~(last & more), "Q has fewer rows than its weighted degree")
        m.d.comb += [
            *rows.write(write, address, delay(m, self.row, age, "row")),
            rows.read_address.eq(self.read_address),
            self.read_row.eq(rows.read_data),
        ]
        return address
