"""Kerf in napari: marks to a Labels layer, through a stack, and to all that is similar."""

from ._panel import Panel

__all__ = ["Panel"]
