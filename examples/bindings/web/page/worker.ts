// Its first message is the compiled module. It answers each later one with a Reply.

import { init, type Picture, segment, shrinkWithDetails } from "llec";

import type { Reply, Request } from "./messages.js";

/** llec's own limit, for the formats that the browser decodes. */
const mostPixels = 64_000_000;

async function pictureOf(file: File): Promise<Picture> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("it cannot be read: it is a folder, or has changed or moved");
  });
  if (bytes.byteLength === 0) throw new Error("the file is empty");
  if (new TextDecoder("latin1").decode(bytes.slice(1, 4)) === "PNG") return bytes;
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error("it is not a picture that this page can read");
  });
  try {
    const { width, height } = bitmap;
    if (width * height > mostPixels) throw new Error("it has more than 64 megapixels");
    const canvas = new OffscreenCanvas(width, height).getContext("2d");
    if (!canvas) throw new Error("it is too large for this browser");
    canvas.drawImage(bitmap, 0, 0);
    return canvas.getImageData(0, 0, width, height);
  } finally {
    bitmap.close();
  }
}

/** Where the browser cannot tell, a GIF is taken to be. */
async function isAnimated(file: File): Promise<boolean> {
  try {
    const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type: file.type });
    await decoder.tracks.ready;
    const frames = decoder.tracks.selectedTrack?.frameCount ?? 1;
    decoder.close();
    return frames > 1;
  } catch {
    return file.type === "image/gif";
  }
}

async function answer({ kind, file, options }: Request): Promise<Reply> {
  const warnings: string[] = [];
  const onWarning = (message: string): number => warnings.push(message);
  try {
    const picture = await pictureOf(file);
    if (kind === "materials")
      return { scene: await segment(picture, { ...options, onWarning }), warnings };
    const shrunk = await shrinkWithDetails(picture, { ...options, onWarning });
    const isDecoded = "data" in picture;
    if ((isDecoded || shrunk.action === "unchanged") && (await isAnimated(file))) {
      warnings.push(
        isDecoded
          ? "only the first frame of the animation is taken"
          : "it is animated, so no setting changes it",
      );
    }
    return { shrunk, warnings };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error), warnings };
  }
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Request>): Promise<void> => {
  if (data instanceof WebAssembly.Module) await init(data);
  else self.postMessage(await answer(data));
};
