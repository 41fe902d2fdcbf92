"""The docked panel. It reads the layers, and leaves the work to a thread."""

from collections.abc import Callable, Generator
from typing import Any, TypeVar, cast

import numpy as np
from magicgui import widgets
from napari import Viewer
from napari.layers import Image, Labels
from napari.qt.threading import create_worker
from napari.utils.notifications import show_warning
from numpy.typing import NDArray

import kerf

from ._marks import Marks

T = TypeVar("T")
Values = NDArray[np.integer[Any]]


class Panel(widgets.Container[widgets.Widget]):
    def __init__(self, napari_viewer: Viewer) -> None:
        self.viewer = napari_viewer
        self.image = cast(widgets.ComboBox, widgets.create_widget(annotation=Image, label="Picture"))
        self.model = widgets.CheckBox(text="Use the pretrained model")
        self.axis = widgets.SpinBox(label="Propagate along axis", max=15, value=max(self.viewer.dims.ndim - 3, 0))
        self.status = widgets.Label(value="Press New marks to begin.")
        actions = {"New marks": self.begin, "Cut": self.cut, "Find similar": self.find_similar, "Propagate": self.propagate}
        self.buttons = {name: widgets.PushButton(text=name) for name in actions}
        for name, action in actions.items():
            self.buttons[name].clicked.connect(lambda _=None, action=action: self.start(action))
        self.stop = widgets.PushButton(text="Stop", enabled=False)
        self.marks: Marks | None = None
        self.pending: dict[tuple[int, ...], list[int]] = {}  # the labels that the marks of each plane have made
        super().__init__(widgets=[self.image, self.model, self.axis, *self.buttons.values(), self.stop, self.status])

    def start(self, action: Callable[[Image, tuple[int, ...]], None]) -> None:
        image, dims = self.image.value, self.viewer.dims
        if image is None or tuple(dims.displayed) != (dims.ndim - 2, dims.ndim - 1):
            show_warning("Kerf needs an image layer, seen in 2-D along its last two axes.")
            return
        at = image.world_to_data(dims.point)[:-2].round().astype(int).clip(0, np.array(shape_of(image)[:-2], int) - 1)
        action(image, tuple(at.tolist()))

    def layer_for(self, image: Image, role: str = "labels") -> Labels:
        name = f"{image.name} {role}"
        if name not in self.viewer.layers:
            self.viewer.add_labels(np.zeros(shape_of(image), np.uint16), name=name, scale=image.scale, translate=image.translate)
        layer: Labels = self.viewer.layers[name]
        return layer

    def begin(self, image: Image, _: tuple[int, ...]) -> None:
        """Keeps the objects so far, and clears the marks."""
        self.layer_for(image)
        if self.marks and self.marks.image is image and all(layer in self.viewer.layers for layer, _ in self.marks.layers):
            self.marks.clear()
        else:
            self.marks = Marks(self.viewer, image)
        self.pending, self.status.value = {}, "Draw boxes, points or paths, and press Cut."

    def cut(self, image: Image, plane: tuple[int, ...]) -> None:
        prompts = self.marks.prompts(plane) if self.marks and self.marks.image is image else []
        if not prompts:
            show_warning("There are no marks on this slice. Press New marks, and draw a box.")
            return
        layer, options = self.layer_for(image), self.arguments(image)

        def work() -> Generator[list[kerf.Object], None, None]:
            boxes, strokes = [p.box for p in prompts], [p.strokes for p in prompts]
            yield kerf.segment_objects(data_of(image)[plane], boxes, strokes=strokes, **options)

        def show(found: list[kerf.Object]) -> None:
            values, own = np.array(layer.data[plane]), self.pending.setdefault(plane, [])
            values[np.isin(values, own)] = 0
            if len(found) == 1 and not own and not (values == layer.selected_label).any() and layer.selected_label:
                own.append(int(layer.selected_label))  # so that an object of another slice can be marked again
            top = max(int(layer.data.max()), *own, 0)
            own.extend(range(top + 1, top + 1 + len(found) - len(own)))
            for label, each in sorted(zip(own, found, strict=False), key=lambda pair: int(pair[1].crop.sum())):
                values[each.mask & (values == 0)] = label
                for warning in each.warnings:
                    show_warning(f"Object {label}: {warning}")
            self.paint(layer, plane, values)

        self.run(work, show)

    def find_similar(self, image: Image, plane: tuple[int, ...]) -> None:
        layer, options = self.layer_for(image), self.arguments(image)
        known = np.array(layer.data[plane])

        def work() -> Generator[Values, None, None]:
            ids, dense = np.unique(np.append(known, 0), return_inverse=True)
            found = kerf.segment(data_of(image)[plane], mask=dense[:-1].reshape(known.shape), similar=True, **options)
            yield np.maximum(found.astype(np.int64) - (len(ids) - 1), 0)

        def show(new: Values) -> None:
            now = layer.data[plane]
            self.paint(layer, plane, np.where((new > 0) & (now == 0), new + int(layer.data.max()), now))

        self.run(work, show)

    def propagate(self, image: Image, plane: tuple[int, ...]) -> None:
        """Takes the slices that have labels for key frames. The result has a layer of its own, so those stay apart."""
        axis = self.axis.value
        if axis >= len(plane):
            show_warning(f"The picture has no slices along axis {axis}.")
            return
        line: tuple[int | slice, ...] = (*plane[:axis], slice(None), *plane[axis + 1 :])
        keys = {i: np.array(mask) for i, mask in enumerate(self.layer_for(image).data[line]) if mask.any()}
        layer, options = self.layer_for(image, "propagated"), self.arguments(image)

        def work() -> Generator[kerf.Frame, None, None]:
            yield from kerf.propagate(data_of(image)[line], keys, **options)

        def show(frame: kerf.Frame) -> None:
            layer.data[line][frame.index] = frame.mask
            layer.refresh()
            self.status.value = f"Slice {frame.index} is done."

        self.run(work, show)

    def arguments(self, image: Image) -> dict[str, Any]:
        """Objects are cut from what is shown."""
        channels = "rgba" if image.rgb and data_of(image).shape[-1] == 4 else None
        return {"model": self.model.value, "channels": channels, "range": None if image.rgb else tuple(image.contrast_limits)}

    def paint(self, layer: Labels, plane: tuple[int, ...], values: Values) -> None:
        """Changes a slice in one step that napari can undo."""
        rows, columns = np.nonzero(values != layer.data[plane])
        if values.max() > np.iinfo(layer.data.dtype).max:
            layer.data = layer.data.astype(np.uint32)
        layer.data_setitem((*(np.full(len(rows), i) for i in plane), rows, columns), values[rows, columns])
        self.status.value = f"This slice has {np.count_nonzero(np.unique(values))} objects."

    def run(self, work: Callable[[], Generator[T, None, None]], show: Callable[[T], None]) -> None:
        def set_busy(busy: bool) -> None:
            for button in self.buttons.values():
                button.enabled = not busy
            self.stop.enabled = busy

        def fail(error: Exception) -> None:
            self.status.value = "That did not work."
            show_warning(f"Kerf: {error}")

        connections = {"yielded": show, "errored": fail, "finished": lambda: set_busy(False)}
        set_busy(True)
        self.status.value = "Working…"
        worker = create_worker(work, _connect=connections, _ignore_errors=True)
        self.stop.clicked.disconnect()
        self.stop.clicked.connect(worker.quit)


def data_of(image: Image) -> NDArray[np.generic]:
    data: NDArray[np.generic] = image.data[0] if image.multiscale else image.data
    return data


def shape_of(image: Image) -> tuple[int, ...]:
    return data_of(image).shape[: image.ndim]
