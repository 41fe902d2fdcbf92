"""Times kerf.cut beside PyMaxflow on a four-neighbour grid: python python/benchmark_cut.py PICTURE."""

import argparse
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import maxflow
import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from PIL import Image

import kerf

Plane = NDArray[np.float64]


@dataclass
class Grid:
    across: Plane  # to the pixel on the right, and 0 in the last column
    down: Plane
    source: Plane
    sink: Plane

    @classmethod
    def of(cls, picture: Image.Image, size: tuple[int, int], smoothness: float, noise: float) -> "Grid":
        """Contrast weights, and unary terms that tell bright from dark through noise."""
        grey = np.asarray(picture.convert("L").resize(size), np.float64) / 255
        steps = [np.diff(grey, axis=axis, append=np.nan) ** 2 for axis in (1, 0)]
        across, down = (np.nan_to_num(smoothness * np.exp(-step / (2 * np.nanmean(step)))) for step in steps)
        bright = (0.5 + grey - np.median(grey) + np.random.default_rng(0).normal(0, noise, grey.shape)).clip(0.02, 0.98)
        return cls(across, down, -np.log(1 - bright), -np.log(bright))

    def matrix(self) -> Any:  # noqa: ANN401 - SciPy has no annotations
        """The source and the sink are the last two nodes."""
        n, width = self.source.size, self.source.shape[1]
        grid = scipy.sparse.diags([self.across.ravel()[:-1], self.down.ravel()[:-width]], [1, width], (n, n))
        links = scipy.sparse.csr_array(np.column_stack([self.source.ravel(), self.sink.ravel()]))
        return scipy.sparse.block_array([[grid + grid.T, links], [links.T, None]], format="csr")

    def by_maxflow(self) -> float:
        graph = maxflow.Graph[float](self.source.size, 2 * self.source.size)
        nodes = graph.add_grid_nodes(self.source.shape)
        graph.add_grid_edges(nodes, self.across, np.array([[0, 0, 0], [0, 0, 1], [0, 0, 0]]), symmetric=True)
        graph.add_grid_edges(nodes, self.down, np.array([[0, 0, 0], [0, 0, 0], [0, 1, 0]]), symmetric=True)
        graph.add_grid_tedges(nodes, self.source, self.sink)
        weight: float = graph.maxflow()
        graph.get_grid_segments(nodes)
        return weight


def timed(cut: Callable[[], float], runs: int) -> tuple[float, float]:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        weight = cut()
        seconds.append(time.perf_counter() - start)
    return weight, statistics.median(seconds)


def compare(grid: Grid, runs: int) -> str:
    matrix, n = grid.matrix(), grid.source.size
    (ours, our_time), (theirs, their_time) = (
        timed(lambda: kerf.cut(matrix, [n, n + 1]).weight, runs),
        timed(grid.by_maxflow, runs),
    )
    if abs(ours - theirs) > 1e-9 * theirs:
        raise SystemExit(f"the cuts differ: {ours} and {theirs}")
    return f"kerf.cut {our_time:.2f} s, PyMaxflow {their_time:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    with Image.open(args.picture) as picture:
        for smoothness in 0.5, 2, 10, 50:
            print(f"smoothness {smoothness}:", compare(Grid.of(picture, (1264, 950), smoothness, 0.25), args.runs), flush=True)


if __name__ == "__main__":
    main()
