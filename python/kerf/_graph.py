"""Multiway cuts of networkx graphs and of matrices."""

import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _child, _inputs
from ._child import Array

if TYPE_CHECKING:
    import networkx

Node = Hashable
Seeds = Node | Iterable[Node]
Matrix: TypeAlias = Any  # SciPy's sparse classes have no base that its annotations give a shape

MAX_NODES = 50_000_000
MAX_EFFORT = 1_000_000
MAX_SECONDS = 1e9


@dataclass(frozen=True, eq=False)
class GraphStage:
    """The state of the annealing at one β."""

    beta: float
    free_energy: float
    expected_cut: float
    entropy: float
    mass: tuple[float, ...]
    """Each part's share of the nodes."""
    transition: bool
    """Whether the masses jump on the way here."""
    p: NDArray[np.float32] = field(repr=False)
    """p(j|i), with a row for each node in the graph's order, and a column for each part."""


@dataclass(frozen=True, eq=False)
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
    stages: tuple[GraphStage, ...] = field(repr=False)
    """Those of the annealing, if they were asked for."""
    labels: NDArray[np.int32] = field(repr=False)
    """The place of each node's part among the terminals, in the graph's order."""
    _nodes: Sequence[Node] = field(repr=False)
    _names: list[Node] = field(repr=False)
    _ends: NDArray[np.int32] = field(repr=False)

    # Of a large graph these take longer to make than the cut does.
    @cached_property
    def parts(self) -> dict[Node, set[Node]]:
        """The nodes of each part, by its name."""
        members = np.split(np.argsort(self.labels, kind="stable"), np.cumsum(np.bincount(self.labels))[:-1])
        return {name: set(self._named(own)) for name, own in zip(self._names, members, strict=True)}

    @cached_property
    def part_of(self) -> dict[Node, Node]:
        """The name of each node's part, in the graph's order."""
        return dict(zip(self._nodes, map(self._names.__getitem__, self.labels.tolist()), strict=True))

    @cached_property
    def edges(self) -> list[tuple[Node, Node]]:
        """The edges between the parts."""
        return list(zip(self._named(self._ends[:, 0]), self._named(self._ends[:, 1]), strict=True))

    def _named(self, indices: Array) -> Iterable[Node]:
        listed: list[int] = indices.tolist()
        return listed if isinstance(self._nodes, range) else map(self._nodes.__getitem__, listed)

    def __eq__(self, other: object) -> bool:
        names = "weight", "lower_bound", "gap", "optimal", "stopped", "part_of", "edges"
        return isinstance(other, Cut) and all(getattr(self, name) == getattr(other, name) for name in names)


@dataclass(frozen=True)
class _Graph:
    nodes: Sequence[Node]
    find: Callable[[object], int | None]
    arrays: dict[str, Array]
    directed: bool = False


def cut(
    graph: "networkx.Graph[Any] | Matrix",
    terminals: Iterable[Seeds] | Mapping[Any, Seeds],
    *,
    weight: str | None = "weight",
    time_limit: float | None = None,
    effort: float | None = None,
    method: Literal["default", "anneal", "paper", "isolating"] = "default",
    stages: bool = False,
    beta: tuple[float, float] | None = None,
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
        stages: Keeps the soft assignments at each β of annealing the whole graph.
        beta: The first and the last β of that annealing. By default they follow from the weights.
    """
    if not isinstance(method, str):
        raise TypeError(f"method must be a string, not {type(method).__name__}")
    args: dict[str, object] = {"method": method, "stages": bool(stages)}
    if beta is not None:
        if np.shape(beta) != (2,):
            raise ValueError(f"beta must be the first and the last, such as (0.01, 40), not {beta!r}")
        args["beta"] = [_inputs.between(end, "beta", 1e-300, 1e300) for end in beta]
    if time_limit is not None:
        args["seconds"] = max(_inputs.between(time_limit, "time_limit", 0, MAX_SECONDS), 1e-9)
    if effort is not None:
        args["effort"] = _inputs.between(effort, "effort", 1e-9, MAX_EFFORT)
    g = _from_networkx(graph, weight) if hasattr(graph, "is_multigraph") else _from_matrix(graph, weight)
    sets = _sets(g, terminals)
    reply = _child.call("cut", args | {"nodes": len(g.nodes), "directed": g.directed, "sets": list(sets.values())}, g.arrays)
    result, jumps = reply.result, reply.result["transitions"] or ()
    states = tuple(
        GraphStage(s["beta"], s["free_energy"], s["expected_cut"], s["entropy"], tuple(s["mass"]), s["beta"] in jumps, p)
        for s, p in zip(result["stages"], reply.arrays["p"], strict=True)
    )
    figures = float(result["weight"]), float(result["lower_bound"]), float(result["gap"]), result["optimal"], result["stopped"]
    return Cut(*figures, states, reply.arrays["part"], g.nodes, list(sets), reply.arrays["ends"])


def _from_networkx(graph: "networkx.Graph[Any]", weight: str | None) -> _Graph:
    index = {node: i for i, node in enumerate(graph)}
    ends, weights, weighted = [], [], False
    for a, b, data in graph.edges(data=True):
        value = 1 if weight is None else data.get(weight, 1)
        if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
            raise TypeError(f"the edge from {a!r} to {b!r} has the weight {value!r}, which is not a number")
        if not 0 <= float(value) < math.inf:
            raise ValueError(f"the edge from {a!r} to {b!r} weighs {float(value)}, but weights must be finite and not negative")
        weighted = weighted or weight in data
        ends.append((index[a], index[b]))
        weights.append(float(value))
    if ends and not weighted and weight not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {weight!r}")
    if not weighted and weight is not None and any("capacity" in data for *_, data in graph.edges(data=True)):
        _child.warn('no edge has a weight, so each weighs 1; weight="capacity" reads that')

    def find(node: object) -> int | None:
        return index[node] if node in graph else None  # which is false for what has no hash

    return _Graph(list(index), find, {"ends": np.array(ends, "<i4"), "weights": np.array(weights, "<f8")}, graph.is_directed())


def _from_matrix(matrix: Matrix, weight: str | None) -> _Graph:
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
        starts, values = np.searchsorted(rows, np.arange(n + 1)), dense[rows, columns]
    else:
        if not (summed := matrix.tocsr()).has_canonical_format:
            summed = summed.copy()
            summed.sum_duplicates()
        starts, columns, values = summed.indptr, summed.indices[: summed.nnz], summed.data[: summed.nnz]

    def find(node: object) -> int | None:
        return int(node) if isinstance(node, numbers.Integral) and 0 <= int(node) < n else None

    if weight is None:
        values = values != 0
    arrays = {"starts": np.asarray(starts, "<i4"), "columns": np.asarray(columns, "<i4"), "weights": np.asarray(values, "<f8")}
    return _Graph(range(n), find, arrays)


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
