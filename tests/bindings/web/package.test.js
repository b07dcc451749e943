import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

import { init, LimitNotMet, palette, quantize, segment, shrink, shrinkWithDetails } from "llec";

import {
  claiming,
  coffee,
  colorCount,
  decode,
  difference,
  encode,
  flag,
  paint,
  photo,
  withChunk,
} from "./pictures.js";

// The module's memory is not exported by the package, so it is caught as each instance is made.
const memories = [];
const instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = async (...given) => {
  const instance = await instantiate(...given);
  memories.push(instance.exports.memory);
  return instance;
};

const picture = photo();
const png = encode(picture);
const quiet = { onWarning() {} };

function expanded({ width, height, palette, indices }) {
  return paint(width, height, (x, y) => palette[indices[y * width + x]]);
}

test("the first calls may come together, after a failed load, from an array that is reused", async () => {
  await assert.rejects(init(new Uint8Array(9)), /llec.wasm could not be loaded/);
  const frame = paint(1, 1, () => [0, 0, 0]);
  const calls = [10, 20, 30].map((level) => {
    frame.data[0] = level;
    return palette(frame);
  });
  assert.deepEqual(
    (await Promise.all(calls)).map(([{ rgb }]) => rgb[0]),
    [10, 20, 30],
  );
  assert.equal(memories.length, 1);
});

test("the package has no scripts and no dependencies, and has the notices", () => {
  const manifest = JSON.parse(readFileSync("node_modules/llec/package.json"));
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /scripts|ependencies|private/.test(key)),
    [],
  );
  const notices = readFileSync("node_modules/llec/LICENSE-THIRD-PARTY", "utf8");
  for (const name of ["Eigen", "Spectra", "nanoflann", "libdeflate", "zlib", "libpng", "musl"]) {
    assert.ok(notices.includes(name), name);
  }
});

test("a photograph shrinks to a close picture, and a second run changes nothing", async () => {
  const { bytes, action, palette } = await shrinkWithDetails(coffee);
  assert.equal(action, "quantized");
  assert.ok(bytes.length < coffee.length / 2.5);
  assert.equal(colorCount(decode(bytes)), palette.length);
  assert.ok(difference(decode(bytes), decode(coffee)) < 2);
  assert.deepEqual(await shrinkWithDetails(bytes), { bytes, action: "unchanged", palette });
});

test("init takes a path, and pixels in another colour space get a warning", async () => {
  assert.ok((await init("node_modules/llec/dist/llec.wasm")) instanceof WebAssembly.Module);
  const warnings = [];
  for (const colorSpace of ["display-p3", "srgb", undefined, null]) {
    await palette({ ...flag, colorSpace }, { onWarning: (text) => warnings.push(text) });
  }
  assert.deepEqual(warnings, ["the pixels are taken to be sRGB, not display-p3"]);
});

test("every kind of input gives the same file", async () => {
  const wanted = await shrink(png);
  const padded = Buffer.concat([Buffer.alloc(3), png]).subarray(3);
  const rgb = { ...picture, channels: 3, data: picture.data.filter((_, at) => at % 4 < 3) };
  const foreign = runInNewContext("Uint8Array.from(png)", { png });
  for (const input of [
    padded,
    foreign,
    new Uint8Array(png).buffer,
    new Blob([png]),
    picture,
    rgb,
  ]) {
    assert.deepEqual(await shrink(input), wanted);
  }
});

test("each option of shrink has its effect", async () => {
  const pixels = async (options, input = png) =>
    decode(await shrink(input, { ...quiet, ...options }));
  const size = async (options) => (await shrink(png, options)).length;
  assert.equal(colorCount(await pixels({ colors: 7 })), 7);
  assert.deepEqual(await pixels({ lossless: true }), picture);
  assert.deepEqual(await pixels({ colors: 4, leastQuality: 90 }), picture);
  assert.ok((await size({ quality: 30 })) < (await size({})));
  assert.ok((await size({ lossy: 80 })) < (await size({ lossy: 0 })));
  assert.ok((await size({ colors: 8, dither: 0 })) < (await size({ colors: 8 })));
  assert.ok((await size({ maxBytes: 2000 })) <= 2000);
  assert.equal(await size({ max_bytes: 2000 }), await size({ maxBytes: 2000, colors: undefined }));
  assert.notEqual(await size({ speed: 11 }), await size({ speed: 1 }));
  assert.equal(
    (await shrinkWithDetails(await shrink(png), { optimize: false })).action,
    "quantized",
  );

  const veil = paint(2, 1, (x) => [0, 0, 0, x ? 200 : 0]);
  assert.deepEqual(
    [...(await pixels({ background: "#f00" }, veil)).data],
    [255, 0, 0, 255, 55, 0, 0, 255],
  );
  assert.deepEqual(
    [...(await pixels({ alphaThreshold: 128 }, veil)).data],
    [0, 0, 0, 0, 0, 0, 0, 255],
  );

  const linear = withChunk(png, "gAMA", [0, 1, 134, 160]);
  const warnings = [];
  const keepsGamma = async (options) =>
    Buffer.from(
      await shrink(linear, { ...options, onWarning: (text) => warnings.push(text) }),
    ).includes("gAMA");
  assert.ok(await keepsGamma({ strip: true, keepProfile: true }));
  assert.ok(!(await keepsGamma({ strip: true })));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /colours will change; keepProfile keeps it/);
});

