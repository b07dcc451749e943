// Drives the page in headless Chromium, and checks the files that it gives.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { after, test } from "node:test";

import { unzipSync } from "fflate";
import { shrink } from "llec";

import { launch, serve } from "./browser.js";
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
  source,
} from "./pictures.js";

const address = await serve(process.env.LLEC_PAGE);
const browser = await launch();
after(() => browser.close());

/** Once the test is over, it checks that the page had no error, and asked for nothing but its files. */
async function open(context, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    const isOwn = request
      .url()
      .replace(/^blob:.*/, address)
      .startsWith(address);
    if (!isOwn || request.method() !== "GET") faults.push(request.url());
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address, { waitUntil: "networkidle" });
  return page;
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const slider = (page, name) => page.getByRole("slider", { name });

async function pick(page, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, /Choose pictures|Add pictures/).click(),
  ]);
  await chooser.setFiles(
    Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: "image/png" })),
  );
}

async function downloadOf(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return {
    name: download.suggestedFilename(),
    bytes: new Uint8Array(readFileSync(await download.path())),
  };
}

const download = (page, name = "Download") => downloadOf(page, () => button(page, name).click());

/** The browser loads and draws the pictures some time after the result is there. */
const drawn = (page) =>
  page.evaluate(async () => {
    await Promise.all([...document.querySelectorAll("#stage img")].map((image) => image.decode()));
    await new Promise(requestAnimationFrame);
  });

test("the sample is shrunk, and its sizes, palette and file are true", async (context) => {
  const page = await open(context);
  await page.getByText("Nothing is uploaded").waitFor();
  await button(page, "Try the sample").click();
  const { name, bytes } = await download(page);
  assert.equal(name, "coffee-llec.png");
  assert.deepEqual(bytes, await shrink(coffee));
  assert.ok(difference(decode(bytes), decode(coffee)) < 2);
  assert.equal(await page.textContent("#sizes"), `467 kB → ${Math.round(bytes.length / 1000)} kB`);
  assert.equal(
    await page.textContent("#saving"),
    `${Math.floor(100 - (100 * bytes.length) / coffee.length)}% smaller`,
  );
  assert.equal(await page.locator("#palette li").count(), colorCount(decode(bytes)));
});

test("each control changes the result, and the newest setting wins, without the network", async (context) => {
  const page = await open(context);
  await page.context().setOffline(true);
  const file = encode(photo(300, 200));
  await pick(page, { "a.png": file });
  const gives = async (options) =>
    assert.deepEqual((await download(page)).bytes, await shrink(file, options));
  await gives({});
  for (const colors of ["200", "90", "12"]) await slider(page, "Colours").fill(colors);
  assert.equal(colorCount(decode((await download(page)).bytes)), 12);
  await slider(page, "Dither").fill("0");
  await gives({ colors: 12, dither: 0 });
  await button(page, "Reset").click();
  await page.getByLabel("Quality, as a number").fill("40");
  await gives({ quality: 40 });
  await page.getByLabel("Size limit").fill("0.1");
  await page.locator("#files").getByText("does not fit in 100 B").waitFor();
  await page.getByLabel("Size limit").fill("6");
  await gives({ quality: 40, maxBytes: 6000 });
});

test("a click on a download button during the work gives the result once it is ready", async (context) => {
  const page = await open(context);
  const file = encode(photo(300, 200));
  await pick(page, { "a.png": file });
  const setAndClick = (colors, id) =>
    downloadOf(page, () =>
      page.evaluate(
        ([colors, id]) => {
          const input = document.getElementById("colors");
          input.value = colors;
          input.dispatchEvent(new Event("input", { bubbles: true }));
          document.getElementById(id).click();
        },
        [colors, id],
      ),
    );
  assert.equal(colorCount(decode((await setAndClick(9, "download")).bytes)), 9);
  const entries = unzipSync((await setAndClick(5, "download-all")).bytes);
  assert.equal(colorCount(decode(entries["a.png"])), 5);
});

