import { folderTreeOf, isFolder, type Folder } from '../src/folders';
import { element, sourceOf, type Content } from '../src/markup';
import type { BeanGraph, GraphNode } from '../src/model';
import { criticalPathView, folderView, neighbourhoodView, type Box, type View } from '../src/view';
import { Panel } from './panel';
import { addressOf, placeAt, type Place } from './place';
import { search } from './search';
import { Stage } from './stage';

// This is as many as can be told apart on one screen.
const MOST_BOXES = 50;
const DEPTHS = [1, 2, 3];

export function part<E extends Element = HTMLElement>(id: string): E {
  return document.querySelector(`#${id}`) as E;
}

/** Keeps the drawing, the trail and the panel in step with the address and the search field. */
export class Explorer {
  readonly stage = new Stage(part('frame'), part('key'), (box) => this.#pick(box));
  readonly #query = part<HTMLInputElement>('query');
  readonly #root: Folder;
  readonly #panel: Panel;
  #place: Place = {};
  #drawn: string | undefined;

  constructor(private readonly graph: BeanGraph) {
    this.#root = folderTreeOf(graph, MOST_BOXES);
    this.#panel = new Panel(graph, (node) => addressOf(this.#placeShowing(node)));
  }

  go(place: Place): void {
    this.follow(addressOf(place));
  }

  follow(address: string): void {
    if (address !== location.hash) history.pushState(undefined, '', address);
    this.showAddress();
  }

  showAddress(): void {
    this.#place = placeAt(location.hash, this.graph.nodes, this.#root);
    const drawn = addressOf({ ...this.#place, selected: undefined, search: undefined });
    if (drawn !== this.#drawn) {
      const view = this.#view();
      this.#drawn = drawn;
      fill('trail', this.#trail(), view.remark && element('small', {}, view.remark));
      this.stage.show(view);
    }
    this.stage.select(this.#place.selected);
    this.#query.value = this.#place.search ?? '';
    this.#showPanel();
  }

  /** Typing changes the present address instead of adding one, so Back returns to the whole search. */
  showSearch(): void {
    this.#place = { ...this.#place, search: this.#query.value };
    history.replaceState(undefined, '', addressOf(this.#place));
    this.#showPanel();
  }

  /** Ends the search, or else returns to the overview. */
  dismiss(): void {
    this.go(this.#place.search ? { ...this.#place, search: undefined } : {});
  }

  focusOnSelected(): void {
    const { selected, depth = 1 } = this.#place;
    if (selected !== undefined) this.go({ focus: selected, depth, selected });
  }

  #showPanel(): void {
    const { selected } = this.#place;
    const query = this.#query.value.trim();
    const matches = query === '' ? undefined : search(this.graph, query);
    this.stage.mark(matches?.nodes);
    if (matches !== undefined) fill('panel', this.#panel.matches(matches.nodes, matches.skipped));
    else fill('panel', selected === undefined ? this.#panel.overview() : this.#panel.details(selected));
    part('panel').scrollTop = 0;
  }

  #view(): View {
    const { focus, depth = 1, isCriticalPath, folders = [] } = this.#place;
    if (focus !== undefined) return neighbourhoodView(this.graph, { bean: focus.name, depth }, MOST_BOXES);
    return isCriticalPath ? criticalPathView(this.graph, MOST_BOXES) : folderView(folders.at(-1) ?? this.#root);
  }

  #pick({ entry }: Box): void {
    if (isFolder(entry)) this.go({ folders: [...(this.#place.folders ?? []), entry] });
    else this.go({ ...this.#place, selected: entry, search: undefined });
  }

  #placeShowing(node: GraphNode): Place {
    const { focus, depth = 1 } = this.#place;
    if (focus === undefined && this.stage.has(node)) return { ...this.#place, selected: node, search: undefined };
    return { focus: node, depth, selected: node };
  }

  #trail(): Content {
    const { folders = [], focus, depth, isCriticalPath } = this.#place;
    const steps = [this.#root, ...folders].map(({ label }, level) =>
      element('a', { class: 'step', href: addressOf({ folders: folders.slice(0, level) }) }, label),
    );
    if (focus === undefined) return [steps, isCriticalPath && element('span', { class: 'step' }, 'the critical path')];
    const depths = DEPTHS.map((each) => {
      const href = addressOf({ focus, depth: each, selected: focus });
      return element('a', { class: 'button', href, 'aria-current': String(each === depth) }, `Depth ${each}`);
    });
    return [steps, element('span', { class: 'step' }, `around ${focus.name}`), depths];
  }
}

export function fill(id: string, ...content: Content[]): void {
  part(id).innerHTML = sourceOf(content);
}
