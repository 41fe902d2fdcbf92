"""tifffile, rasterio, shapely and scikit-image read our files, and we read theirs."""

import csv
import io
import json

import numpy as np
import pytest
import rasterio
import rasterio.features
import rasterio.warp
import shapely
import supervision
import tifffile
from PIL import Image
from scipy import ndimage
from skimage.measure import regionprops

import kerf
from scenes import BLUE, RED, cli, discs, iou, spelt

IMAGE, TRUTH = discs()


def measured(*arguments):
    return list(csv.DictReader(io.StringIO(cli("measure", *arguments))))


def blobs(shape, first=1):
    """Labels with holes, specks and pixels that touch at a corner."""
    rng = np.random.default_rng(0)
    labels = ndimage.label(ndimage.gaussian_filter(rng.normal(size=shape), 1) > 0.08)[0]
    return np.where(labels > 0, labels % 300 + first, 0).astype(np.uint32)


@pytest.mark.parametrize("first", [1, 100_000])
def test_measurements_are_those_of_regionprops(tmp_path, first):
    labels = blobs((200, 240), first)
    stains = np.random.default_rng(1).integers(0, 60000, (5, *labels.shape), np.uint16)
    tifffile.imwrite(tmp_path / "m.tif", labels)
    tifffile.imwrite(tmp_path / "a.ome.tif", stains, metadata={"axes": "CYX", "PhysicalSizeX": 0.4, "PhysicalSizeY": 0.4})
    rows = measured(tmp_path / "m.tif", "--image", tmp_path / "a.ome.tif")
    for row, want in zip(rows, regionprops(labels, stains.transpose(1, 2, 0), spacing=0.4), strict=True):
        names = "label", "area", "perimeter", "centroid_y", "centroid_x", *(f"mean_intensity_{c}" for c in range(1, 6))
        figures = [want.label, want.area, want.perimeter, *want.centroid, *want.intensity_mean]
        assert [float(row[name]) for name in names] == pytest.approx(figures) and row["unit"] == "µm"


def test_a_hyperstack_keeps_its_axes_and_gives_volumes(tmp_path):
    labels, options = blobs((2, 4, 40, 50)).astype(np.uint16), {"imagej": True, "resolution": (2, 4)}
    tifffile.imwrite(tmp_path / "a.tif", labels * 3, metadata={"axes": "TZYX", "unit": "um", "spacing": 3}, **options)
    tifffile.imwrite(tmp_path / "m.tif", labels.reshape(8, 40, 50), metadata=None)
    cli("convert", tmp_path / "m.tif", "--image", tmp_path / "a.tif", "-o", tmp_path / "out.tif")
    with tifffile.TiffFile(tmp_path / "out.tif") as file:
        assert file.series[0].axes == "TZYX" and np.array_equal(file.asarray(), labels)
        assert file.pages[0].get_resolution() == (2, 4) and (file.imagej_metadata["unit"], file.imagej_metadata["spacing"]) == (
            "micron",
            3,
        )
    rows = measured(tmp_path / "out.tif", "--time", 2)
    for row, want in zip(rows, regionprops(labels[1], spacing=(3, 0.25, 0.5)), strict=True):
        assert [float(row[k]) for k in ("volume", "centroid_z", "centroid_y", "centroid_x")] == pytest.approx(
            [want.area, *want.centroid]
        )


def test_some_labelled_slices_fill_one_well(tmp_path):
    pictures, truths = map(np.stack, zip(*(discs(i, 2 * i) for i in range(4)), strict=True))
    with tifffile.TiffWriter(tmp_path / "plate.ome.tif") as plate:
        plate.write(pictures[:2, :64, :64, 0], metadata={"axes": "ZYX"})
        plate.write(pictures.transpose(0, 3, 1, 2), photometric="minisblack", metadata={"axes": "ZCYX", "PhysicalSizeX": 0.5})
    values = np.array([0, 7, 70_000], np.uint32)[truths]
    tifffile.imwrite(tmp_path / "keys.tif", values * (np.arange(4) == 1)[:, None, None], photometric="minisblack")
    cli(
        "propagate",
        tmp_path / "plate.ome.tif",
        "--series",
        2,
        "--masks",
        tmp_path / "keys.tif",
        "-o",
        tmp_path,
        "--format",
        "tiff",
    )
    with tifffile.TiffFile(tmp_path / "labels.tif") as file:
        assert (file.asarray() == values).mean() > 0.99 and file.pages[0].get_resolution() == (2, 2)
    assert [row["unit"] for row in measured(tmp_path / "labels.tif")] == ["px", "px"]  # the slices' step is not known


