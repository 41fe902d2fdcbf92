import itertools
import random

import networkx as nx
import numpy as np
import pytest

import kerf


def weight_between(graph, part_of):
    crossing = sum(w for a, b, w in graph.edges(data="weight", default=1) if part_of[a] != part_of[b])
    return crossing / 2 if graph.is_directed() else crossing


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(4))
def test_the_cut_is_that_of_brute_force(kind, seed):
    draw, nodes, graph = random.Random(seed), ["a", "b", "c", 3, (4, 4), 5.5, "g", "h", "alone"], kind()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from((draw.choice(nodes[:-1]), draw.choice(nodes[:-1]), draw.randint(0, 9)) for _ in range(25))
    seeds = {"a": "x", 3: "x", "b": "y", (4, 4): "z"}
    free = [node for node in nodes if node not in seeds]
    best = min(weight_between(graph, seeds | dict(zip(free, p, strict=True))) for p in itertools.product("xyz", repeat=5))

    cut = kerf.cut(graph, {"x": ["a", 3], "y": {"b"}, "z": (4, 4)})
    assert cut.weight == best == weight_between(graph, cut.part_of)
    assert cut.lower_bound <= best + 1e-9 and cut.optimal == (cut.gap < 1e-9) and not cut.stopped
    assert seeds.items() <= cut.part_of.items() and list(cut.part_of) == nodes
    assert cut.parts == {name: {n for n in nodes if cut.part_of[n] == name} for name in "xyz"}
    assert cut.edges == [(a, b) for a, b in graph.edges() if cut.part_of[a] != cut.part_of[b]]


def test_two_terminals_give_the_minimum_cut_of_networkx():
    club = nx.karate_club_graph()
    cut = kerf.cut(club, [0, 33])
    assert cut.optimal and cut.weight == nx.minimum_cut_value(club, 0, 33, capacity="weight")
    assert list(cut.parts) == [0, 33]
    assert kerf.cut(club, np.array([0, 33]), weight=None).weight == nx.edge_connectivity(club, 0, 33)
    assert kerf.cut(nx.to_numpy_array(club), [0, 33]).part_of == cut.part_of
    assert list(kerf.cut(club, [[5, 6], 33]).parts) == [0, 1]


def test_a_time_limit_gives_a_whole_cut():
    grid = nx.grid_2d_graph(40, 40)
    cut = kerf.cut(grid, [(0, 0), (39, 39), (0, 39), (20, 20)], time_limit=0)
    assert cut.stopped and cut.lower_bound <= cut.weight == weight_between(grid, cut.part_of)


def test_a_triangular_matrix_is_arcs_with_a_warning():
    with pytest.warns(kerf.KerfWarning, match="triangular"):
        assert kerf.cut(np.array([[0, 4], [0, 0]]), [0, 1]).weight == 2


PATH = nx.path_graph("abc")


@pytest.mark.parametrize(
    ("graph", "terminals", "options", "error", "message"),
    [
        ([("a", "b")], ["a", "b"], {}, TypeError, "not list"),
        (PATH, "ab", {}, TypeError, "list or a dict"),
        (PATH, ["a"], {}, ValueError, "two terminals or more"),
        (PATH, ["a", "z"], {}, ValueError, "'z' is not among"),
        (PATH, ["a", "a"], {}, ValueError, "'a' is a terminal of two parts"),
        (PATH, [["a"], []], {}, ValueError, "has no node"),
        (PATH, ["a", "c"], {"weight": "cost"}, ValueError, "no edge has the attribute 'cost'"),
        (PATH, ["a", "c"], {"method": "magic"}, ValueError, "magic"),
        (PATH, ["a", "c"], {"time_limit": -1}, ValueError, "time_limit"),
        (nx.Graph([("a", "b", {"weight": -1})]), ["a", "b"], {}, ValueError, "from 'a' to 'b' weighs -1"),
        (nx.Graph([("a", "b", {"weight": "3"})]), ["a", "b"], {}, TypeError, "not a number"),
        (nx.Graph(), [0, 1], {}, ValueError, "0 nodes"),
        (nx.grid_2d_graph(2, 2), [(0, 0), (5, 5)], {}, ValueError, r"\(5, 5\) is not among"),
        (np.full((2, 2), np.nan), [0, 1], {}, ValueError, "weighs NaN"),
        (np.ones((2, 3)), [0, 1], {}, ValueError, "square"),
        (np.ones((2, 2)), [0, -1], {}, ValueError, "-1 is not among"),
    ],
)
def test_bad_input_says_what_is_wrong(graph, terminals, options, error, message):
    with pytest.raises(error, match=message):
        kerf.cut(graph, terminals, **options)


def test_no_weight_counts_a_matrixs_edges():
    assert kerf.cut(np.array([[0, 5.0], [5, 0]]), [0, 1], weight=None).weight == 1
