"""Multiway cuts of networkx graphs and of matrices."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _child, _inputs

if TYPE_CHECKING:
    import networkx

Node = Hashable
Seeds = Node | Iterable[Node]
Matrix: TypeAlias = Any  # SciPy's sparse classes have no base that its annotations give a shape

MAX_NODES = 50_000_000
MAX_EFFORT = 1_000_000
MAX_SECONDS = 1e9


@dataclass(frozen=True)
class Cut:
    """A partition, and what is known about it."""

    weight: float
    """The weight between the parts."""
    lower_bound: float
    """A weight that no cut goes below."""
    gap: float
    """The share of the weight that a better cut could save at most."""
    optimal: bool
    """Whether the weight and the bound meet."""
    stopped: bool
    """Whether the time limit ended the search."""
    parts: dict[Node, set[Node]] = field(repr=False)
    """The nodes of each part, by its name."""
    part_of: dict[Node, Node] = field(repr=False)
    """The name of each node's part, in the graph's order."""
    edges: list[tuple[Node, Node]] = field(repr=False)
    """The edges between the parts."""


@dataclass(frozen=True)
class _Graph:
    nodes: Sequence[Node]
    find: Callable[[object], int | None]
    ends: NDArray[np.int32]
    weights: NDArray[np.float64]
    directed: bool


def cut(
    graph: "networkx.Graph[Any] | Matrix",
    terminals: Iterable[Seeds] | Mapping[Any, Seeds],
    *,
    weight: str | None = "weight",
    time_limit: float | None = None,
    effort: float | None = None,
    method: Literal["default", "anneal", "paper", "isolating"] = "default",
) -> Cut:
    """Splits a graph into one part for each terminal, with as little weight between the parts as it can find.

    Args:
        graph: A networkx graph of any kind, or a square SciPy or NumPy matrix, whose nodes are its row numbers.
            An arc of a directed graph, or of a matrix that is not symmetric, counts half its weight.
        terminals: For each part a node, or a collection of nodes. In a list, a part is named after its node, or
            by its place if any part has a collection. In a dict it is named by its key.
        weight: The attribute that holds a networkx edge's weight. Edges that lack it weigh 1, and with None all do.
        time_limit: After so many seconds, returns the best cut and bound so far.
        effort: Multiplies the work spent on closing the gap. The default is 1, or with a time limit all that fits.
        method: All but the default are there for comparison.
    """
    if not isinstance(method, str):
        raise TypeError(f"method must be a string, not {type(method).__name__}")
    args: dict[str, object] = {"method": method}
    if time_limit is not None:
        args["seconds"] = max(_inputs.between(time_limit, "time_limit", 0, MAX_SECONDS), 1e-9)
    if effort is not None:
        args["effort"] = _inputs.between(effort, "effort", 1e-9, MAX_EFFORT)
    g = _from_networkx(graph, weight) if hasattr(graph, "is_multigraph") else _from_matrix(graph)
    for i in np.flatnonzero(~(np.isfinite(g.weights) & (g.weights >= 0)))[:1]:
        a, b = (g.nodes[end] for end in g.ends[i])
        raise ValueError(f"the edge from {a!r} to {b!r} weighs {g.weights[i]}, but weights must be finite and not negative")
    sets = _sets(g, terminals)
    args |= {"nodes": len(g.nodes), "directed": g.directed, "sets": list(sets.values())}
    reply = _child.call("cut", args, {"ends": g.ends, "weights": g.weights})

    names = list(sets)
    part_of = {node: names[part] for node, part in zip(g.nodes, reply.arrays["part"].tolist(), strict=True)}
    parts: dict[Node, set[Node]] = {name: set() for name in names}
    for node, name in part_of.items():
        parts[name].add(node)
    edges = [(g.nodes[a], g.nodes[b]) for a, b in g.ends[reply.arrays["edges"]].tolist()]
    figures = {name: float(reply.result[name]) for name in ("weight", "lower_bound", "gap")}
    return Cut(**reply.result | figures, parts=parts, part_of=part_of, edges=edges)


def _from_networkx(graph: "networkx.Graph[Any]", weight: str | None) -> _Graph:
    index = {node: i for i, node in enumerate(graph)}
    ends, weights, weighted = [], [], False
    for a, b, data in graph.edges(data=True):
        value = 1 if weight is None else data.get(weight, 1)
        if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
            raise TypeError(f"the edge from {a!r} to {b!r} has the weight {value!r}, which is not a number")
        weighted = weighted or weight in data
        ends.append((index[a], index[b]))
        weights.append(float(value))
    if ends and not weighted and weight not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {weight!r}")

    def find(node: object) -> int | None:
        return index[node] if node in graph else None  # which is false for what has no hash

    return _Graph(list(index), find, np.array(ends, "<i4").reshape(-1, 2), np.array(weights, "<f8"), graph.is_directed())


def _from_matrix(matrix: Matrix) -> _Graph:
    if not hasattr(matrix, "tocoo") and not isinstance(matrix, np.ndarray):
        raise TypeError(f"the graph must be a networkx graph, or a SciPy or NumPy matrix, not {type(matrix).__name__}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph's matrix must be square, but its shape is {matrix.shape}")
    if matrix.dtype.kind not in "buif":
        raise TypeError(f"a graph's matrix must hold real numbers, not {matrix.dtype}")
    n = matrix.shape[0]
    if n > MAX_NODES:
        raise ValueError(f"the graph has {n:,} nodes, and the limit is {MAX_NODES:,}")
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(matrix)
        rows, columns = np.nonzero(dense)
        values, directed = dense[rows, columns], not np.array_equal(dense, dense.T)
    else:
        summed = matrix.tocsr(copy=True)
        summed.sum_duplicates()
        entries = summed.tocoo()
        rows, columns, values, directed = entries.row, entries.col, entries.data, (summed != summed.T).nnz > 0
    # The diagonal counts for nothing, whatever it holds.
    kept = (rows != columns) if directed else (rows < columns)
    if directed and kept.any() and ((rows <= columns).all() or (rows >= columns).all()):
        _child.warn("the matrix is triangular, so each entry is an arc and counts half its weight: for edges, pass A + A.T")

    def find(node: object) -> int | None:
        return int(node) if isinstance(node, numbers.Integral) and 0 <= int(node) < n else None

    return _Graph(
        range(n), find, np.column_stack([rows[kept], columns[kept]]).astype("<i4"), values[kept].astype("<f8"), directed
    )


def _sets(g: _Graph, terminals: Iterable[Seeds] | Mapping[Any, Seeds]) -> dict[Node, list[int]]:
    """Returns each part's seeds, by its name. What is itself a node, as a tuple may be, is no collection."""

    def is_collection(seeds: Seeds) -> bool:
        if g.find(seeds) is not None or isinstance(seeds, str | bytes):
            return False
        return any(g.find(node) is not None for node in seeds) if isinstance(seeds, tuple) else isinstance(seeds, Iterable)

    def number(node: object) -> int:
        if (found := g.find(node)) is None:
            some = f", such as {g.nodes[0]!r}" if g.nodes else ""
            raise ValueError(f"the terminal {node!r} is not among the graph's {len(g.nodes)} nodes{some}")
        return found

    if isinstance(terminals, str | bytes) or not isinstance(terminals, Iterable):
        raise TypeError(f"terminals must be a list or a dict, not {type(terminals).__name__}")
    named: list[tuple[Node, Any]]
    if isinstance(terminals, Mapping):
        named = list(terminals.items())
    else:
        listed = list(terminals)
        by_place = any(map(is_collection, listed))
        named = [(i if by_place else g.nodes[number(seeds)], seeds) for i, seeds in enumerate(listed)]
    if len(named) < 2:
        raise ValueError(f"a cut needs two terminals or more, but has {len(named)}")
    sets: dict[Node, list[int]] = {}
    owner: dict[int, int] = {}
    for place, (name, seeds) in enumerate(named):
        sets[name] = [number(node) for node in seeds] if is_collection(seeds) else [number(seeds)]
        if not sets[name]:
            raise ValueError(f"the part {name!r} has no node")
        for i in sets[name]:
            if owner.setdefault(i, place) != place:
                raise ValueError(f"the node {g.nodes[i]!r} is a terminal of two parts")
    return sets
