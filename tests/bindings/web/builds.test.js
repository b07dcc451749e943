// The package among build tools. The samples are taken from the manual as they stand.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";

import imagemin from "imagemin";
import { shrink } from "llec";
import { build } from "vite";

import { launch, serve } from "./browser.js";
import { coffee, colorCount, decode, difference, encode, photo, source } from "./pictures.js";

const manual = readFileSync(source("docs/javascript.md"), "utf8");
const readme = readFileSync("node_modules/llec/README.md", "utf8");

function sample(page, mark) {
  const found = [...page.matchAll(/```js\n(.*?)```/gs)].find(([, code]) => code.includes(mark));
  assert.ok(found, mark);
  return found[1];
}

/** A new folder, from which the installed packages are found. */
function project(files) {
  const folder = mkdtempSync(resolve("project-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

function assertShrunk(file) {
  assert.ok(file.length < coffee.length / 2);
  assert.ok(colorCount(decode(file)) <= 256);
  assert.ok(difference(decode(file), decode(coffee)) < 4);
}

for (const [name, page] of Object.entries({ manual, readme })) {
  test(`the ${name}'s samples for Node and imagemin run`, () => {
    const cwd = project({
      "photo.png": coffee,
      "images/photo.png": coffee,
      "images/other.jpg": "not a PNG",
      "basic.js": sample(page, "await segment("),
      "minify.js": sample(page, "await imagemin("),
    });
    for (const script of ["basic.js", "minify.js"]) execFileSync("node", [script], { cwd });
    assertShrunk(readFileSync(join(cwd, "small.png")));
    assertShrunk(readFileSync(join(cwd, "small/photo.png")));
    assert.equal(readFileSync(join(cwd, "small/other.jpg"), "utf8"), "not a PNG");
  });
}

test("shrink itself is an imagemin plugin", async () => {
  assertShrunk(await imagemin.buffer(coffee, { plugins: [shrink] }));
});

test("the manual's Vite build shrinks a site's PNGs, and leaves a damaged one", async () => {
  const root = project({
    "vite.config.js": sample(manual, "generateBundle"),
    "index.html": '<img src="./cut.png"><img src="./photo.png">',
    "cut.png": coffee.subarray(0, 9999),
    "photo.png": coffee,
  });
  await build({ root, logLevel: "error" });
  const assets = join(root, "dist/assets");
  const [cut, whole] = readdirSync(assets)
    .sort()
    .map((name) => readFileSync(join(assets, name)));
  assert.deepEqual(cut, coffee.subarray(0, 9999));
  assertShrunk(whole);
});

test("it runs in a browser: bundled by Vite, in a worker, and as plain modules", async (context) => {
  const files = {
    "photo.png": encode(photo()),
    "index.html": '<script type="module" src="./main.js"></script>',
    "worker.js": sample(manual, "onmessage"),
    "main.js": `import { shrink } from "llec";
      const file = await (await fetch(new URL("./photo.png", import.meta.url))).blob();
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.postMessage(file);
      const reply = await new Promise((take) => (worker.onmessage = take));
      window.results = [[...reply.data.bytes], [...(await shrink(file))]];`,
  };
  const bundled = project(files);
  await build({ root: bundled, base: "./", logLevel: "error" });
  const plain = project(files);
  cpSync("node_modules/llec/dist", join(plain, "llec"), { recursive: true });
  for (const name of ["main.js", "worker.js"]) {
    writeFileSync(join(plain, name), files[name].replace('"llec"', '"./llec/index.js"'));
  }

  const browser = await launch();
  context.after(() => browser.close());
  const wanted = [...(await shrink(files["photo.png"]))];
  for (const folder of [join(bundled, "dist"), plain]) {
    const page = await browser.newPage();
    await page.goto(await serve(folder));
    const results = await page.waitForFunction(() => window.results);
    assert.deepEqual(await results.jsonValue(), [wanted, wanted]);
  }
});

test("the types accept a right program and refuse a wrong one", () => {
  const cwd = project({
    "use.mts": `import { segment, shrink, type ShrinkOptions } from "llec";
      import plugin from "llec/imagemin";
      const options: ShrinkOptions = { colors: 16, pattern: "bayer" };
      new Blob([await shrink(new ImageData(1, 1), options), "text"]);
      (await segment(await plugin(options)(new Uint8Array()))).classes[0].share.toFixed();
      // @ts-expect-error
      await shrink("photo.png");
      // @ts-expect-error
      await shrink(new Blob(), { colours: 16 });`,
  });
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  execFileSync(resolve("node_modules/.bin/tsc"), [...flags, "use.mts"], { cwd, stdio: "inherit" });
});
