// The pictures and the settings, and which piece of work comes next. It knows nothing of the DOM.

import type { SegmentOptions, ShrinkOptions } from "llec";

import type { Reply, Request } from "./messages.js";
import type { Runner } from "./runner.js";

export type View = Request["kind"];

export interface Answer extends Reply {
  /** The options that it was made with, as JSON. */
  key: string;
  /** Of the shrunk file. */
  url?: string;
}

export interface Item {
  readonly file: File;
  readonly url: string;
  readonly answers: Partial<Record<View, Answer>>;
}

export class Studio {
  items: Item[] = [];
  selected: Item | undefined;
  view: View = "shrink";
  readonly options: { shrink: ShrinkOptions; materials: SegmentOptions } = {
    shrink: {},
    materials: {},
  };

  #runner: Runner | undefined;
  #pause: number | undefined;
  #running: { item: Item; view: View; key: string } | undefined;

  constructor(private readonly onChange: () => void) {}

  start(runner: Runner): void {
    this.#runner = runner;
    this.update();
  }

  add(files: readonly File[]): void {
    const added = files.map((file) => ({ file, url: URL.createObjectURL(file), answers: {} }));
    this.items = this.items.concat(added);
    this.selected = added[0] ?? this.selected;
    this.update();
  }

  remove(gone: readonly Item[]): void {
    const place = this.items.findIndex((item) => item === this.selected);
    this.items = this.items.filter((item) => !gone.includes(item));
    if (this.selected && gone.includes(this.selected))
      this.selected = this.items[place] ?? this.items.at(-1);
    for (const { url, answers } of gone) {
      URL.revokeObjectURL(url);
      URL.revokeObjectURL(answers.shrink?.url ?? "");
    }
    this.update();
  }

  /** The item's answer, unless the settings have changed since. */
  current(item: Item, view: View): Answer | undefined {
    const answer = item.answers[view];
    return answer?.key === this.#keyOf(view) ? answer : undefined;
  }

  /** To be called after any change. What is on the screen is worked on first. */
  update(): void {
    const next = this.#nextWork();
    const running = this.#running;
    if (!next) {
      this.#runner?.stop();
      this.#running = undefined;
    } else if (
      running?.item !== next.item ||
      running.view !== next.view ||
      running.key !== this.#keyOf(next.view)
    ) {
      this.#run(next.item, next.view);
    }
    this.onChange();
  }

  /** For a slider that is dragged, which would otherwise start a worker at each step. */
  updateSoon(): void {
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.update(), 30);
    this.onChange();
  }

  #keyOf(view: View): string {
    return JSON.stringify(this.options[view]);
  }

  #nextWork(): { item: Item; view: View } | undefined {
    if (this.selected && !this.current(this.selected, this.view))
      return { item: this.selected, view: this.view };
    const item = this.items.find((item) => !this.current(item, "shrink"));
    return item && { item, view: "shrink" };
  }

  #run(item: Item, view: View): void {
    if (!this.#runner) return;
    const key = this.#keyOf(view);
    this.#running = { item, view, key };
    this.#runner.run({ kind: view, file: item.file, options: this.options[view] }, (reply) => {
      URL.revokeObjectURL(item.answers[view]?.url ?? "");
      const url =
        reply.shrunk && URL.createObjectURL(new Blob([reply.shrunk.bytes], { type: "image/png" }));
      item.answers[view] = { ...reply, key, url };
      this.#running = undefined;
      this.update();
    });
  }
}
