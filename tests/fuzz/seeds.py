"""Usage: seeds.py FOLDER

Writes small valid files for each fuzzer to start from, into FOLDER/NAME.
"""
import gzip
import io
import struct
import sys
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, PngImagePlugin


def picture(mode: str, file_format: str, **options: Any) -> bytes:
    pixels = np.random.default_rng(1).integers(0, 256, (5, 9, 4), dtype=np.uint8)
    file = io.BytesIO()
    Image.fromarray(pixels).convert(mode).save(file, file_format, **options)
    return file.getvalue()


def png_seeds() -> list[bytes]:
    text = PngImagePlugin.PngInfo()
    text.add_text("Title", "seed")
    plain = [picture(mode, "PNG") for mode in ("1", "L", "LA", "P", "RGB", "RGBA", "I")]
    return plain + [picture("RGB", "PNG", transparency=(1, 2, 3), dpi=(72, 72), pnginfo=text)]


def grey_profile(curve: bytes) -> bytes:
    header = struct.pack(">I12x", 144 + len(curve)) + b"GRAYXYZ ".ljust(112, b"\0")
    return header + struct.pack(">I4sII", 1, b"kTRC", 144, len(curve)) + curve


def jpeg_pnm_seeds() -> list[bytes]:
    turned = Image.Exif()
    turned[0x0112] = 6
    curves = [b"curv" + struct.pack(">4xI3H", 3, 0, 9000, 65535),
              b"para" + struct.pack(">4xH2x5I", 3, 157286, 62119, 3417, 5072, 2651)]
    return [*(picture("L", "JPEG", icc_profile=grey_profile(curve)) for curve in curves),
            picture("L", "JPEG"), picture("CMYK", "JPEG"), picture("RGB", "JPEG", exif=turned),
            picture("RGB", "JPEG", progressive=True, icc_profile=bytes(132)),
            picture("L", "PPM"), picture("RGB", "PPM"), b"P5 # deep\n2 1 1000\n\0\1\3\0"]


def palette_seeds() -> list[bytes]:
    return [b"GIMP Palette\nChannels: RGBA\n#\n1 2 3 4 name\n",
            b"JASC-PAL\r\n0100\r\n1\r\n1 2 3\r\n",
            b'{"colors": [{"color": "#010203", "share": 1}]}',
            b'["rgba(1, 2, 3, 0.5)", [4, 5, 6], {"r": 7, "g": 8, "b": 9}]',
            b"; paint.net\nFF010203\n", "#abc 010203\n".encode("utf-16"),
            bytes(768) + b"\0\2\0\1", picture("P", "PNG")]


def npy_seeds() -> list[bytes]:
    def saved(array: np.ndarray) -> bytes:
        file = io.BytesIO()
        np.save(file, array)
        return file.getvalue()

    cube = np.arange(12).reshape(2, 3, 2)
    types = ("<f4", ">f8", "<i2", "u1", "?")
    return [saved(cube.astype(kind)) for kind in types] + [saved(cube.T)]


def csv_seeds() -> list[bytes]:
    table = b'name,x,y\n"a ""b""",1.5,-2e3\nc,3,4\n'
    return [table, gzip.compress(table, mtime=0), b"x;y\r\n1,5;2\r\n3;\r\n",
            b"# note\n1 2\n3 nan\n", "x\ty\n1\t2\n".encode("utf-16")]


def classes_seeds() -> list[bytes]:
    start = b"llec-scene-classes 1\nclasses 2\n1 2 3\n4 5 6\npaints 0\n"
    start += b"tones 1\n1 2 3.5 0 1 0.25 0.75\n"
    return [start + b"places 0 0\nend\n", start + b"places 2 1\n0 1\nend\n"]


def main(folder: str) -> None:
    for name, seeds in {"png": png_seeds(), "jpeg_pnm": jpeg_pnm_seeds(), "npy": npy_seeds(),
                        "palette": palette_seeds(), "csv": csv_seeds(),
                        "classes": classes_seeds()}.items():
        Path(folder, name).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            Path(folder, name, str(number)).write_bytes(seed)


if __name__ == "__main__":
    main(*sys.argv[1:])
