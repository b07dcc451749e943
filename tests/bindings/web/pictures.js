// Pictures with known contents, and pngjs as the independent codec.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";

import { PNG } from "pngjs";

export const source = (path) => join(process.env.LLEC_SOURCE, path);

export const coffee = readFileSync(source("examples/sample/coffee.png"));

export function paint(width, height, colorAt) {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let y = 0; y < height; ++y) {
    for (let x = 0; x < width; ++x) data.set(colorAt(x, y), 4 * (y * width + x));
  }
  return { width, height, data };
}

/** Smooth colours with seeded grain. */
export function photo(width = 96, height = 64, seed = 1) {
  const grain = () => (seed = (seed * 48271) % 2147483647) % 17;
  return paint(width, height, (x, y) => [
    120 + 90 * Math.sin(x / 19) * Math.cos(y / 13) + grain(),
    (200 * y) / height + grain(),
    230 - (200 * x) / width + grain(),
  ]);
}

/** Half red, three eighths blue, and an eighth yellow. */
export const flag = paint(80, 40, (x) =>
  x < 40 ? [200, 30, 30] : x < 70 ? [20, 40, 180] : [250, 220, 0],
);

export function encode({ width, height, data }, options = {}) {
  return PNG.sync.write({ width, height, data: Buffer.from(data) }, options);
}

export function decode(png) {
  const { width, height, data } = PNG.sync.read(Buffer.from(png));
  return { width, height, data: new Uint8ClampedArray(data) };
}

export function chunk(type, contents) {
  const framed = Buffer.concat([
    Buffer.alloc(4),
    Buffer.from(type),
    Buffer.from(contents),
    Buffer.alloc(4),
  ]);
  framed.writeUInt32BE(framed.length - 12);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

export function withChunk(png, type, contents) {
  return Buffer.concat([png.subarray(0, 33), chunk(type, contents), png.subarray(33)]);
}

/** A whole file of 16-bit grey, whose rows may be too few or wrong. */
export function claiming(width, height, rows = Buffer.alloc(16)) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 16, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    coffee.subarray(0, 8),
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", []),
  ]);
}

export function colorCount({ data }) {
  return new Set(new Uint32Array(data.buffer, data.byteOffset, data.length / 4)).size;
}

/** The mean absolute difference of the samples. */
export function difference(one, other) {
  if (one.width !== other.width || one.height !== other.height) return Infinity;
  return (
    one.data.reduce((sum, level, at) => sum + Math.abs(level - other.data[at]), 0) / one.data.length
  );
}
