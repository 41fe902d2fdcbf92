"""The cut of a graph whose weights move."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _child, _inputs
from ._child import Array
from ._graph import Matrix, Node

if TYPE_CHECKING:
    import networkx

MAX_SAMPLED = 100_000_000  # instants times edges


@dataclass(frozen=True)
class Switch:
    t: float
    parts: dict[Node, set[Node]]
    """The nodes of each part from then on, by its terminal."""


@dataclass(frozen=True, eq=False)
class Tracking:
    """The course of a run. Its arrays have a row for each instant, and those of two axes a column for each edge."""

    switches: list[Switch]
    """The first is the partition at time 0."""
    exhausted_at: float | None
    """When the control reached 0, if it did."""
    t: NDArray[np.float64] = field(repr=False)
    cut: NDArray[np.float64] = field(repr=False)
    energy: NDArray[np.float64] = field(repr=False)
    weights: NDArray[np.float64] = field(repr=False)
    controls: NDArray[np.float64] = field(repr=False)
    edges: list[tuple[Node, Node]] = field(repr=False)


def track(
    graph: "networkx.Graph[Any] | Iterable[tuple[Node, Node, float]]",
    terminals: Iterable[Node],
    duration: float,
    drift: "ArrayLike | Matrix | None" = None,
    gain: "ArrayLike | Matrix | None" = None,
    *,
    control: ArrayLike | None = None,
    mu: float = 1,
    c0: float = 1,
    plain: bool = False,
    instants: int = 100,
) -> Tracking:
    """Follows the cut of the squared weights while they move by ẇ = drift·w + gain·u, and steers u by the paper's law.

    Args:
        graph: A networkx graph, or a list of (from, to, weight). Vectors and matrices go by the order of its edges.
        terminals: One node for each part.
        duration: The run goes from 0 to this time.
        drift: A number, one for each edge, or a square matrix, dense or sparse, that couples the edges. By default
            each edge's attribute of that name, or 0.
        gain: The same, for the control.
        control: u at time 0: a number or one for each edge. By default it starts where it slows the cut's growth most.
        mu: The price of control in the energy, cut + mu·‖U‖².
        c0: The rate at which the control fades even when nothing is asked of it.
        plain: Cuts the weights themselves, which must then stay above 0.
        instants: The number of samples after the one at time 0.
    """
    network: Any = graph if hasattr(graph, "is_multigraph") else None
    edges = list(network.edges(data=True)) if network is not None else [(a, b, {"weight": w}) for a, b, w in graph]
    nodes = list(network if network is not None else dict.fromkeys(node for edge in edges for node in edge[:2]))
    index, names = {node: i for i, node in enumerate(nodes)}, list(terminals)
    if missing := [name for name in names if name not in index]:
        raise ValueError(f"the terminal {missing[0]!r} is not among the graph's {len(nodes)} nodes")

    def attribute(name: str, default: float) -> list[float]:
        return [data.get(name, default) for _, _, data in edges]

    arrays = {"ends": np.array([(index[a], index[b]) for a, b, _ in edges], "<i4")}
    arrays |= _coefficients("weights", attribute("weight", 1), len(edges), couples=False)
    for name, given in ("drift", drift), ("gain", gain):
        arrays |= _coefficients(name, attribute(name, 0) if given is None else given, len(edges), couples=True)
    if control is not None:
        arrays |= _coefficients("control", control, len(edges), couples=False)
    args: dict[str, object] = {"nodes": len(nodes), "sets": [[index[name]] for name in names], "plain": bool(plain)}
    args["directed"] = network is not None and network.is_directed()
    args["instants"] = int(_inputs.between(_inputs.whole(instants, "instants"), "instants", 1, MAX_SAMPLED // max(len(edges), 1)))
    for name, value in ("duration", duration), ("mu", mu), ("c0", c0):
        args[name] = _inputs.between(value, name, 1e-300, 1e300)
    reply = _child.call("track", args, arrays)

    switches = [Switch(float(switch["T"]), {name: set() for name in names}) for switch in reply.result["Switches"]]
    for switch, given in zip(switches, reply.result["Switches"], strict=True):
        for node, part in zip(nodes, given["Part"], strict=True):
            switch.parts[names[part]].add(node)
    exhausted_at = float(reply.result["ExhaustedAt"]) if reply.result["Exhausted"] else None
    t, cut, energy = reply.arrays["samples"].T
    return Tracking(
        switches, exhausted_at, t, cut, energy, reply.arrays["weights"], reply.arrays["controls"], [e[:2] for e in edges]
    )


def _coefficients(name: str, given: "ArrayLike | Matrix", edges: int, *, couples: bool) -> dict[str, Array]:
    """Returns a diagonal, or a matrix's entries and where they are."""
    sparse: Matrix = given.tocoo() if hasattr(given, "tocoo") else None
    values = _inputs.numeric(given if sparse is None else sparse.data, name).astype("<f8")
    shape = values.shape if sparse is None else sparse.shape
    if not np.isfinite(values).all():
        raise ValueError(f"{name} must be finite")
    if sparse is None and shape in ((), (edges,)):
        return {name: np.broadcast_to(values, edges)}
    if not couples or shape != (edges, edges):
        raise ValueError(f"{name} has the shape {shape}, but the graph has {edges} edges")
    at = np.nonzero(values) if sparse is None else (sparse.row, sparse.col)
    return {name: values[at] if sparse is None else values, f"{name} at": np.column_stack(at).astype("<i4")}