test("a newer request ends the worker of an older one", async (context) => {
  const page = await open(context);
  await page.getByLabel("Size limit").evaluate((input) => {
    input.value = "200"; // A search of many seconds.
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  const [worker] = await Promise.all([
    page.waitForEvent("worker"),
    pick(page, { "slow.png": encode(photo(2000, 1500)) }),
  ]);
  await Promise.all([worker.waitForEvent("close"), pick(page, { "flag.png": encode(flag) })]);
  assert.deepEqual(decode((await download(page)).bytes), flag);
  assert.equal(await page.locator(".state").first().textContent(), "Working…");
});

test("many files: picked, dropped and pasted; bad ones are told apart, and names stay text", async (context) => {
  const page = await open(context);
  const markup = '<img src=x onerror="document.title=1">.png';
  const veil = paint(40, 30, (x, y) => [250, 6 * x, 0, 255 - 8 * y]);
  await pick(page, {
    "same.bin": encode(flag),
    "cut.png": coffee.subarray(0, 999),
    [markup]: encode(flag),
    "notes.txt": Buffer.from("some text"),
    "huge.png": claiming(30000, 30000),
    "same.png": encode(photo()),
  });
  await page.evaluate(
    async (png) => {
      const transfer = (file) => {
        const files = new DataTransfer();
        files.items.add(file);
        return files;
      };
      const dataTransfer = transfer(new File([new Uint8Array(png)], "Same.png"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      const canvas = new OffscreenCanvas(20, 10).getContext("2d");
      canvas.fillStyle = "#4080c0";
      canvas.fillRect(0, 0, 20, 10);
      const jpeg = await canvas.canvas.convertToBlob({ type: "image/jpeg", quality: 1 });
      const clipboardData = transfer(new File([jpeg], "blå.jpg"));
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    [...encode(veil)],
  );

  const entries = unzipSync((await download(page, "Download all")).bytes);
  const safe = "_img src=x onerror=_document.title=1__.png";
  assert.deepEqual(Object.keys(entries), [
    safe,
    "same.png",
    "Same (2).png",
    "same (3).png",
    "blå.png",
  ]);
  assert.deepEqual(decode(entries[safe]), flag);
  assert.deepEqual(entries["same.png"], await shrink(photo()));
  assert.deepEqual(entries["Same (2).png"], await shrink(veil));
  assert.ok(
    difference(
      decode(entries["blå.png"]),
      paint(20, 10, () => [64, 128, 192]),
    ) < 2,
  );

  const rows = (await page.locator("#files .pick").allInnerTexts()).slice(1);
  assert.match(rows[0], /^cut.png\s+Truncated/);
  assert.ok(rows[1].startsWith(markup));
  assert.match(rows[2], /^notes.txt\s+It is not a picture/);
  assert.match(rows[3], /^huge.png\s+30000 x 30000 pixels is over the limit/);
  assert.match(await page.textContent("#totals"), /3\sfailed/);
  assert.equal(await page.locator('img[src="x"]').count(), 0);
  await button(page, "Remove cut.png").click();
  assert.equal(await page.locator("#files li").count(), 7);
});

test("the original and the result lie on either side of the divider, on the chosen ground", async (context) => {
  const page = await open(context);
  const picture = photo(80, 40);
  picture.data.fill(0, 0, 4 * 80 * 8);
  await pick(page, { "a.png": encode(picture) });
  await slider(page, "Colours").fill("2");
  const result = decode((await download(page)).bytes);
  await drawn(page);
  const shownAt = async (x, y) => {
    const box = await page.locator("#original").boundingBox();
    const clip = {
      x: box.x + ((x + 0.5) * box.width) / 80,
      y: box.y + ((y + 0.5) * box.height) / 40,
      width: 1,
      height: 1,
    };
    return [...decode(await page.screenshot({ clip })).data];
  };
  const [exact, reduced] = [picture, result].map(({ data }) => [
    ...data.subarray(4 * (80 * 30 + 75)).slice(0, 4),
  ]);
  assert.notDeepEqual(reduced, exact);
  assert.deepEqual(await shownAt(75, 30), reduced);
  const stage = await page.locator("#stage").boundingBox();
  await slider(page, "original").hover();
  await page.mouse.down();
  await page.mouse.move(stage.x + stage.width - 2, 300);
  await page.mouse.up();
  assert.deepEqual(await shownAt(75, 30), exact);

  for (const [ground, level] of [
    ["Dark", 17],
    ["Light", 255],
  ]) {
    await page.getByRole("radio", { name: ground }).check();
    assert.deepEqual(await shownAt(20, 3), [level, level, level, 255]);
  }

  const before = await page.locator("#result").boundingBox();
  await button(page, "Zoom in").click({ clickCount: 2 });
  await page.mouse.move(stage.x + 200, 300);
  await page.mouse.down();
  await page.mouse.move(stage.x + 250, 300);
  await page.mouse.up();
  const moved = await page.locator("#result").boundingBox();
  assert.ok(Math.abs(moved.width - 2 * before.width) < 1);
  assert.ok(Math.abs(moved.x - (before.x - before.width / 2 + 50)) < 2);
  assert.deepEqual(await page.locator("#original").boundingBox(), moved);
  await button(page, "Fit").click();
  assert.deepEqual(await page.locator("#result").boundingBox(), before);
});

test("the second view has the materials and their shares", async (context) => {
  const page = await open(context);
  await pick(page, { "flag.png": encode(flag) });
  await page.getByRole("radio", { name: "Materials" }).check();
  await page.getByText("3 materials", { exact: true }).waitFor();
  assert.deepEqual(await page.locator(".share").allTextContents(), ["50.0%", "37.5%", "12.5%"]);
  const map = () =>
    page
      .locator("#map")
      .evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 0, 80, 40).data]);
  assert.deepEqual(await map(), [...flag.data]);
  await button(page, /12.5%/).click();
  assert.equal((await map()).filter((level, at) => at % 4 === 3 && level === 255).length, 400);
  await page.getByRole("combobox").selectOption("2");
  await page.getByText("2 materials", { exact: true }).waitFor();
});

test("the main job can be done by keyboard, at a phone's width", async (context) => {
  const page = await open(context, { viewport: { width: 340, height: 640 }, isMobile: true });
  const tabTo = async (id) => {
    for (
      let presses = 0;
      (await page.evaluate(() => document.activeElement.id)) !== id;
      ++presses
    ) {
      assert.ok(presses < 40, `Tab does not reach ${id}`);
      await page.keyboard.press("Tab");
    }
  };
  const assertFits = async () =>
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  await assertFits();
  await tabTo("sample");
  await page.keyboard.press("Enter");
  await page.getByText("% smaller").first().waitFor();
  await drawn(page);
  await page.keyboard.press("+");
  assert.equal(await page.textContent("#zoom"), "80%");
  await tabTo("divider");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.getAttribute("#divider", "aria-valuenow"), "55");
  await tabTo("colors");
  for (const key of ["Home", "ArrowRight"]) await page.keyboard.press(key);
  await page.getByText("Reduced to 3 colours").waitFor();
  await tabTo("download");
  const { bytes } = await downloadOf(page, () => page.keyboard.press("Enter"));
  assert.equal(colorCount(decode(bytes)), 3);
  await pick(page, { [`${"long".repeat(40)}.png`]: encode(flag) });
  await assertFits();
});

test("page.sh serves the page until it is stopped", async (context) => {
  const server = spawn("bash", [source("examples/bindings/web/page.sh"), "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  context.after(() => server.kill());
  let served;
  for await (const line of createInterface(server.stdout)) {
    if ((served = /^The page is at (http:[^;]*)/.exec(line)?.[1])) break;
  }
  const page = await browser.newPage();
  await page.goto(served);
  await button(page, "Try the sample").click();
  assert.deepEqual((await download(page)).bytes, await shrink(coffee));
});
