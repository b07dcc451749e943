import { copyOf, find, part, setSource } from "./dom.js";
import type { Answer, Item, Studio } from "./studio.js";
import * as words from "./words.js";

function stateOf({ file }: Item, answer: Answer | undefined): string {
  if (!answer) return "Working…";
  if (!answer.shrunk) return words.sentence(answer.error ?? "");
  const after = answer.shrunk.bytes.length;
  const outcome = `${words.size(after)}, ${words.saving(file.size, after).toLowerCase()}`;
  return [outcome, ...answer.warnings].join("; ");
}

/** A row for each picture, and the totals. A row lasts as long as its picture, to keep the focus. */
export class FileList {
  readonly #rows = new Map<Item, HTMLElement>();

  constructor(private readonly studio: Studio) {
    part("#clear").onclick = () => this.#remove(studio.items);
  }

  render(): void {
    const { studio } = this;
    const listed = new Set(studio.items);
    for (const [item, row] of this.#rows) {
      if (listed.has(item)) continue;
      row.remove();
      this.#rows.delete(item);
    }
    for (const item of studio.items) {
      const row = this.#rows.get(item) ?? this.#addRow(item);
      const answer = studio.current(item, "shrink");
      part(".pick", row).setAttribute("aria-current", String(item === studio.selected));
      part(".state", row).textContent = stateOf(item, answer);
      part(".state", row).classList.toggle("problem", answer?.error !== undefined);
      const thumbnail = find("img", HTMLImageElement, row);
      // Until llec has accepted a file, the browser is not asked to decode it.
      if (answer?.shrunk) setSource(thumbnail, item.url);
      thumbnail.hidden = !thumbnail.hasAttribute("src");
    }
    this.#renderTotals();
  }

  #addRow(item: Item): HTMLElement {
    const row = copyOf("#file-row");
    part(".name", row).textContent = part(".name", row).title = item.file.name;
    part(".pick", row).onclick = () => {
      this.studio.selected = item;
      this.studio.update();
    };
    part(".remove", row).setAttribute("aria-label", `Remove ${item.file.name}`);
    part(".remove", row).onclick = () => this.#remove([item]);
    this.#rows.set(item, row);
    return part("#files").appendChild(row);
  }

  #remove(items: readonly Item[]): void {
    this.studio.remove(items);
    part(this.studio.selected ? '.pick[aria-current="true"]' : "#choose").focus();
  }

  #renderTotals(): void {
    const { items } = this.studio;
    let [answered, shrunk, before, after] = [0, 0, 0, 0];
    for (const item of items) {
      const answer = this.studio.current(item, "shrink");
      if (answer) answered += 1;
      if (!answer?.shrunk) continue;
      shrunk += 1;
      before += item.file.size;
      after += answer.shrunk.bytes.length;
    }
    const isDone = answered === items.length;
    const totals = [];
    if (shrunk > 0)
      totals.push(`${words.sizes(before, after)}, ${words.saving(before, after).toLowerCase()}`);
    if (shrunk < answered) totals.push(`${answered - shrunk}\u00a0failed`);
    part("#totals").textContent = isDone
      ? totals.join("; ")
      : `${answered} of ${items.length} done…`;
  }
}
