import type { Scene } from "llec";

import { copyOf, find, part } from "./dom.js";
import type { Studio } from "./studio.js";
import type { Viewer } from "./viewer.js";
import * as words from "./words.js";

/** Phones refuse a much larger canvas. */
const mostMapPixels = 8_000_000;

/** Each material in its mean colour. If one is chosen, the others fade. */
function paint({ width, height, labels, classes }: Scene, chosen: number | undefined): void {
  const step = Math.ceil(Math.sqrt((width * height) / mostMapPixels));
  const map = new ImageData(Math.ceil(width / step), Math.ceil(height / step));
  const levels = new Uint8Array(4 * 256);
  for (const [label, { rgb }] of classes.entries()) {
    levels.set([...rgb, label === (chosen ?? label) ? 255 : 24], 4 * label);
  }
  const [colors, pixels] = [new Uint32Array(levels.buffer), new Uint32Array(map.data.buffer)];
  for (let y = 0, at = 0; y < height; y += step) {
    for (let x = 0; x < width; x += step) pixels[at++] = colors[labels[y * width + x] ?? 0] ?? 0;
  }
  const canvas = Object.assign(find("#map", HTMLCanvasElement), {
    width: map.width,
    height: map.height,
  });
  canvas.getContext("2d")?.putImageData(map, 0, 0);
}

/** The selected picture's materials: their map, and their shares. */
export class MaterialsPanel {
  #shown: Scene | undefined;
  #chosen: number | undefined;

  constructor(
    private readonly studio: Studio,
    private readonly viewer: Viewer,
  ) {
    const count = find("#classes", HTMLSelectElement);
    for (let classes = 2; classes <= 12; ++classes) count.add(new Option(String(classes)));
    count.onchange = () => {
      studio.options.materials = count.value === "" ? {} : { classes: Number(count.value) };
      studio.update();
    };
  }

  render(): void {
    const answer = this.studio.selected?.answers.materials;
    const scene = answer?.scene;
    part("#materials-remark").textContent = (answer?.warnings ?? []).map(words.sentence).join(" ");
    if (scene === this.#shown) return;
    this.#shown = scene;
    this.#chosen = undefined;
    part("#materials").replaceChildren();
    if (!scene) return;
    paint(scene, undefined);
    const largestFirst = [...scene.classes.entries()].sort(
      ([, one], [, other]) => other.share - one.share,
    );
    for (const [label, { color, share }] of largestFirst) {
      const row = part("#materials").appendChild(copyOf("#material-row"));
      const percent = `${(100 * share).toFixed(1)}%`;
      row.style.setProperty("--color", color);
      row.style.setProperty("--share", percent);
      part(".color", row).textContent = color;
      part(".share", row).textContent = percent;
      const button = part("button", row);
      button.setAttribute("aria-pressed", "false");
      button.onclick = () => this.#choose(scene, label, button);
    }
  }

  #choose(scene: Scene, label: number, pressed: HTMLElement): void {
    this.#chosen = label === this.#chosen ? undefined : label;
    for (const button of part("#materials").querySelectorAll("button")) {
      button.setAttribute("aria-pressed", String(button === pressed && label === this.#chosen));
    }
    paint(scene, this.#chosen);
    this.viewer.setSplit(this.#chosen === undefined ? 50 : 0);
  }
}
