/** Rows of 8-bit sRGB pixels with straight alpha. An `ImageData` is one. */
export interface Pixels {
  readonly data: Uint8Array | Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
  /** 1 is grey, 2 grey and alpha, 3 RGB, and 4, the default, RGBA. */
  readonly channels?: number;
}

/** A PNG file's contents, or pixels. */
export type Picture = Uint8Array | ArrayBuffer | Blob | Pixels;

export type Rgb = [red: number, green: number, blue: number];
export type Rgba = [red: number, green: number, blue: number, alpha: number];

export type DitherPattern = "diffusion" | "atkinson" | "bayer" | "blue_noise";

export interface CommonOptions {
  /** A larger picture is refused before it is decoded. The default, and the most, is 64,000,000. */
  maxPixels?: number;
  /** Is told of flaws of the input, and of what is lost of it. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface RenderingOptions extends CommonOptions {
  /** Below 100, the default, the palette has only as many colours as reach this. */
  quality?: number;
  /** The strength of dithering, from 0 to 1, which is the default. */
  dither?: number;
  /** The default is "diffusion". "bayer" and "blue_noise" hold still from frame to frame. */
  pattern?: DitherPattern;
  /** A colour that the picture is put on first: "white", "black" or "#rrggbb". */
  background?: string;
  /** From 1 to 255: pixels with less alpha become clear, and all others opaque. */
  alphaThreshold?: number;
  /** From 1, the most thorough, to 11, the fastest. The default is 4. */
  speed?: number;
}

export interface ShrinkOptions extends RenderingOptions {
  /** The palette's size, from 1 to 256. The default is up to 256, less those that nobody would miss. */
  colors?: number;
  /** If the palette's quality would be lower, the pixels are kept. */
  leastQuality?: number;
  /** Gives the best picture that fits. If none does, the call rejects with `LimitNotMet`. */
  maxBytes?: number;
  /** Error accepted for a smaller file, from 0 to 100. The default is what hardly shows. */
  lossy?: number;
  /** If false, the result is always quantized, may be larger than the input, and is ready sooner. */
  optimize?: boolean;
  /** No pixel changes. */
  lossless?: boolean;
  /** Drops all metadata, colour profiles included. If that changes the colours, it warns. */
  strip?: boolean;
  /** `strip` spares the colour profile. */
  keepProfile?: boolean;
}

export interface Shrunk {
  /** A PNG file. */
  bytes: Uint8Array<ArrayBuffer>;
  /** Whether pixels changed, or only the bytes, or nothing. */
  action: "quantized" | "recompressed" | "unchanged";
  /** The file's palette. It is empty if the file has none, or is animated. */
  palette: Rgba[];
}

export interface QuantizeOptions extends RenderingOptions {
  /** From 1 to 256, the default. A picture with no more colours than this keeps its pixels. */
  colors?: number;
  /** Error accepted for indices that compress better, from 0, the default, to 100. */
  lossy?: number;
  /** The colours to use, in their order. A clear one is appended if the picture needs it. */
  palette?: readonly (readonly number[])[];
}

export interface Quantized {
  width: number;
  height: number;
  palette: Rgba[];
  /** Row by row, each pixel's place in `palette`. */
  indices: Uint8Array<ArrayBuffer>;
}

export interface PaletteOptions extends CommonOptions {
  /** From 1 to 256. The default is 8. A picture with fewer colours gives only those. */
  colors?: number;
}

export interface Swatch {
  /** As "#rrggbb". */
  color: string;
  rgb: Rgb;
  /** From 0 to 1, of the pixels that are at least half opaque. */
  share: number;
}

export interface SegmentOptions extends CommonOptions {
  /** From 1 to 64. By default the count is found. */
  classes?: number;
  /** The most classes that are found. The default is 12. */
  maxClasses?: number;
  /** Finds connected regions, in place of materials. */
  regions?: boolean;
  /** A patch of fewer pixels joins its neighbour. The default depends on the picture's size. */
  minPatchSize?: number;
  /** Strokes of paint, a colour for each class, over a copy of the picture or on a clear ground. */
  examples?: Picture;
}

/** Its colour is the mean of its pixels. */
export interface SceneClass extends Swatch {
  /** How many connected patches it has. */
  patches: number;
  /** With `examples`, the paint that marked it, as "#rrggbb". */
  paint?: string;
}

export interface Scene {
  width: number;
  height: number;
  /** Row by row, each pixel's place in `classes`; 255 where it is more than half transparent. */
  labels: Uint8Array<ArrayBuffer>;
  classes: SceneClass[];
}