@pytest.mark.parametrize(
    ("crs", "place", "kind"),
    [
        ("EPSG:32633", rasterio.Affine(10, 0, 500_000, 0, -10, 4_600_000), "Area"),
        ("EPSG:32633", rasterio.Affine(2, 1, 500_000, 1, -2, 4_600_000), "Point"),
        ("EPSG:4326", rasterio.Affine(1e-4, 0, 15, 0, -1e-4, 42), "Area"),
    ],
)
def test_masks_and_outlines_lie_on_the_map(tmp_path, crs, place, kind):
    labels, path = blobs(TRUTH.shape), tmp_path / "map.tif"
    with rasterio.open(path, "w", width=210, height=130, count=3, dtype="uint8", crs=crs, transform=place) as file:
        file.write(IMAGE.transpose(2, 0, 1))
        file.update_tags(AREA_OR_POINT=kind)
    cli("segment", path, "--box", spelt(RED), "-o", tmp_path / "cut.tif")
    with rasterio.open(tmp_path / "cut.tif") as file:
        assert file.crs == crs and file.transform.almost_equals(place) and iou(file.read(1), TRUTH == 1) > 0.95

    tifffile.imwrite(tmp_path / "m.tif", labels)
    cli("convert", tmp_path / "m.tif", "--image", path, "-o", tmp_path / "m.geojson")
    outlines = json.loads((tmp_path / "m.geojson").read_text())
    assert rasterio.CRS.from_user_input(outlines.get("crs", {}).get("properties", {}).get("name", "EPSG:4326")) == crs
    shapes = [(shapely.geometry.shape(f["geometry"]), f["properties"]["label"]) for f in outlines["features"]]
    assert all(shape.is_valid and shape.geoms[0].exterior.is_ccw for shape, _ in shapes)
    assert np.array_equal(rasterio.features.rasterize(shapes, labels.shape, transform=place, dtype="uint32"), labels)
    for row, (shape, _) in zip(measured(tmp_path / "m.tif", "--image", path), shapes, strict=True):
        assert [float(row["centroid_x"]), float(row["centroid_y"])] == pytest.approx(shape.centroid.coords[0], rel=1e-9)
        metres = shapely.geometry.shape(rasterio.warp.transform_geom(crs, "EPSG:32633", shape))
        assert float(row["area"]) == pytest.approx(metres.area, rel=2e-3) and row["unit"] == "m"


@pytest.mark.parametrize("ending", ["png", "jpg", "tif"])
def test_a_print_resolution_is_kept_and_is_no_pixel_size(tmp_path, ending):
    Image.fromarray(IMAGE).save(path := tmp_path / f"scan.{ending}", dpi=(300, 600))
    for name, *flags in ["m.png"], ["m.tif"], ["c.jpg", "--format", "cutout", "--background", "white"]:
        cli("segment", path, "--box", spelt(RED), "-o", tmp_path / name, *flags)
        with Image.open(tmp_path / name) as file:
            assert file.info["dpi"] == pytest.approx((300, 600), abs=0.01)
    assert measured(tmp_path / "m.tif")[0]["unit"] == "px"


def test_objects_feed_supervision():
    detections = supervision.Detections(xyxy=np.array([RED, BLUE], float))
    detections.mask = np.array([each.mask for each in kerf.segment_objects(IMAGE, boxes=detections.xyxy)])
    assert detections.area == pytest.approx(np.bincount(TRUTH.ravel())[1:], rel=0.03)


def test_stacks_are_paired_by_time_and_depth_whatever_their_order(tmp_path):
    labels = blobs((3, 4, 40, 50)).astype(np.uint16)
    for name, data in ("m", labels), ("a", labels * 3):
        tifffile.imwrite(tmp_path / f"{name}.tif", data, imagej=True, metadata={"axes": "TZYX"})
        tifffile.imwrite(tmp_path / f"{name}.ome.tif", data.swapaxes(0, 1), photometric="minisblack", metadata={"axes": "ZTYX"})
    for mask, picture in ("m.tif", "a.ome.tif"), ("m.ome.tif", "a.tif"):
        mask, picture, out = tmp_path / mask, tmp_path / picture, tmp_path / f"out-{mask}"
        assert all(float(row["mean_intensity"]) == 3 * int(row["label"]) for row in measured(mask, "--image", picture))
        cli("propagate", picture, "--masks", mask, "--out", out, "--format", "tiff")
        assert np.array_equal(tifffile.imread(out / "labels.tif"), labels)
        cli("segment", picture, "--time", 2, "--depth", 4, "--mask", mask, "-o", out / "one.tif")
        assert np.array_equal(tifffile.imread(out / "one.tif") > 0, labels[1, 3] > 0)
    assert json.loads(cli("score", tmp_path / "m.ome.tif", tmp_path / "m.tif", "--json"))["mean"]["iou"] == 1


@pytest.mark.parametrize(("kind", "gap"), [("int32", -9999), ("uint16", 65535), ("int16", 0), ("float32", np.nan)])
@pytest.mark.parametrize("label", [0, 7])
def test_a_maps_gaps_are_no_object(tmp_path, kind, gap, label):
    labels = np.zeros((20, 30), kind)
    labels[:5], labels[10:12, :4] = gap, label
    place = {"crs": "EPSG:32633", "transform": rasterio.Affine(1, 0, 500_000, 0, -1, 0), "nodata": gap}
    with rasterio.open(tmp_path / "m.tif", "w", width=30, height=20, count=1, dtype=kind, **place) as file:
        file.write(labels, 1)
    assert [(row["label"], row["area"]) for row in measured(tmp_path / "m.tif")] == ([("7", "8")] if label else [])


def test_channels_of_labels_are_not_taken_for_colours(tmp_path):
    tifffile.imwrite(tmp_path / "m.tif", blobs((2, 40, 50)).astype(np.uint16), imagej=True, metadata={"axes": "CYX"})
    with pytest.raises(AssertionError, match="a mask has one channel, but this has 2"):
        measured(tmp_path / "m.tif")
