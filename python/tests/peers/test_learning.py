import pytest

from benchmark_learning import by_forest, by_kerf, measure
from scenes import data


@pytest.mark.parametrize(("job", "model", "f1"), [("nuts", False, 0.75), ("nuts", True, 0.95), ("windows", True, 0.45)])
def test_accuracy_holds(job, model, f1):
    assert measure(data("learning", job), lambda taught: by_kerf(taught, model)).f1 > f1


def test_nuclei_come_apart_better_than_a_forests():
    job = data("learning", "nuclei")
    assert measure(job, lambda taught: by_kerf(taught, False)).f1 > max(measure(job, by_forest).f1, 0.87)
