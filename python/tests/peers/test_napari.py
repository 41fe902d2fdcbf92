"""The plugin in a real napari. That runs in a process of its own, on a display of its own."""

import os
import subprocess
import sys
import threading
import time

import numpy as np

import kerf
from scenes import ROOT, discs, iou


def test_the_plugin_cuts_finds_and_propagates():
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "QT_API": "pyqt6"}
    subprocess.run(["xvfb-run", "--auto-servernum", sys.executable, __file__], env=environment, check=True, timeout=600)


def drive():
    import napari
    import npe2
    from qtpy.QtCore import Qt
    from qtpy.QtTest import QTest

    viewer = napari.Viewer()
    npe2.PluginManager.instance().register(npe2.PluginManifest.from_file(ROOT / "python" / "kerf" / "napari.yaml"))
    pictures, truths = map(np.stack, zip(*(discs(i, 2 * i) for i in range(4)), strict=True))
    # Twice the scene, so that each disc has a twin.
    pictures, truths = np.tile(pictures, (1, 2, 1, 1)), np.concatenate([truths, truths + 2 * (truths > 0)], 1)
    viewer.add_image(pictures, name="discs", scale=(3, 0.5, 0.5))
    _, panel = viewer.window.add_plugin_dock_widget("kerf-cut")

    def press(name):
        QTest.mouseClick(panel.buttons[name].native, Qt.MouseButton.LeftButton)
        deadline = time.monotonic() + 120
        while not panel.buttons[name].enabled:
            assert time.monotonic() < deadline
            QTest.qWait(10)

    threads, segment_objects = [], kerf.segment_objects
    kerf.segment_objects = lambda *args, **options: (
        threads.append(threading.current_thread()) or segment_objects(*args, **options)
    )

    def expect(labels, frame, *objects):
        overlaps = [iou(labels.data[frame] == label, truths[frame] == label) for label in objects]
        assert min(overlaps) > 0.85 and labels.data[frame].max() == max(objects), (frame, overlaps, panel.status.value)

    viewer.dims.set_current_step(0, 1)
    press("New marks")
    viewer.layers["object shapes"].add_rectangles([[[1, y, x] for y, x in [(25, 22), (25, 92), (95, 92), (95, 22)]]])
    viewer.layers["object clicks"].add([1, 70, 152])
    viewer.layers["background shapes"].add_paths([[[1, 28, 25], [1, 30, 32]]])
    press("Cut")
    press("Cut")  # which replaces its own objects
    labels = viewer.layers["discs labels"]
    expect(labels, 1, 1, 2)
    assert not labels.data[[0, 2, 3]].any() and threading.main_thread() not in threads

    press("Find similar")
    assert iou(labels.data[1], truths[1]) > 0.85 and labels.data.max() == 4
    labels.undo()
    expect(labels, 1, 1, 2)

    press("Propagate")
    for frame in range(4):
        expect(viewer.layers["discs propagated"], frame, 1, 2)
    viewer.close()


if __name__ == "__main__":
    drive()
