"""Write the test pictures beside this file, with other people's encoders.

Needs numpy, Pillow, pillow-heif, tifffile and imagecodecs, and the programs tiffcp, cjpeg and avifenc. The first word of a
file's name says what it shows, as samples_test.go draws it too.
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pillow_heif
import tifffile
from PIL import Image

HERE = Path(__file__).parent
y, x = np.mgrid[:27, :37]
RGB = np.dstack([20 + 6 * x, 10 + 8 * y, 200 - 2 * x - 3 * y]).astype(np.uint8)
GREY = RGB[..., 0]
ALPHA = (255 - 7 * y).astype(np.uint8)
BITS = (x * x + 3 * y * y) // 90 % 2 == 1
COUNTS = 7 * x + 100 * y


def run(*args: str | Path) -> None:
    subprocess.run(args, check=True, capture_output=True)


def tiffs(out: Path, scratch: Path) -> None:
    def write(name: str, data: np.ndarray, **options: object) -> None:
        tifffile.imwrite(out / f"{name}.tif", data, **{"compression": "zlib", "metadata": None, **options})

    def copy(name: str, source: Image.Image, *flags: str) -> None:
        source.save(scratch / "in.tif")
        run("tiffcp", *flags, scratch / "in.tif", out / f"{name}.tif")

    write("rgb-big-tiles", RGB, bigtiff=True, byteorder=">", tile=(16, 16), predictor=True)
    write("rgb-planar", RGB.transpose(2, 0, 1), photometric="rgb", planarconfig="separate", rowsperstrip=8)
    write("rgb-zstd", RGB, compression="zstd", predictor=True)
    write("rgb-16bit", RGB * np.uint16(257), predictor=True)
    write("rgb-half", (RGB / 255).astype(np.float16), photometric="rgb")
    write("rgb-infrared", np.dstack([RGB, ALPHA]), photometric="rgb", extrasamples=["unspecified"])
    write("rgb-bands", np.dstack([RGB, ALPHA, ALPHA]), photometric="minisblack", planarconfig="contig", extrasamples=[0] * 4)
    write("rgb-cmyk", np.dstack([255 - RGB, 0 * GREY]), photometric="separated")
    write("rgb-jpeg-tiles", RGB, compression="jpeg", compressionargs={"level": 95}, tile=(16, 16))
    planes = RGB.transpose(2, 0, 1)
    write("rgb-ome", np.stack([planes, 255 - planes], 1), photometric="minisblack", ome=True, metadata={"axes": "CZYX"})
    write("rgb-imagej", np.stack([planes, 255 - planes]), imagej=True, metadata={"axes": "ZCYX"}, compression=None, truncate=True)
    write("alpha-straight", np.dstack([RGB, ALPHA]), extrasamples=["unassalpha"])
    write(
        "alpha-premultiplied",
        np.dstack([np.round(RGB * (ALPHA / 255)[..., None]), ALPHA]).astype(np.uint8),
        extrasamples=["assocalpha"],
    )
    write("greyalpha", np.dstack([GREY, ALPHA]), photometric="minisblack", extrasamples=["unassalpha"])
    write("grey-negative", 255 - GREY, photometric="miniswhite")
    write("grey-pages", np.stack([GREY, RGB[..., 1]]), photometric="minisblack")
    write("counts-12bit", COUNTS.astype(np.uint16), bitspersample=12, compression=None)
    write("counts-32bit", COUNTS.astype(np.uint32), compression="lzw", predictor=True)
    write("counts-float", COUNTS.astype(np.float32), predictor=True, tile=(16, 16))
    write("counts-double", COUNTS.astype(np.float64), byteorder=">")
    write("signed-16bit", (COUNTS - 1000).astype(np.int16), predictor=True)
    write("signed-64bit", COUNTS - 1000)
    photo, bits = Image.fromarray(RGB), Image.fromarray(BITS)
    copy("rgb-fill-order", photo, "-c", "lzw", "-f", "lsb2msb")
    copy("rgb-packbits", photo, "-c", "packbits")
    copy("rgb-jpeg-strips", photo, "-c", "jpeg:r:90", "-r", "16")
    copy("rgb-ycbcr", photo.convert("YCbCr"), "-c", "zip")
    copy("bits-fill-order", bits, "-c", "none", "-f", "lsb2msb")
    for coding in ["g3", "g3:2d", "g3:1d:fill", "g3:2d:fill", "g4"]:
        copy("bits-" + coding.replace(":", "-"), bits, "-c", coding, "-r", "10")
    bits.save(out / "bits-runs.tif", compression="tiff_ccitt")
    palette = np.zeros((3, 256), np.uint16)
    palette[:, 9] = 65535
    write("bits-palette", BITS * np.uint8(9), photometric="palette", colormap=palette, bitspersample=4, compression=None)


def jpegs(out: Path, scratch: Path) -> None:
    Image.fromarray(RGB).save(scratch / "in.ppm")
    (scratch / "scans").write_text("0; 1; 2;")
    for name, flags in {
        "progressive-restarts": "-progressive -restart 2B",
        "restarts": "-restart 1",
        "sampled-3x1": "-sample 3x1",
        "sampled-unevenly": "-sample 1x2,2x1,1x1",
        "untransformed": "-rgb",
        "three-scans": f"-scans {scratch / 'scans'}",
    }.items():
        run("cjpeg", "-quality", "95", *flags.split(), "-outfile", out / f"rgb-{name}.jpg", scratch / "in.ppm")
    Image.fromarray(RGB).convert("CMYK").save(out / "rgb-cmyk-subsampled.jpg", quality=95, subsampling=2)


def heifs(out: Path, scratch: Path) -> None:
    pillow_heif.register_heif_opener()
    photo = Image.fromarray(RGB)
    video = {"quality": 90, "matrix_coefficients": 1, "full_range_flag": 0}
    photo.save(out / "rgb-709-video-range.heic", **video)
    Image.fromarray(np.dstack([RGB, ALPHA])).save(out / "alpha.heic", quality=90)
    pillow_heif.from_bytes("RGB;16", photo.size, (RGB * np.uint16(257)).tobytes()).save(out / "rgb-10bit.heic", **video)
    photo.save(out / "rgb-tiles.heic", tile_size=32, **video)
    Image.fromarray(GREY).save(out / "grey-tiles.heic", tile_size=32, quality=90)
    for name in "rgb-709-video-range", "rgb-tiles":  # with the colours in the stream alone
        (out / f"{name}-no-box.heic").write_bytes((out / f"{name}.heic").read_bytes().replace(b"colrnclx", b"freenclx"))
    Image.fromarray(np.dstack([RGB, ALPHA])).convert("RGBa").save(out / "alpha-premultiplied.heic", quality=95)
    for number, stored in {6: np.rot90(RGB), 2: RGB[:, ::-1], 5: RGB.transpose(1, 0, 2)}.items():
        exif = Image.Exif()
        exif[274] = number
        Image.fromarray(stored).save(out / f"rgb-turned-{number}.heic", quality=90, exif=exif.tobytes())
    for name, stored, flags in [
        ("rgb-turned", RGB.transpose(1, 0, 2), "--irot 1 --imir 0"),
        ("rgb-10bit", RGB, "--depth 10"),
        ("alpha", np.dstack([RGB, ALPHA]), ""),
    ]:
        Image.fromarray(stored).save(scratch / "in.png")
        run("avifenc", "--min", "0", "--max", "8", *flags.split(), scratch / "in.png", out / f"{name}.avif")


def main() -> None:
    for name, write in {"tiff": tiffs, "jpeg": jpegs, "heif": heifs}.items():
        (HERE / name).mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            write(HERE / name, Path(scratch))


if __name__ == "__main__":
    main()
