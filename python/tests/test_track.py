import json

import networkx as nx
import numpy as np
import pytest

import kerf
from scenes import ROOT, cli

PATH = [("a", "b", 1.0), ("b", "c", 2.0)]


def test_the_four_moving_nodes_are_those_of_the_command_line():
    path = ROOT / "examples" / "four-moving.json"
    edges, want = json.loads(path.read_text())["edges"], json.loads(cli("track", path, "--json"))
    graph = nx.Graph((e["from"], e["to"], e) for e in edges)
    drift, gain, control = ([e[name] for e in edges] for name in ("drift", "gain", "control"))
    for dynamics in (), (np.diag(drift), np.diag(gain)):
        run = kerf.track(graph, [2, 4], 0.075, *dynamics, control=control, mu=2)
        assert [switch.parts[2] for switch in run.switches] == [{1, 2, 3}, {1, 2}, {2}]
        assert [switch.t for switch in run.switches] == pytest.approx([s["t"] for s in want["switches"]], rel=1e-4)
        assert run.energy == pytest.approx([s["energy"] for s in want["samples"]], rel=1e-4)


def test_coupled_edges_turn_as_a_sine_and_a_cosine():
    run = kerf.track(PATH, ["a", "c"], 0.5, drift=[[0, 1], [-1, 0]], control=0)
    sin, cos = np.sin(run.t), np.cos(run.t)
    assert run.weights == pytest.approx(np.column_stack([cos + 2 * sin, 2 * cos - sin]), abs=1e-4)
    assert run.cut == pytest.approx((run.weights**2).min(1)) and run.exhausted_at == 0
    assert [(switch.t, switch.parts["a"]) for switch in run.switches] == [
        (0, {"a"}),
        (pytest.approx(np.arctan(1 / 3), 1e-4), {"a", "b"}),
    ]


def test_a_control_acts_through_another_edge():
    run = kerf.track(PATH, ["a", "c"], 0.2, drift=1, gain=[[0, 1], [0, 0]])
    assert run.controls[0, 0] == 0 > run.controls[0, 1] and run.weights[-1, 0] < np.exp(0.2) and run.energy[1] < run.energy[0]


@pytest.mark.parametrize(("given", "says"), [({"drift": [1, 2, 3]}, "2 edges"), ({"gain": np.nan}, "finite"), ({"mu": 0}, "mu")])
def test_bad_dynamics_are_refused(given, says):
    with pytest.raises(ValueError, match=says):
        kerf.track(PATH, ["a", "c"], 1, **given)


def test_a_graphs_stages_follow_the_schedule():
    graph = nx.Graph(np.loadtxt(ROOT / "examples" / "ten.csv", int, delimiter=",", skiprows=1)[:, :2].tolist())
    cut = kerf.cut(graph, [1, 6, 10], method="anneal", stages=True, beta=(0.01, 40))
    first, last = cut.stages[0], cut.stages[-1]
    assert (first.beta, last.beta) == pytest.approx((0.01, 40)) and first.p[1] == pytest.approx(1 / 3, abs=0.01)
    assert last.p.argmax(1).tolist() == cut.labels.tolist() and any(stage.transition for stage in cut.stages)
    for stage in cut.stages:
        assert stage.free_energy == pytest.approx(stage.expected_cut - stage.entropy / stage.beta, abs=1e-4)
