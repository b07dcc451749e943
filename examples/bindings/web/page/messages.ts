// What the page and its worker send each other.

import type { Scene, SegmentOptions, ShrinkOptions, Shrunk } from "llec";

export type Request =
  | { kind: "shrink"; file: File; options: ShrinkOptions }
  | { kind: "materials"; file: File; options: SegmentOptions };

export interface Reply {
  shrunk?: Shrunk;
  scene?: Scene;
  error?: string;
  warnings: string[];
}
