// Loads llec.wasm and runs its functions. core/host.hpp is the other side of the imports.

export type Entry = "shrink" | "quantize" | "palette" | "segment";

/** What the module reads during a call, by the names of its imports. */
export interface Arguments {
  numbers: Map<string, number>;
  bytes: Map<string, Uint8Array | Uint8ClampedArray>;
}

export interface Outcome {
  bulk: Uint8Array<ArrayBuffer>;
  /** JSON. */
  report: string;
}

/** A `WebAssembly.Module`, a name that TypeScript knows only with the DOM's types. */
export type CompiledModule = object;

/** The address or the path of llec.wasm, its contents, or the compiled module. */
export type WasmSource = string | URL | Uint8Array | ArrayBuffer | CompiledModule;

type Exports = Record<Entry | "_initialize", () => void> & { memory: WebAssembly.Memory };

/** WebAssembly's memory never shrinks, so an instance that has grown past this is let go. */
const mostKeptBytes = 128 << 20;

class Instance {
  #exports!: Exports;
  #call: (Arguments & Outcome) | undefined;
  #secondResult = 0;

  static async of(module: WebAssembly.Module): Promise<Instance> {
    const instance = new Instance();
    const imports: Record<string, WebAssembly.ModuleImports> = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      (imports[group] ??= {})[name] = instance.#importOf(group, name);
    }
    instance.#exports = (await WebAssembly.instantiate(module, imports)).exports as Exports;
    instance.#exports._initialize();
    return instance;
  }

  get size(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  run(entry: Entry, given: Arguments): Outcome {
    const call = (this.#call = { ...given, bulk: new Uint8Array(), report: "" });
    try {
      this.#exports[entry]();
      return call;
    } finally {
      this.#call = undefined;
    }
  }

  /** Valid until the memory grows. */
  #view(address: number, size: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, address, size);
  }

  #importOf(group: string, name: string): WebAssembly.ImportValue {
    if (group === "numbers") return () => this.#call?.numbers.get(name) ?? NaN;
    if (group === "bytes") {
      return (to: number) => {
        const bytes = this.#call?.bytes.get(name);
        if (bytes && to !== 0) this.#view(to, bytes.length).set(bytes);
        return bytes?.length ?? -1;
      };
    }
    switch (name) {
      case "bulk":
        return (address: number, size: number) => {
          if (this.#call) this.#call.bulk = this.#view(address, size).slice();
        };
      case "report":
        return (address: number, size: number) => {
          if (this.#call) this.#call.report = new TextDecoder().decode(this.#view(address, size));
        };
      // The rest is what the C library asks of a system. Nothing reads the stages' times, so the
      // clock may stand still.
      case "clock_time_get":
        return (_clock: number, _precision: bigint, time: number) => {
          this.#view(time, 8).fill(0);
          return 0;
        };
      // Old releases of Emscripten keep a second return value outside the module.
      case "setTempRet0":
        return (value: number) => (this.#secondResult = value);
      case "getTempRet0":
        return () => this.#secondResult;
      case "emscripten_notify_memory_growth":
        return () => 0;
      default:
        return () => {
          throw new Error(`the module called ${name}`);
        };
    }
  }
}

async function read(address: string | URL): Promise<Uint8Array | ArrayBuffer> {
  const isFileUrl = String(address).startsWith("file:");
  const isPath = !("location" in globalThis) && !/^[a-z]{2,}:/i.test(String(address));
  if ("process" in globalThis && (isFileUrl || isPath)) {
    // The name is a variable so that bundlers for browsers leave it alone.
    const name = "node:fs/promises";
    const files = (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as {
      readFile(path: string | URL): Promise<Uint8Array>;
    };
    return files.readFile(isFileUrl ? new URL(address) : address);
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

async function compile(source: WasmSource | undefined): Promise<WebAssembly.Module> {
  let place = "";
  try {
    source ??= new URL("./llec.wasm", import.meta.url);
    if (typeof source === "string" || source instanceof URL) {
      place = ` from ${String(source)}`;
      source = await read(source);
    }
    return source instanceof WebAssembly.Module
      ? source
      : await WebAssembly.compile(source as BufferSource);
  } catch (cause) {
    const remedy = place.includes("/.vite/")
      ? 'Add optimizeDeps: { exclude: ["llec"] } to the configuration of Vite.'
      : "If it is elsewhere, tell init() where. It needs WebAssembly with SIMD and exceptions.";
    throw new Error(`llec.wasm could not be loaded${place}: ${String(cause)}. ${remedy}`, {
      cause,
    });
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;
let starting: Promise<void> | undefined;
let ready: Instance | undefined;

/**
 * Compiles llec.wasm, which the first call of any other function does too. Give `source` where the
 * file is not beside this one, as after some bundlers. The result can be posted to a worker, for
 * the `init` there.
 */
export function init(source?: WasmSource): Promise<CompiledModule> {
  if (compiled && source === undefined) return compiled;
  const loading = (compiled = compile(source));
  // A failure is not kept, as the network may be back for the next call.
  loading.catch(() => {
    if (compiled === loading) compiled = undefined;
  });
  return loading;
}

async function start(): Promise<void> {
  try {
    ready = await Instance.of(await init());
  } finally {
    starting = undefined;
  }
}

export async function run(entry: Entry, given: Arguments): Promise<Outcome> {
  if (!ready) {
    // The caller may reuse its arrays as soon as it has the promise.
    for (const [name, bytes] of given.bytes) given.bytes.set(name, new Uint8Array(bytes));
  }
  while (!ready) await (starting ??= start());
  const instance = ready;
  // After a trap the instance is in no known state, and stays dropped.
  ready = undefined;
  try {
    const outcome = instance.run(entry, given);
    if (instance.size <= mostKeptBytes) ready = instance;
    return outcome;
  } catch (cause) {
    throw new Error(`llec.wasm failed: ${String(cause)}`, { cause });
  }
}
