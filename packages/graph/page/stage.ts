import { draw, drawKey } from '../src/drawing';
import { beansIn } from '../src/folders';
import type { Layout } from '../src/layout';
import { element } from '../src/markup';
import type { GraphNode } from '../src/model';
import type { Box, View } from '../src/view';
import { Camera } from './camera';

/** The drawing, and what is lit in it. */
export class Stage {
  readonly camera: Camera;
  readonly #scene: SVGGElement;
  #view: View = { boxes: [], arrows: [] };
  #layout: Layout = draw(this.#view);
  #selected: number | undefined;

  constructor(
    frame: SVGSVGElement,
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
  }

  show(view: View): void {
    // First, because a key of several rows leaves the drawing less room.
    this.key.innerHTML = drawKey(view)
      .map(({ width, height, markup }) => element('svg', { width, height }, markup).source)
      .join('');
    const drawing = draw(view, this.camera.legibleRoom());
    this.#view = view;
    this.#layout = drawing;
    this.#scene.innerHTML = drawing.markup.source;
    for (const box of this.#all('.box')) Object.assign(box, { tabIndex: 0, role: 'button' });
    this.fit();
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
    const wanted = new Set(nodes);
    this.#all('.box').forEach((box, index) => {
      const isMatch = nodes === undefined || beansIn(this.#view.boxes[index].entry).some((node) => wanted.has(node));
      box.classList.toggle('unmatched', !isMatch);
    });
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

function boxIndexOf({ target }: Event): number | undefined {
  const box = (target as Element).closest<SVGGElement>('.box');
  return box === null ? undefined : Number(box.dataset.box);
}
