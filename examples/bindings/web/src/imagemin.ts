import { shrink, type ShrinkOptions } from "./index.js";

declare const Buffer: { from(bytes: ArrayBuffer): Uint8Array };

const pngStart = [0x89, 0x50, 0x4e, 0x47];

/** A plugin for imagemin, which shrinks PNGs with these options and passes other files on. */
export default function imageminLlec(
  options: ShrinkOptions = {},
): (file: Uint8Array) => Promise<Uint8Array> {
  return async (file) => {
    if (!pngStart.every((byte, place) => file[place] === byte)) return file;
    // Older plugins, which may come next, accept only a Buffer.
    return Buffer.from((await shrink(file, options)).buffer);
  };
}
