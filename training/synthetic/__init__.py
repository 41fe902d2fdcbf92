"""Pictures with exact truth, of the kinds that photos of everyday objects lack."""

from collections.abc import Callable

from ..scene import Random, Scene
from .hard import camouflaged, faint_lines, haloed, lattice, lone, twins
from .things import cells, figure, land, pasted, product, stain, thin

KINDS: dict[Callable[[Random, list[Scene]], Scene], float] = {
    cells: 0.1,
    stain: 0.14,
    thin: 0.1,
    product: 0.06,
    figure: 0.12,
    land: 0.05,
    pasted: 0.06,
    lone: 0.03,
    faint_lines: 0.08,
    camouflaged: 0.07,
    haloed: 0.05,
    lattice: 0.07,
    twins: 0.07,
}


def synthesise(rng: Random, photos: list[Scene]) -> Scene:
    """Returns a scene of a random kind, with at least one target."""
    kind = list(KINDS)[rng.choice(len(KINDS), p=list(KINDS.values()))]
    while not (scene := kind(rng, photos)).targets:
        pass
    return scene
