import { argumentsOf, inOurWords, isBlob } from "./arguments.js";
import { type Entry, run } from "./engine.js";
import type * as types from "./types.js";

export { type CompiledModule, init, type WasmSource } from "./engine.js";
export type * from "./types.js";

/** No file meets `maxBytes` and `leastQuality`. */
export class LimitNotMet extends Error {
  override name = "LimitNotMet";
}

interface Report {
  error?: string;
  isLimit?: boolean;
  warnings: string[];
}

function warnOnConsole(message: string): void {
  console.warn(`llec: ${message}`);
}

/** The module's report, less its warnings, and the bulk of its result. */
async function call<Result>(
  entry: Entry,
  picture: types.Picture,
  options: types.CommonOptions,
): Promise<[Result, Uint8Array<ArrayBuffer>]> {
  const contents = isBlob(picture) ? await picture.arrayBuffer() : picture;
  const { report, bulk } = await run(entry, argumentsOf(entry, contents, options));
  const { error, isLimit, warnings, ...result } = JSON.parse(report) as Report;
  if (error !== undefined) throw new (isLimit ? LimitNotMet : Error)(inOurWords(error));
  const colorSpace = (picture as { colorSpace?: string | null }).colorSpace ?? "srgb";
  if (colorSpace !== "srgb") warnings.push(`the pixels are taken to be sRGB, not ${colorSpace}`);
  for (const warning of warnings) (options.onWarning ?? warnOnConsole)(inOurWords(warning));
  return [result as Result, bulk];
}

/**
 * Makes a PNG smaller, as `llec-quantize --optimize` does, or makes a small PNG of pixels.
 *
 * By default the result is never larger than a PNG that is given. Where quantizing does not pay,
 * the pixels are kept and recompressed, and failing that the bytes are kept.
 */
export async function shrink(
  picture: types.Picture,
  options: types.ShrinkOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return (await shrinkWithDetails(picture, options)).bytes;
}

/** `shrink`, which also tells what was done, and gives the file's palette. */
export async function shrinkWithDetails(
  picture: types.Picture,
  options: types.ShrinkOptions = {},
): Promise<types.Shrunk> {
  const [details, bytes] = await call<Omit<types.Shrunk, "bytes">>("shrink", picture, options);
  return { bytes, ...details };
}

/** Reduces a picture to a palette and an index for each pixel, as for a GIF or a texture. */
export async function quantize(
  picture: types.Picture,
  options: types.QuantizeOptions = {},
): Promise<types.Quantized> {
  const [result, indices] = await call<Omit<types.Quantized, "indices">>(
    "quantize",
    picture,
    options,
  );
  return { ...result, indices };
}

/** A picture's main colours, the largest share first. There are none if no pixel is visible. */
export async function palette(
  picture: types.Picture,
  options: types.PaletteOptions = {},
): Promise<types.Swatch[]> {
  const [{ colors }] = await call<{ colors: types.Swatch[] }>("palette", picture, options);
  return colors;
}

/** Labels each pixel of a photograph with its material, in sun and shade alike. */
export async function segment(
  picture: types.Picture,
  options: types.SegmentOptions = {},
): Promise<types.Scene> {
  const examples = (options as types.SegmentOptions | null)?.examples;
  if (isBlob(examples)) options = { ...options, examples: await examples.arrayBuffer() };
  const [result, labels] = await call<Omit<types.Scene, "labels">>("segment", picture, options);
  return { ...result, labels };
}
