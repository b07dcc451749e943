import { zipSync } from "fflate";

import { part, setAvailable } from "./dom.js";
import type { Item, Studio } from "./studio.js";

/** The name without its extension, and without what some system takes for a path or forbids. */
function stemOf(file: File): string {
  return (
    file.name.replace(/\.[a-z0-9]{3,4}$/i, "").replace(/[\\/:*?"<>|\p{Cc}]/gu, "_") || "picture"
  );
}

function save(url: string, name: string): void {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}

function downloadOne(studio: Studio, item: Item): void {
  const url = studio.current(item, "shrink")?.url;
  if (url) save(url, `${stemOf(item.file)}-llec.png`);
}

/**
 * As a ZIP file, in which each picture has its old name, or a numbered one if that is taken. PNGs
 * have the first choice.
 */
function downloadAll(studio: Studio): void {
  const entries: Record<string, Uint8Array> = {};
  const taken = new Set<string>();
  const rank = ({ file }: Item): number => (/\.png$/i.test(file.name) ? 0 : 1);
  for (const item of [...studio.items].sort((one, other) => rank(one) - rank(other))) {
    const answer = studio.current(item, "shrink");
    if (!answer?.shrunk) continue;
    const stem = stemOf(item.file);
    let name = `${stem}.png`;
    for (let copy = 2; taken.has(name.toLowerCase()); ++copy) name = `${stem} (${copy}).png`;
    taken.add(name.toLowerCase());
    entries[name] = answer.shrunk.bytes;
  }
  if (taken.size === 0) return;
  const archive = zipSync(entries, { level: 0 });
  const url = URL.createObjectURL(new Blob([archive], { type: "application/zip" }));
  save(url, "llec-pictures.zip");
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** The two download buttons. A click that comes before the result is ready waits for it. */
export class Downloads {
  readonly #awaited = new Set<Item>();
  #awaitsAll = false;

  constructor(private readonly studio: Studio) {
    part("#download").onclick = () => {
      if (studio.selected) this.#awaited.add(studio.selected);
      this.render();
    };
    part("#download-all").onclick = () => {
      this.#awaitsAll = true;
      this.render();
    };
  }

  render(): void {
    const { studio } = this;
    const isReady = (item: Item): boolean => studio.current(item, "shrink") !== undefined;
    const hasFailed = (item: Item): boolean => studio.current(item, "shrink")?.error !== undefined;
    for (const item of this.#awaited) {
      const isListed = studio.items.includes(item);
      if (isListed && !isReady(item)) continue;
      this.#awaited.delete(item);
      if (isListed) downloadOne(studio, item);
    }
    if (this.#awaitsAll && studio.items.every(isReady)) {
      this.#awaitsAll = false;
      downloadAll(studio);
    }

    const item = studio.selected;
    if (!item) return;
    const [one, all] = [part("#download"), part("#download-all")];
    one.textContent = this.#awaited.has(item) ? "Preparing the file…" : "Download";
    all.textContent = this.#awaitsAll ? "Preparing the file…" : "Download all";
    setAvailable(one, !hasFailed(item));
    setAvailable(all, !studio.items.every(hasFailed));
  }
}
