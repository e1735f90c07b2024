import type { Point, Rectangle, Size } from '../src/layout';

const MARGIN = 32;
const SCALES = { least: 0.03, most: 4, mostToFit: 1.25, legible: 0.7 };
const DRAG_THRESHOLD = 4;

/** Pans and zooms `scene` within `frame`: by dragging, the wheel, or two fingers. */
export class Camera {
  #x = 0;
  #y = 0;
  #scale = 1;
  readonly #pointers = new Map<number, Point>();

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly scene: SVGGElement,
  ) {
    frame.addEventListener('wheel', (event) => this.#onWheel(event), { passive: false });
    frame.addEventListener('pointerdown', (event) => {
      if (event.button === 0) this.#pointers.set(event.pointerId, this.#pointOf(event));
    });
    frame.addEventListener('pointermove', (event) => this.#onMove(event));
    for (const type of ['pointerup', 'pointercancel'] as const) {
      addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
  }

  fit(size: Size): void {
    const { clientWidth, clientHeight } = this.frame;
    const scales = [(clientWidth - 2 * MARGIN) / size.width, (clientHeight - 2 * MARGIN) / size.height];
    this.#scale = Math.max(SCALES.least, Math.min(SCALES.mostToFit, ...scales));
    this.#centreOn({ x: 0, y: 0, width: size.width, height: size.height });
  }

  /** Gives the size of the largest drawing that can be read as a whole. */
  legibleRoom(): Size {
    const roomIn = (pixels: number): number => Math.max(1, pixels - 2 * MARGIN) / SCALES.legible;
    return { width: roomIn(this.frame.clientWidth), height: roomIn(this.frame.clientHeight) };
  }

  /** Moves only if the box is out of sight, or too small to read. */
  reveal(box: Rectangle): void {
    const [left, top] = [this.#x + box.x * this.#scale, this.#y + box.y * this.#scale];
    const [right, bottom] = [left + box.width * this.#scale, top + box.height * this.#scale];
    const isInSight = left >= 0 && top >= 0 && right <= this.frame.clientWidth && bottom <= this.frame.clientHeight;
    if (isInSight && this.#scale >= SCALES.legible) return;
    this.#scale = Math.max(this.#scale, SCALES.legible);
    this.#centreOn(box);
  }

  pan(dx: number, dy: number): void {
    this.#x += dx;
    this.#y += dy;
    this.scene.setAttribute('transform', `translate(${this.#x} ${this.#y}) scale(${this.#scale})`);
  }

  /** What lies under `fixed` stays there. */
  zoom(factor: number, fixed: Point = this.#middle()): void {
    const scale = Math.min(SCALES.most, Math.max(SCALES.least, this.#scale * factor));
    const shrinkage = 1 - scale / this.#scale;
    this.#scale = scale;
    this.pan((fixed.x - this.#x) * shrinkage, (fixed.y - this.#y) * shrinkage);
  }

  #centreOn({ x, y, width, height }: Rectangle): void {
    ({ x: this.#x, y: this.#y } = this.#middle());
    this.pan(-(x + width / 2) * this.#scale, -(y + height / 2) * this.#scale);
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 25);
    // A touchpad reports a pinch as small turns of the wheel with Ctrl held.
    this.zoom(2 ** (-pixels / (event.ctrlKey ? 100 : 500)), this.#pointOf(event));
  }

  #onMove(event: PointerEvent): void {
    const { pointerId } = event;
    const [before, now] = [this.#pointers.get(pointerId), this.#pointOf(event)];
    if (before === undefined) return;
    if (!this.frame.hasPointerCapture(pointerId) && distance(before, now) < DRAG_THRESHOLD) return;
    // From here on it is a drag, and its end is no click on a box.
    this.frame.setPointerCapture(pointerId);
    this.#pointers.set(pointerId, now);
    const other = [...this.#pointers.values()].find((point) => point !== now);
    if (other === undefined) this.pan(now.x - before.x, now.y - before.y);
    else this.zoom(distance(other, now) / Math.max(1, distance(other, before)), other);
  }

  #middle(): Point {
    return { x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 };
  }

  #pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
}

function distance(from: Point, to: Point): number {
  return Math.hypot(to.x - from.x, to.y - from.y);
}
