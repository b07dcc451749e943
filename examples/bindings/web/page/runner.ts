import { init } from "llec";

import type { Reply, Request } from "./messages.js";

/** Runs one request at a time in a worker. A new request replaces one that is still running. */
export class Runner {
  #worker: Worker | undefined;
  #isBusy = false;

  /** Both are held in memory, so that a new worker starts at once, and without the network. */
  private constructor(
    private readonly script: string,
    private readonly module: WebAssembly.Module,
  ) {}

  static async load(): Promise<Runner> {
    const [response, module] = await Promise.all([fetch("worker.js"), init("llec.wasm")]);
    if (!response.ok) throw new Error("worker.js is missing from the server");
    const script = new Blob([await response.text()], { type: "text/javascript" });
    return new Runner(URL.createObjectURL(script), module);
  }

  /** `take` is not called if the request is replaced or stopped. */
  run(request: Request, take: (reply: Reply) => void): void {
    this.stop();
    const worker = (this.#worker ??= this.#start());
    this.#isBusy = true;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.#isBusy = false;
      take(data);
    };
    worker.onerror = (event) => {
      this.stop();
      take({
        error: `the work failed: ${event.message || "the worker did not start"}`,
        warnings: [],
      });
    };
    worker.postMessage(request);
  }

  /** WebAssembly cannot be interrupted, so the worker goes with its work. */
  stop(): void {
    if (!this.#isBusy || !this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }

  #start(): Worker {
    const worker = new Worker(this.script, { type: "module" });
    worker.postMessage(this.module);
    return worker;
  }
}
