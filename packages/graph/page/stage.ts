import { draw, drawKey } from '../src/drawing';
import { beansIn } from '../src/folders';
import type { Layout, Point, Rectangle } from '../src/layout';
import { element } from '../src/markup';
import type { GraphNode } from '../src/model';
import type { Box, View } from '../src/view';
import { Camera } from './camera';

/** Shows the drawing, and keeps track of what is selected, lit and focused in it. */
export class Stage {
  readonly camera: Camera;
  readonly #scene: SVGGElement;
  #view: View = { boxes: [], arrows: [] };
  #layout: Layout = draw(this.#view);
  #selected: number | undefined;
  #marked: readonly GraphNode[] | undefined;
  /** The frame's size when the view was laid out. */
  #laidOutFor = '';

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly key: HTMLElement,
    onPick: (box: Box) => void,
  ) {
    this.#scene = frame.firstElementChild as SVGGElement;
    this.camera = new Camera(frame, this.#scene);
    const pick = (event: Event): void => {
      const index = boxIndexOf(event);
      if (index !== undefined) onPick(this.#view.boxes[index]);
    };
    frame.addEventListener('click', pick);
    frame.addEventListener('keydown', (event) => event.key === 'Enter' && pick(event));
    frame.addEventListener('pointerover', (event) => this.#light(boxIndexOf(event) ?? this.#selected));
    frame.addEventListener('pointerleave', () => this.#light(this.#selected));
    frame.addEventListener('mousedown', (event) => {
      // A click focuses nothing, so the arrow keys go on panning for someone who uses the mouse.
      event.preventDefault();
      (document.activeElement as HTMLElement | null)?.blur();
    });
    new ResizeObserver(() => this.#onResize()).observe(frame.parentElement as Element);
  }

  show(view: View): void {
    const hadFocus = this.#scene.contains(document.activeElement);
    // The key comes first, because a key of several rows leaves the drawing less room.
    this.key.innerHTML = drawKey(view)
      .map(({ width, height, markup }) => element('svg', { width, height }, markup).source)
      .join('');
    const drawing = draw(view, this.camera.legibleRoom());
    this.#view = view;
    this.#layout = drawing;
    this.#scene.innerHTML = drawing.markup.source;
    // The drawing is one stop for Tab. The arrow keys move on from there.
    this.#all('.box').forEach((box, index) => Object.assign(box, { tabIndex: index === 0 ? 0 : -1, role: 'button' }));
    this.#laidOutFor = this.#size();
    this.fit();
    if (hadFocus) this.#focus(0);
  }

  takeFocus(): void {
    this.#focus(this.#selected ?? 0);
  }

  /** Moves the keyboard's focus to the nearest box in a direction, preferring those that lie straight ahead. */
  moveFocus(direction: Point): void {
    const { boxes } = this.#layout;
    const from = boxes[this.#all('.box').indexOf(document.activeElement as SVGGElement)];
    const distances = boxes.map((box) => {
      const [x, y] = [centreOf(box).x - centreOf(from).x, centreOf(box).y - centreOf(from).y];
      const ahead = x * direction.x + y * direction.y;
      const aside = Math.abs(x * direction.y + y * direction.x);
      const isPast = ahead > (direction.x === 0 ? from.height : from.width) / 2;
      return isPast ? ahead + 3 * aside : Infinity;
    });
    const nearest = Math.min(...distances);
    if (nearest < Infinity) this.#focus(distances.indexOf(nearest));
  }

  fit(): void {
    this.camera.fit(this.#layout);
  }

  has(node: GraphNode): boolean {
    return this.#indexOf(node) !== undefined;
  }

  select(node: GraphNode | undefined): void {
    this.#selected = this.#indexOf(node);
    this.#all('.box').forEach((box, index) => box.classList.toggle('selected', index === this.#selected));
    this.#light(this.#selected);
    if (this.#selected !== undefined) this.camera.reveal(this.#layout.boxes[this.#selected]);
  }

  /** Dims the boxes that hold none of `nodes`. */
  mark(nodes: readonly GraphNode[] | undefined): void {
    this.#marked = nodes;
    const wanted = new Set(nodes);
    this.#all('.box').forEach((box, index) => {
      const isMatch = nodes === undefined || beansIn(this.#view.boxes[index].entry).some((node) => wanted.has(node));
      box.classList.toggle('unmatched', !isMatch);
    });
  }

  #focus(index: number): void {
    const boxes = this.#all('.box');
    if (boxes.length === 0) return;
    boxes.forEach((box, other) => (box.tabIndex = other === index ? 0 : -1));
    boxes[index].focus({ preventScroll: true });
    this.camera.reveal(this.#layout.boxes[index]);
    this.#light(index);
  }

  #size(): string {
    return `${this.frame.clientWidth} ${this.frame.clientHeight}`;
  }

  #onResize(): void {
    if (this.#size() === this.#laidOutFor) return;
    const selected = this.#view.boxes[this.#selected ?? -1]?.entry as GraphNode | undefined;
    this.show(this.#view);
    this.select(selected);
    this.mark(this.#marked);
  }

  #light(centre: number | undefined): void {
    const lit = new Set([centre]);
    const arrows = this.#all('.arrow');
    this.#view.arrows.forEach(({ from, to }, index) => {
      if (arrows[index].classList.toggle('lit', from === centre || to === centre)) lit.add(from).add(to);
    });
    this.#all('.box').forEach((box, index) => box.classList.toggle('lit', lit.has(index)));
    this.#scene.classList.toggle('spotlight', centre !== undefined);
  }

  #indexOf(node: GraphNode | undefined): number | undefined {
    const index = this.#view.boxes.findIndex(({ entry }) => entry === node);
    return index < 0 ? undefined : index;
  }

  #all(selector: string): SVGGElement[] {
    return [...this.#scene.querySelectorAll<SVGGElement>(selector)];
  }
}

function centreOf({ x, y, width, height }: Rectangle): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

function boxIndexOf({ target }: Event): number | undefined {
  const box = (target as Element).closest<SVGGElement>('.box');
  return box === null ? undefined : Number(box.dataset.box);
}
