import type { Rgba, ShrinkOptions, Shrunk } from "llec";

import { find, part } from "./dom.js";
import type { Studio } from "./studio.js";
import * as words from "./words.js";

function input(id: string): HTMLInputElement {
  return find(`#${id}`, HTMLInputElement);
}

/** A slider at its top leaves the choice to llec, which may then use less to meet a size limit. */
function chosenOptions(): ShrinkOptions {
  const unlessTop = (id: string, unit = 1): number | undefined =>
    input(id).value === input(id).max ? undefined : input(id).valueAsNumber / unit;
  const limit = input("limit");
  return {
    colors: unlessTop("colors"),
    quality: unlessTop("quality"),
    dither: unlessTop("dither", 100),
    maxBytes:
      limit.value !== "" && limit.validity.valid
        ? Math.round(1000 * limit.valueAsNumber)
        : undefined,
  };
}

function remarkOn(shrunk: Shrunk, file: File): string {
  if (shrunk.bytes.length > file.size) return "The original is not a PNG, and is smaller as it is.";
  if (shrunk.action === "quantized")
    return `Reduced to ${words.counted(shrunk.palette.length, "colour")}.`;
  if (shrunk.palette.length > 0)
    return "Every pixel is kept, as it fits a palette. Lower Colours to save more.";
  if (shrunk.action === "recompressed")
    return "Every pixel is kept, as fewer colours would save too little.";
  return "This is the original: llec cannot improve it with these settings.";
}

function swatchOf(color: Rgba): HTMLElement {
  const levels = color[3] === 255 ? color.slice(0, 3) : color;
  const swatch = document.createElement("li");
  swatch.title = `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
  swatch.style.setProperty("--color", swatch.title);
  return swatch;
}

function lightness([red, green, blue, alpha]: Rgba): number {
  return (alpha < 255 ? 1e4 : 0) + 3 * red + 6 * green + blue;
}

/** The settings, and the sizes and the palette of the selected picture's result. */
export class ShrinkPanel {
  #shown: Shrunk | undefined;

  constructor(private readonly studio: Studio) {
    for (const id of ["colors", "quality", "dither"]) {
      const [slider, number] = [input(id), input(`${id}-number`)];
      slider.oninput = () => (number.value = slider.value);
      number.oninput = () => {
        if (number.value !== "" && number.validity.valid) slider.value = number.value;
      };
      // The slider brings a number into its range.
      number.onchange = () => {
        if (number.value !== "") slider.value = number.value;
        number.value = slider.value;
      };
    }
    const limit = input("limit");
    limit.onchange = () => {
      if (!limit.validity.valid) limit.value = "";
    };
    const form = find("#settings", HTMLFormElement);
    const apply = (): void => {
      studio.options.shrink = chosenOptions();
      studio.updateSoon();
    };
    form.oninput = form.onchange = apply;
    form.onsubmit = () => false;
    part("#defaults").onclick = () => {
      form.reset();
      apply();
    };
  }

  render(): void {
    const item = this.studio.selected;
    if (!item) return;
    const answer = item.answers.shrink;
    const shrunk = answer?.shrunk;
    const after = shrunk?.bytes.length ?? 0;
    const remarks = (answer?.warnings ?? []).concat(answer?.error ?? []).map(words.sentence);
    if (shrunk) remarks.push(remarkOn(shrunk, item.file));
    part("#saving").textContent = shrunk
      ? words.saving(item.file.size, after)
      : answer
        ? "No result"
        : "Working…";
    part("#summary").classList.toggle(
      "failed",
      answer?.error !== undefined || after > item.file.size,
    );
    part("#sizes").textContent = shrunk
      ? words.sizes(item.file.size, after)
      : words.size(item.file.size);
    part("#remark").textContent = remarks.join(" ");

    part("#palette-section").hidden = !shrunk;
    if (!shrunk || shrunk === this.#shown) return;
    this.#shown = shrunk;
    const colors = [...shrunk.palette].sort((one, other) => lightness(one) - lightness(other));
    part("#palette-count").textContent =
      colors.length > 0 ? words.counted(colors.length, "colour") : "none";
    part("#palette").style.setProperty("--cell", colors.length > 64 ? "10px" : "20px");
    part("#palette").replaceChildren(...colors.map(swatchOf));
  }
}
