import json
import os
import subprocess
import sys

import psutil
import pytest
from distributed import Client, LocalCluster

from scenes import PEAR, ROOT, TEAPOT, cli, eventually, sample, saved

PICTURES = 16
EXAMPLE = [sys.executable, ROOT / "python" / "examples" / "dask_shards.py", "boxes.json", "--format", "coco", "--out", "masks"]


@pytest.fixture
def boxes(tmp_path, monkeypatch):
    """Writes a data set of boxes, and its masks from one run into "alone"."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    images, annotations = [], []
    for n in range(PICTURES):
        saved(f"{n}.jpg", sample()[n : n + 600])
        images.append({"id": n, "file_name": f"{n}.jpg", "width": 960, "height": 600})
        for x0, y0, x1, y1 in TEAPOT, PEAR:
            annotations.append(
                {"id": len(annotations) + 1, "image_id": n, "category_id": 1, "bbox": [x0, y0 - n, x1 - x0, y1 - y0]}
            )
    categories = [{"id": 1, "name": "thing"}]
    (tmp_path / "boxes.json").write_text(json.dumps({"images": images, "annotations": annotations, "categories": categories}))
    cli("dataset", "segment", "boxes.json", "--format", "coco", "--out", "alone")


def check(folder, report):
    # The last run would mend any loss, so it must have found nothing to do.
    assert (report["done"], report["skipped"], report["failed"]) == (0, PICTURES, 0)
    assert (folder / "masks" / "annotations.json").read_bytes() == (folder / "alone" / "annotations.json").read_bytes()


def test_on_its_own_cluster(tmp_path, boxes):
    check(tmp_path, json.loads(subprocess.run([*EXAMPLE, "--json", "--shards", "5"], stdout=subprocess.PIPE, check=True).stdout))


def test_a_classifier_labels_on_the_cluster_as_it_does_alone(tmp_path, boxes):
    cli("train", "alone/annotations.json", "--images", ".", "-o", "thing.classifier")
    arguments = [".", "--classifier", "thing.classifier", "--format", "coco", "--out"]
    cli("predict", *arguments, "one")
    done = subprocess.run([*EXAMPLE[:2], *arguments, "many", "--json", "--shards", "3"], stdout=subprocess.PIPE, check=True)
    assert json.loads(done.stdout)["skipped"] == PICTURES
    assert (tmp_path / "one/annotations.json").read_bytes() == (tmp_path / "many/annotations.json").read_bytes()


def test_a_killed_worker_loses_nothing(tmp_path, boxes):
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        with Client(cluster) as client:
            worker = psutil.Process(min(client.run(os.getpid).values()))
        command = [*EXAMPLE, "--json", "--shards", "2", "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as example:
            eventually(lambda: worker.children() and any(tmp_path.glob("masks/.kerf-run/cuts/*.json")))
            (shard,) = worker.children()
            shard.suspend()
            assert len(list(tmp_path.glob("masks/.kerf-run/cuts/*.json"))) < PICTURES // 2, "it may have finished"
            worker.kill()  # as when a machine is lost, its kerf-cli goes too
            shard.kill()
            report, _ = example.communicate(timeout=300)
    assert example.returncode == 0
    check(tmp_path, json.loads(report))
