"""The root finder: the recursion of `model.decoding.roots`, taken breadth first."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring

from ...model.sizing.latency import READ
from ...model.sizing.roots import RootFinderConfig
from ..lib.arithmetic import split
from ..lib.pipeline import below, delay, delays, register, wire, wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held
from ..links import QLink, candidates_link
from .nodes import NodeQueue
from .search import ElementSearch
from .taylor import TaylorShift
from .tree import RootTree


class FinderPorts(Block):
    """The ports of one root finder, and of several that act as one."""

    def __init__(self, config: RootFinderConfig, descriptor: data.StructLayout) -> None:
        self._config, self._descriptor = config, descriptor
        self.q = port_in(QLink(config.field.bits, config.degree, descriptor))
        self.candidates = port_out(candidates_link(config.field.bits, descriptor))
        self.busy = port_out(1)
        super().__init__()


class RootFinder(FinderPorts):
    """From Q to its candidates f, each as k coefficients, and then an end mark.

    Nodes go round a loop. Each root of the oldest node's head is a coefficient of some f, and goes
    into the tree. The node's rows then pass through the Taylor shift, which substitutes
    y -> x y + root, and join the queue again as a new node.

    The loop takes `RootFinderConfig.loop_cycles` from one root to the next. It is not idle
    meanwhile: the node's later rows follow its head, and the other branches' nodes follow those.
    """

    def __init__(self, config: RootFinderConfig, descriptor: data.StructLayout) -> None:
        self._queue, self._search = NodeQueue(config), ElementSearch(config)
        self._taylor = TaylorShift(config.field, config.degree, folded=config.folded)
        self._tree = RootTree(config, descriptor)
        super().__init__(config, descriptor)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, q = self._config, self.q
        m.submodules.queue = queue = self._queue
        m.submodules.search = search = self._search
        m.submodules.taylor = self._taylor
        m.submodules.tree = tree = self._tree
        wiring.connect(m, tree.candidates, wiring.flipped(self.candidates))

        finished = Signal()
        # Q's head may be searched at once, but a substitution waits until all its rows are stored.
        loaded = delay(m, q.valid & q.last, config.head_latency - 1, "loaded", reset=True)
        with m.FSM() as fsm:
            with m.State("idle"):
                with m.If(q.valid):
                    m.next = "load"
            with m.State("load"), m.If(loaded):
                m.next = "solve"
            with m.State("solve"), m.If(finished & tree.words.ready):
                m.next = "idle"
        m.d.comb += [
            q.ready.eq(fsm.ongoing("idle")),
            self.busy.eq(~q.ready),
            tree.words.payload.descriptor.eq(held(m, q.descriptor, q.ready, "descriptor")),
            tree.words.valid.eq(finished & fsm.ongoing("solve")),
        ]

        free = Signal()  # whether a substitution or a search can begin on the next cycle
        node, found = queue.nodes.payload, search.roots.payload
        may_take = wire(m, free & fsm.ongoing("solve"), "may_take")
        direct, answered = may_take & queue.nodes.valid, may_take & search.roots.valid
        take = wire(m, (direct & node.solved) | (answered & ~found.end), "take")
        root = wire(m, Mux(search.roots.valid, found.root, node.root), "root")
        m.d.comb += [
            search.wanted.eq(free & queue.nodes.valid & node.searched),
            search.roots.ready.eq(may_take),
            queue.nodes.ready.eq((direct & ~node.searched) | (answered & found.end)),
        ]
        left, no_nodes = self._record(m, take, root, restart=q.ready)
        drained = self._substitute(m, take & (left != 0), root, left - 1, free)
        # A node with no root is dropped as soon as its head is seen, with rows still to come.
        m.d.comb += finished.eq(no_nodes & drained)
        return m

    def _record(
        self, m: Module, take: Value, root: Value, *, restart: Value
    ) -> tuple[Signal, Value]:
        """Put each root that is taken into the tree.

        Returns the number of coefficients left after it, and whether all nodes have had their turn.
        The nodes at one depth come in the order of the roots that made them, and are as many.
        """
        config, tree = self._config, self._tree
        left = Signal(below(config.k), reset_less=True)
        parent = Signal(below(config.degree), reset_less=True)
        nodes, roots = (
            Signal(below(config.degree + 1), name=name, reset_less=True)
            for name in ("nodes", "roots")
        )
        past_leaves = Signal(reset_less=True)
        counted = Mux(take, roots + 1, roots)  # `take` comes too late for a carry chain
        m.d.sync += roots.eq(counted)
        with m.If(self._queue.nodes.ready):
            m.d.sync += parent.eq(parent + 1)
            with m.If(parent + 1 == nodes):
                m.d.sync += [nodes.eq(counted), roots.eq(0), parent.eq(0)]
                m.d.sync += [left.eq(left - 1), past_leaves.eq(left == 0)]
        with m.If(restart):
            m.d.sync += [nodes.eq(1), roots.eq(0), parent.eq(0)]
            m.d.sync += [left.eq(config.k - 1), past_leaves.eq(0)]

        entry = Cat(root, parent, roots[: len(parent)], left)
        m.d.sync += tree.roots.valid.eq(take)
        m.d.comb += tree.roots.payload.eq(register(m, entry, "entry"))
        m.d.comb += tree.words.payload.leaves.eq(nodes)
        return left, past_leaves | (nodes == 0)

    def _substitute(self, m: Module, start: Value, root: Value, left: Value, free: Signal) -> Value:
        """At `start`, make the oldest node's child for this root.

        While it is `free`, the address rests on the oldest node's head, for the search. Returns
        whether every row has left the Taylor shift.
        """
        config, queue, search, taylor = self._config, self._queue, self._search, self._taylor
        node, q = queue.nodes.payload, self.q
        strobe = Const(1)  # high on the cycles on which the Taylor shift can be loaded
        if config.folded:
            phase = Signal(below(config.interval))
            m.d.sync += phase.eq(wrapped(phase, config.interval))
            strobe = register(m, phase == 0, "strobe")

        reading, last = Signal(), Signal(reset_less=True)
        address = Signal.like(node.start, name="address", reset_less=True)
        more_rows = Signal.like(node.more_rows, name="more_rows", reset_less=True)
        shift = Signal.like(root, name="shift", reset_less=True)
        child_left = Signal.like(queue.left, name="child_left", reset_less=True)
        m.d.comb += free.eq(~reading | (last & strobe))
        with m.If(free):
            m.d.sync += [reading.eq(start), shift.eq(root), child_left.eq(left)]
            m.d.sync += [address.eq(node.start), more_rows.eq(node.more_rows), last.eq(0)]
        with m.Elif(strobe):
            m.d.sync += [address.eq(address + 1), more_rows.eq(more_rows - 1)]
            m.d.sync += last.eq(more_rows == 1)

        read, shifts = reading & strobe, Mux(reading, shift, search.element)
        m.d.comb += [
            queue.read_address.eq(address),
            taylor.load.eq(delay(m, read | search.load, READ + 1, "load", reset=True)),
            taylor.polynomial.eq(register(m, queue.read_row, "operand")),
            taylor.shift.eq(delay(m, shifts, READ + 1 - taylor.shift_lead, "shifts")),
            search.strobe.eq(strobe),
            search.shifted.eq(taylor.shifted),
        ]

        age = config.shift_latency
        *under_way, shifted = delays(m, read, age, "read", reset=True)
        skewed = self._skew(m, shifted if config.folded else Const(1), delay(m, free, age, "freed"))
        last, child_left = delay(m, last, age, "last"), delay(m, child_left, age, "child_left")
        m.d.comb += [
            queue.valid.eq(register(m, shifted | q.valid, "row_valid", reset=True)),
            queue.last.eq(register(m, Mux(shifted, last, q.last), "row_last")),
            queue.row.eq(register(m, Mux(shifted, skewed, q.row), "row")),
            queue.left.eq(register(m, Mux(shifted, child_left, config.k - 1), "row_left")),
        ]
        return register(m, ~Cat(reading, under_way).any(), "drained")

    def _skew(self, m: Module, step: Value, clear: Value) -> Value:
        """y -> x y delays the coefficient of y^t by t rows. Before the first row it is zero."""
        bits = self._config.field.bits
        skewed = split(self._taylor.shifted, bits)
        for t in range(1, len(skewed)):
            line = Signal(t * bits, name=f"skew_y{t}", reset_less=True)
            with m.If(step):
                m.d.sync += line.eq(Cat(skewed[t], line))
            with m.If(clear):
                m.d.sync += line.eq(0)
            skewed[t] = line[-bits:]
        return Cat(skewed)