test("the patterns are the ones that they are called", async () => {
  const inks = [
    [0, 0, 0],
    [255, 255, 255],
  ];
  const dots = async (pattern, level) =>
    (
      await quantize(
        paint(64, 64, () => [level, level, level]),
        { palette: inks, pattern },
      )
    ).indices;
  const repeats = (indices) => indices.every((index, at) => index === indices[at ^ 16]);
  assert.ok(repeats(await dots("bayer", 100)));
  assert.ok(!repeats(await dots("blue_noise", 100)));
  // Atkinson's loses a quarter of each error, so a faint shade gets no dots.
  assert.ok(!(await dots("atkinson", 20)).includes(1));
  for (const pattern of ["diffusion", "blue_noise"])
    assert.ok((await dots(pattern, 20)).includes(1));
});

test("quantize gives a palette and indices, as the picture is displayed", async () => {
  const result = await quantize(png, { colors: 32, dither: 0 });
  assert.equal(result.palette.length, 32);
  assert.ok(difference(expanded(result), picture) < 10);
  assert.deepEqual(expanded(await quantize(flag)), flag);

  const given = await quantize(
    paint(3, 1, (x) => [120 * x, 120 * x, 120 * x, x === 1 ? 0 : 255]),
    {
      palette: [
        [255, 255, 255],
        [0, 0, 0],
      ],
      dither: 0,
    },
  );
  assert.deepEqual([...given.indices], [1, 2, 0]);
  assert.deepEqual(given.palette[2], [0, 0, 0, 0]);

  const turned = Buffer.from("4d4d002a00000008000101120003000000010006000000000000", "hex");
  const { width, height } = await quantize(withChunk(png, "eXIf", turned));
  assert.deepEqual([width, height], [picture.height, picture.width]);
});

test("palette and segment find a flag's colours and their shares", async () => {
  assert.deepEqual(await palette(flag), [
    { color: "#c81e1e", rgb: [200, 30, 30], share: 0.5 },
    { color: "#1428b4", rgb: [20, 40, 180], share: 0.375 },
    { color: "#fadc00", rgb: [250, 220, 0], share: 0.125 },
  ]);
  assert.equal((await palette(png)).length, 8);
  assert.deepEqual(await palette(paint(2, 2, () => [0, 0, 0, 0])), []);

  const scene = await segment(encode(flag));
  assert.deepEqual(
    scene.classes.map(({ share }) => share),
    [0.5, 0.375, 0.125],
  );
  assert.deepEqual(
    paint(80, 40, (x, y) => scene.classes[scene.labels[80 * y + x]].rgb),
    flag,
  );
  assert.equal((await segment(coffee, { classes: 5 })).classes.length, 5);
  assert.equal((await segment(flag, { maxClasses: 2, ...quiet })).classes.length, 2);
});

test("segment takes regions, a least patch and examples", async () => {
  const stripes = paint(90, 60, (x, y) =>
    x === 8 && y === 8 ? [20, 40, 180] : x >= 30 && x < 60 ? [20, 40, 180] : [200, 30, 30],
  );
  const patches = async (options) =>
    (await segment(stripes, options)).classes.map((each) => each.patches);
  assert.deepEqual(await patches({ minPatchSize: 9 }), [2, 1]);
  assert.deepEqual(await patches({ minPatchSize: 1 }), [2, 2]);
  assert.deepEqual(await patches({ regions: true, classes: 3 }), [1, 1, 1]);

  const strokes = paint(80, 40, (x, y) =>
    y < 15 || y > 25
      ? [0, 0, 0, 0]
      : x > 5 && x < 30
        ? [0, 255, 0]
        : x > 45 && x < 65
          ? [255, 0, 255]
          : [0, 0, 0, 0],
  );
  const { labels, classes } = await segment(flag, {
    examples: new Blob([encode(strokes)]),
    ...quiet,
  });
  assert.deepEqual(
    [0, 50].map((x) => classes[labels[x]].paint),
    ["#00ff00", "#ff00ff"],
  );
});

