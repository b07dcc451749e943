// Checks the types of a call's arguments and translates them for the module. The defaults, and the
// rules by which options combine, are the library's.

import type { Arguments } from "./engine.js";
import type * as types from "./types.js";

/** Checks a value, and adds it to the arguments. */
type Rule = (name: string, value: unknown, to: Arguments) => void;
type Rules<Options> = Record<keyof Options, Rule>;

const largestInt = 2 ** 31 - 1;

/** Such as "Uint8Array". Unlike `instanceof`, it holds for objects from another frame or context. */
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${String(value)}n`;
  const isPlain = value == null || typeof value === "number" || typeof value === "boolean";
  return isPlain ? String(value) : `of type ${kindOf(value)}`;
}

function rejection(name: string, value: unknown, rule: string, Kind = TypeError): Error {
  return new Kind(`${name} is ${shown(value)}, but must ${rule}`);
}

function checkedInteger(name: string, value: unknown, least: number, most: number): number {
  if (typeof value !== "number" || !Number.isInteger(value)) {
    throw rejection(name, value, "be an integer");
  }
  if (value < least) throw rejection(name, value, `be at least ${least}`, RangeError);
  if (value > most) throw rejection(name, value, `be at most ${most}`, RangeError);
  return value;
}

function integer(least: number, most = largestInt): Rule {
  return (name, value, to) => to.numbers.set(name, checkedInteger(name, value, least, most));
}

const real: Rule = (name, value, to) => {
  if (typeof value !== "number" || Number.isNaN(value)) throw rejection(name, value, "be a number");
  to.numbers.set(name, value);
};

const flag: Rule = (name, value, to) => {
  if (typeof value !== "boolean") throw rejection(name, value, "be true or false");
  to.numbers.set(name, Number(value));
};

const text: Rule = (name, value, to) => {
  if (typeof value !== "string") throw rejection(name, value, "be a string");
  to.bytes.set(name, new TextEncoder().encode(value));
};

const callback: Rule = (name, value) => {
  if (typeof value !== "function") throw rejection(name, value, "be a function");
};

const pattern: Rule = (name, value, to) => {
  // In the order of llec::DitherPattern.
  const names: unknown[] = [
    "diffusion",
    "bayer",
    "blue_noise",
    "atkinson",
  ] satisfies types.DitherPattern[];
  if (!names.includes(value))
    throw rejection(name, value, `be one of ${names.map(shown).join(", ")}`);
  to.numbers.set(name, names.indexOf(value));
};

const colorList: Rule = (name, value, to) => {
  if (!Array.isArray(value)) throw rejection(name, value, "be an array of colours");
  checkedInteger(`${name}.length`, value.length, 1, 256);
  const bytes = new Uint8Array(4 * value.length).fill(255);
  for (const [place, color] of (value as unknown[]).entries()) {
    const entry = `${name}[${place}]`;
    if (!Array.isArray(color) || color.length < 3 || color.length > 4) {
      throw rejection(entry, color, "be [red, green, blue] or [red, green, blue, alpha]");
    }
    bytes.set(
      Array.from(color, (level) => checkedInteger(`a level of ${entry}`, level, 0, 255)),
      4 * place,
    );
  }
  to.bytes.set(name, bytes);
};

function isBytes(value: unknown): value is Uint8Array | Uint8ClampedArray {
  return kindOf(value) === "Uint8Array" || kindOf(value) === "Uint8ClampedArray";
}

export function isBlob(value: unknown): value is Blob {
  return kindOf(value) === "Blob" || kindOf(value) === "File";
}

const picture: Rule = (name, value, to) => {
  if (kindOf(value) === "ArrayBuffer") value = new Uint8Array(value as ArrayBuffer);
  if (isBytes(value)) {
    checkedInteger(`${name}.length`, value.length, 0, largestInt);
    to.bytes.set(name, value);
    return;
  }
  if (typeof value !== "object" || value === null || !("data" in value)) {
    throw rejection(name, value, "be a PNG's bytes, a Blob or an ImageData");
  }
  const pixels = value as Record<keyof types.Pixels, unknown>;
  if (!isBytes(pixels.data)) {
    throw rejection(`${name}.data`, pixels.data, "be a Uint8Array or a Uint8ClampedArray");
  }
  const width = checkedInteger(`${name}.width`, pixels.width, 1, largestInt);
  const height = checkedInteger(`${name}.height`, pixels.height, 1, largestInt);
  const channels = checkedInteger(`${name}.channels`, pixels.channels ?? 4, 1, 4);
  if (pixels.data.length !== width * height * channels) {
    const rule = `be width x height x channels, ${[width, height, channels].join(" x ")}`;
    throw rejection(`${name}.data.length`, pixels.data.length, rule, RangeError);
  }
  to.bytes.set(name, pixels.data);
  to.numbers.set(`${name}Width`, width).set(`${name}Height`, height);
};

const common: Rules<types.CommonOptions> = { maxPixels: integer(1), onWarning: callback };

const rendering = {
  ...common,
  colors: integer(1, 256),
  dither: real,
  pattern,
  lossy: real,
  background: text,
  alphaThreshold: integer(0, 255),
  speed: integer(1),
};

const rules = {
  shrink: {
    ...rendering,
    quality: integer(0),
    leastQuality: integer(0),
    maxBytes: integer(1),
    optimize: flag,
    lossless: flag,
    strip: flag,
    keepProfile: flag,
  } satisfies Rules<types.ShrinkOptions>,
  quantize: {
    ...rendering,
    quality: real,
    palette: colorList,
  } satisfies Rules<types.QuantizeOptions>,
  palette: { ...common, colors: rendering.colors } satisfies Rules<types.PaletteOptions>,
  segment: {
    ...common,
    classes: integer(1, 64),
    maxClasses: integer(1, 64),
    regions: flag,
    minPatchSize: integer(1),
    examples: picture,
  } satisfies Rules<types.SegmentOptions>,
};

function camelCase(name: string): string {
  return name.replace(/[_-]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** An option may also be spelled as in C++ and Python. One that is undefined or null is left out. */
export function argumentsOf(
  entry: keyof typeof rules,
  image: unknown,
  options: unknown,
): Arguments {
  const given: Arguments = { numbers: new Map(), bytes: new Map() };
  picture("picture", image, given);
  if (kindOf(options) !== "Object") throw rejection("options", options, "be an object");
  const known = new Map<string, Rule>(Object.entries(rules[entry]));
  for (const [spelling, value] of Object.entries(options as Record<string, unknown>)) {
    const name = camelCase(spelling);
    const rule = known.get(name);
    if (!rule) {
      const names = [...known.keys()].sort().join(", ");
      throw new TypeError(`${entry} has no option ${shown(spelling)}; it has ${names}`);
    }
    if (value != null) rule(name, value, given);
  }
  return given;
}

/** A message of the library's, with the options' names in place of its fields and flags. */
export function inOurWords(message: string): string {
  return message
    .replace(/^llec: (image\.)?/, "")
    .replace(/\b(alpha_threshold|least_quality|max_pixels)\b/g, camelCase)
    .replace("--keep-profile", "keepProfile");
}
