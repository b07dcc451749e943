#!/usr/bin/python3
"""Draws the README's picture: a photograph beside pngquant's and llec-quantize's defaults.

Each column has the file's size as a bar, the whole picture, and a detail enlarged.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from picture_scores import Original, require_programs, run

WIDTH, GAP, HEADER = 300, 6, 56
ZOOM = 4
DETAIL_WIDTH, DETAIL_HEIGHT = WIDTH // ZOOM, 56
FONT = "DejaVuSans.ttf"


def column(label: str, color: str, file: Path, full_bytes: int, corner: list[int]) -> Image.Image:
    with Image.open(file) as opened:
        picture = opened.convert("RGB")
    left, top = corner
    box = (left, top, left + DETAIL_WIDTH, top + DETAIL_HEIGHT)
    if min(corner) < 0 or box[2] > picture.width or box[3] > picture.height:
        sys.exit(f"the detail {box} is not inside {picture.width} x {picture.height} pixels")
    scale = WIDTH / picture.width
    whole = picture.resize((WIDTH, round(picture.height * scale)), Image.Resampling.LANCZOS)
    ImageDraw.Draw(whole).rectangle([round(edge * scale) for edge in box], outline="white")
    detail = picture.crop(box).resize((WIDTH, ZOOM * DETAIL_HEIGHT), Image.Resampling.NEAREST)

    sheet = Image.new("RGB", (WIDTH, HEADER + whole.height + GAP + detail.height), "white")
    sheet.paste(whole, (0, HEADER))
    sheet.paste(detail, (0, HEADER + whole.height + GAP))
    size, pen = file.stat().st_size, ImageDraw.Draw(sheet)
    pen.text((2, 4), label.format(f"{size / 1000:.0f} kB"), "black", ImageFont.truetype(FONT, 20))
    pen.rectangle((0, 33, WIDTH, HEADER - GAP - 1), "#e8e8e8")
    pen.rectangle((0, 33, round(WIDTH * size / full_bytes), HEADER - GAP - 1), color)
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", help="the path of llec-quantize")
    parser.add_argument("image", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--detail", type=int, nargs=2, metavar=("LEFT", "TOP"), required=True)
    arguments = parser.parse_args()
    require_programs([arguments.tool, "pngquant"])
    with tempfile.TemporaryDirectory() as folder:
        source = Original(arguments.image, Path(folder)).file
        theirs, ours = Path(folder, "theirs.png"), Path(folder, "ours.png")
        run(["pngquant", "-o", theirs, source])
        run([arguments.tool, "-o", ours, source])
        saving = 1 - ours.stat().st_size / theirs.stat().st_size
        change = f"{abs(saving):.0%} {'less' if saving >= 0 else 'more'}"
        columns = [
            column(label, color, file, source.stat().st_size, arguments.detail)
            for label, color, file in (
                ("Original PNG: {}", "#777777", source),
                ("pngquant: {}", "#d55e00", theirs),
                ("llec: {}, " + change, "#0072b2", ours),
            )
        ]
    sheet = Image.new("RGB", (len(columns) * (WIDTH + GAP) - GAP, columns[0].height), "white")
    for index, part in enumerate(columns):
        sheet.paste(part, (index * (WIDTH + GAP), 0))
    sheet.save(arguments.output, optimize=True)


if __name__ == "__main__":
    main()