const refusals = [
  [() => shrink(png.subarray(0, 200)), /truncated/],
  [() => shrink(new Uint8Array()), /empty/],
  [() => palette(Buffer.from("\xff\xd8\xff\xe0", "latin1")), /not a PNG but JPEG/],
  [() => shrink("photo.png"), /picture is "photo.png", but must be a PNG's bytes/],
  [() => shrink({ ...picture, width: 95 }), /picture.data.length is 24576/],
  [() => shrink({ ...picture, data: new Float32Array(4) }), /Float32Array/],
  [() => shrink(png, 16), /options is 16/],
  [() => segment(png, null), /options is null/],
  [() => shrink(png, { colours: 16 }), /no option "colours"; it has .*colors/],
  [() => shrink(png, { colors: "16" }), /colors is "16", but must be an integer/],
  [() => shrink(png, { colors: 257 }), /colors is 257/],
  [() => shrink(png, { quality: [0.6, 0.8] }), /quality is of type Array/],
  [() => shrink(png, { quality: 50, leastQuality: 60 }), /: leastQuality is 60/],
  [() => quantize(png, { dither: 2 }), /: dither is 2/],
  [() => shrink(png, { pattern: "noise" }), /"blue_noise"/],
  [() => shrink(png, { background: "teal" }), /background is .teal./],
  [() => quantize(png, { palette: [[1, 2, 300]] }), /palette\[0\] is 300/],
  [() => quantize(png, { palette: [[1, 2, 3]], colors: 4 }), /palette excludes colors/],
  [() => shrink(png, { maxBytes: 20 }), (error) => error instanceof LimitNotMet],
  [() => shrink(claiming(8001, 8000)), /8001 x 8000 pixels is over the limit of 64000000/],
  [() => segment(claiming(2 ** 31 - 1, 2 ** 31 - 1)), /over the limit/],
  [() => quantize(picture, { maxPixels: 100 }), /over the limit of 100/],
  [() => shrink(png, { maxPixels: 1e8 }), /maxPixels is 100000000, but must be at most/],
  // These two come from libpng, by a longjmp.
  [() => shrink(claiming(30, 30)), /corrupt PNG/],
  [() => shrink(claiming(1, 1, Buffer.from([9, 0, 0]))), /corrupt PNG: .*filter/],
];

test("bad input is refused with its cause, and the next call works", async () => {
  const wanted = await shrink(png);
  for (const [call, cause] of refusals) {
    await assert.rejects(call, cause);
    assert.deepEqual(await shrink(png), wanted);
  }
});

test("memory does not grow over a thousand calls, of which some fail", async () => {
  const round = async (seed) => {
    const small = photo(32, 24, seed + 1);
    await shrink(encode(small), { colors: 16 });
    await [quantize, palette, segment][seed % 3](small, quiet);
    for (const place of [seed, seed + 1, seed + 2])
      await assert.rejects(refusals[place % refusals.length][0]);
  };
  for (let seed = 0; seed < 30; ++seed) await round(seed);
  const before = [memories.length, memories.at(-1).buffer.byteLength];
  for (let seed = 0; seed < 200; ++seed) await round(seed);
  assert.deepEqual([memories.length, memories.at(-1).buffer.byteLength], before);
});

test("a large picture's sums do not overflow 32 bits, and its memory is given back", async () => {
  for (const [width, height] of [
    [6000, 5000],
    [30_000_000, 1],
  ]) {
    const large = { width, height, data: new Uint8Array(4 * width * height).fill(255) };
    new Uint32Array(large.data.buffer).fill(0xff1e1ec8, 0, 7_500_000);
    const found = (await segment(large)).classes.map(({ color, share }) => [color, share]);
    assert.deepEqual(found, [
      ["#ffffff", 0.75],
      ["#c81e1e", 0.25],
    ]);
  }
  await shrink(png);
  assert.ok(memories.at(-1).buffer.byteLength < 32 << 20);
});

test("running out of memory is an error like any other", async () => {
  const file = new Uint8Array(2 ** 31 - 2 ** 20);
  await assert.rejects(shrink(file), /more memory/);
  assert.equal(colorCount(decode(await shrink(png, { colors: 5 }))), 5);
});

const tool = process.env.LLEC_QUANTIZE;
const data = process.env.LLEC_DATA_DIR;
const byTool = (file, ...flags) =>
  execFileSync(tool, ["-q", ...flags, "-"], { input: file, stdio: "pipe" });

test("the defaults are the tool's", { skip: !tool && "LLEC_QUANTIZE is not set" }, async () => {
  // The processor's vectors round differently, so the bytes are close but not the same.
  const [ours, theirs] = [await shrink(coffee), byTool(coffee, "--optimize")];
  assert.ok(Math.abs(ours.length / theirs.length - 1) < 0.02);
  const errors = [ours, theirs].map((file) => difference(decode(file), decode(coffee)));
  assert.ok(Math.abs(errors[0] / errors[1] - 1) < 0.02);
});

test(
  "every kind of PNG is read as the tool reads it",
  { skip: !(tool && data) && "LLEC_QUANTIZE or LLEC_DATA_DIR is not set" },
  async () => {
    const folder = join(data, "pngsuite");
    const names = readdirSync(folder).filter((name) => name.endsWith(".png"));
    assert.ok(names.length > 0);
    for (const name of names) {
      const file = readFileSync(join(folder, name));
      const ours = await shrink(file, { lossless: true, ...quiet }).then(
        Buffer.from,
        () => "refused",
      );
      let theirs = "refused";
      try {
        // The tool copies what does not even start as a PNG.
        if (file.subarray(0, 4).equals(png.subarray(0, 4))) theirs = byTool(file, "--lossless");
      } catch (error) {
        assert.equal(error.status, 25, name);
      }
      assert.deepEqual(ours, theirs, name);
    }
  },
);
