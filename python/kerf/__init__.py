"""Cut objects out of pictures, and graphs into parts, by deterministic annealing for the multiway cut."""

from ._child import KerfWarning
from ._cutout import cutout
from ._grabcut import (
    GC_BGD,
    GC_EVAL,
    GC_EVAL_FREEZE_MODEL,
    GC_FGD,
    GC_INIT_WITH_MASK,
    GC_INIT_WITH_RECT,
    GC_PR_BGD,
    GC_PR_FGD,
    grabCut,
)
from ._graph import Cut, GraphStage, cut
from ._learn import Classifier, load, train
from ._objects import Object
from ._picture import Annealing, Picture, Stage, segment
from ._program import find_cli
from ._prompts import segment_objects
from ._sequence import Frame, propagate
from ._track import Switch, Tracking, track

__version__ = "1.2.0"

__all__ = [
    "GC_BGD",
    "GC_EVAL",
    "GC_EVAL_FREEZE_MODEL",
    "GC_FGD",
    "GC_INIT_WITH_MASK",
    "GC_INIT_WITH_RECT",
    "GC_PR_BGD",
    "GC_PR_FGD",
    "Annealing",
    "Classifier",
    "Cut",
    "Frame",
    "GraphStage",
    "KerfWarning",
    "Object",
    "Picture",
    "Stage",
    "Switch",
    "Tracking",
    "cut",
    "cutout",
    "find_cli",
    "grabCut",
    "load",
    "propagate",
    "segment",
    "segment_objects",
    "track",
    "train",
]
