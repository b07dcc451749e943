// Zoom, pan and the divider. The style sheet places both layers by the properties that are set here.

import { part } from "./dom.js";

interface Point {
  x: number;
  y: number;
}

const mostZoom = 64;
const zoomStep = Math.SQRT2;

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export class Viewer {
  readonly #stage = part("#stage");
  readonly #divider = part("#divider");
  readonly #pointers = new Map<number, Point>();
  #size: Point = { x: 1, y: 1 };
  /** From the stage's middle to the picture's. */
  #offset: Point = { x: 0, y: 0 };
  /** Undefined while the picture is fitted to the stage. */
  #zoom: number | undefined;
  #split = 50;

  constructor() {
    this.#listenToStage();
    this.#listenToDivider();
    part("#zoom-in").onclick = () => this.#zoomBy(zoomStep);
    part("#zoom-out").onclick = () => this.#zoomBy(1 / zoomStep);
    part("#zoom-fit").onclick = () => this.#fit();
    part("#grounds").onchange = ({ target }) => {
      this.#stage.dataset.ground = (target as HTMLInputElement).value;
    };
    new ResizeObserver(() => this.#draw()).observe(this.#stage);
  }

  show(width: number, height: number): void {
    this.#size = { x: width, y: height };
    this.#fit();
  }

  /** A small picture is enlarged by a whole factor, so that its pixels stay square. */
  get #fitted(): number {
    const { clientWidth, clientHeight } = this.#stage;
    const most = Math.min(clientWidth / this.#size.x, clientHeight / this.#size.y);
    return most <= 1 ? most : clamp(Math.floor(0.9 * most), 1, 8);
  }

  #fit(): void {
    this.#zoom = undefined;
    this.#offset = { x: 0, y: 0 };
    this.#draw();
  }

  /** What lies under `fixed`, which is measured from the stage's middle, stays there. */
  #zoomBy(factor: number, fixed: Point = { x: 0, y: 0 }): void {
    const before = this.#zoom ?? this.#fitted;
    this.#zoom = clamp(before * factor, Math.min(this.#fitted, 1) / 2, mostZoom);
    const growth = this.#zoom / before - 1;
    this.#pan((this.#offset.x - fixed.x) * growth, (this.#offset.y - fixed.y) * growth);
  }

  #pan(x: number, y: number): void {
    this.#offset = { x: this.#offset.x + x, y: this.#offset.y + y };
    this.#draw();
  }

  /** How much of the stage shows the original. */
  setSplit(percent: number): void {
    this.#split = clamp(percent, 0, 100);
    this.#draw();
  }

  #draw(): void {
    const stage = this.#stage;
    const zoom = this.#zoom ?? this.#fitted;
    const [width, height] = [Math.max(zoom * this.#size.x, 1), Math.max(zoom * this.#size.y, 1)];
    // The picture always reaches the stage's middle, so it cannot get lost.
    const x = clamp(this.#offset.x, -width / 2, width / 2);
    const y = clamp(this.#offset.y, -height / 2, height / 2);
    this.#offset = { x, y };
    const left = Math.round((stage.clientWidth - width) / 2 + x);
    const top = Math.round((stage.clientHeight - height) / 2 + y);
    for (const [name, pixels] of Object.entries({ width, height, left, top })) {
      stage.style.setProperty(`--${name}`, `${pixels}px`);
    }
    stage.style.setProperty("--split", `${this.#split}%`);
    stage.classList.toggle("magnified", zoom > 1.99);
    this.#divider.setAttribute("aria-valuenow", this.#split.toFixed(0));
    part("#zoom").textContent = `${(100 * zoom).toFixed(0)}%`;
  }

  #placeOf(event: MouseEvent): Point {
    const box = this.#stage.getBoundingClientRect();
    return {
      x: event.clientX - box.left - box.width / 2,
      y: event.clientY - box.top - box.height / 2,
    };
  }

  /** One pointer pans. With two, each moves the picture by half its way, and their distance zooms. */
  #follow(event: PointerEvent): void {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = this.#placeOf(event);
    this.#pointers.set(event.pointerId, to);
    const other = [...this.#pointers.values()].find((point) => point !== to);
    const share = other ? 0.5 : 1;
    this.#pan(share * (to.x - from.x), share * (to.y - from.y));
    if (!other) return;
    const apart = (point: Point): number => Math.hypot(point.x - other.x, point.y - other.y) + 1;
    this.#zoomBy(apart(to) / apart(from), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
  }

  #listenToStage(): void {
    const stage = this.#stage;
    stage.onpointerdown = (event) => {
      if (event.target === this.#divider || event.button !== 0) return;
      stage.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.#placeOf(event));
    };
    stage.onpointermove = (event) => this.#follow(event);
    stage.onpointerup = stage.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
    stage.onwheel = (event) => {
      event.preventDefault();
      const pixels =
        event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      // A pinch on a touchpad comes as small steps with Ctrl.
      this.#zoomBy(
        2 ** clamp(-pixels / (event.ctrlKey ? 70 : 300), -0.5, 0.5),
        this.#placeOf(event),
      );
    };
    const step = 48;
    onKeys(stage, {
      ArrowLeft: () => this.#pan(step, 0),
      ArrowRight: () => this.#pan(-step, 0),
      ArrowUp: () => this.#pan(0, step),
      ArrowDown: () => this.#pan(0, -step),
      "+": () => this.#zoomBy(zoomStep),
      "=": () => this.#zoomBy(zoomStep),
      "-": () => this.#zoomBy(1 / zoomStep),
      "0": () => this.#fit(),
    });
  }

  #listenToDivider(): void {
    const divider = this.#divider;
    divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
    divider.onpointermove = (event) => {
      if (!divider.hasPointerCapture(event.pointerId)) return;
      this.setSplit(50 + (100 * this.#placeOf(event).x) / this.#stage.clientWidth);
    };
    onKeys(divider, {
      ArrowLeft: () => this.setSplit(this.#split - 5),
      ArrowRight: () => this.setSplit(this.#split + 5),
      Home: () => this.setSplit(0),
      End: () => this.setSplit(100),
    });
  }
}

/** The browser keeps its own shortcuts, such as Ctrl and plus. */
function onKeys(element: HTMLElement, actions: Partial<Record<string, () => void>>): void {
  element.onkeydown = (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
}
