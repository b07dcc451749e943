// Shrinks the PNGs that are named with llec, upng-js and the pngquant on the path, in turns.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { shrink } from "llec";
import UPNG from "upng-js";

import { decode, difference } from "./pictures.js";

const files = process.argv.slice(2).map((name) => readFileSync(name));
const contenders = {
  llec: (file) => shrink(file),
  "llec, optimize: false": (file) => shrink(file, { optimize: false }),
  "upng-js": (file) => {
    const image = UPNG.decode(file);
    return new Uint8Array(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, 256));
  },
  pngquant: (input) => execFileSync("pngquant", ["-"], { input, maxBuffer: Infinity }),
};

/** The colour under a clear pixel is no error. */
function onBlack(png) {
  const picture = decode(png);
  const { data } = picture;
  return {
    ...picture,
    data: data.map((level, at) => (at % 4 === 3 ? level : (level * data[at | 3]) / 255)),
  };
}

const rows = {};
for (let round = 0; round < 3; ++round) {
  for (const [name, work] of Object.entries(contenders)) {
    const results = [];
    const start = performance.now();
    for (const file of files) results.push(await work(file));
    const time = Math.round((performance.now() - start) / files.length);
    const errors = results.map((result, i) => difference(onBlack(result), onBlack(files[i])));
    rows[name] = {
      "ms a file": Math.min(time, rows[name]?.["ms a file"] ?? Infinity),
      bytes: results.reduce((sum, result) => sum + result.length, 0),
      "mean error": +(errors.reduce((sum, error) => sum + error) / files.length).toFixed(3),
    };
  }
}
console.table(rows);
const wasm = readFileSync("node_modules/llec/dist/llec.wasm");
console.log(`llec.wasm: ${wasm.length} bytes, ${deflateSync(wasm, { level: 9 }).length} deflated`);
