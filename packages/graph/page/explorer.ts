import { folderTreeOf, isFolder, type Folder } from '../src/folders';
import { element, sourceOf, type Content } from '../src/markup';
import type { BeanGraph, GraphNode } from '../src/model';
import { folderView, neighbourhoodView, type Box } from '../src/view';
import { Panel } from './panel';
import { addressOf, placeAt, type Place } from './place';
import { search } from './search';
import { Stage } from './stage';

// As many as can be told apart on one screen.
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

  /** Also when the address is the present one, since that ends a search. */
  follow(address: string): void {
    if (address !== location.hash) history.pushState(undefined, '', address);
    this.showAddress();
  }

  showAddress(): void {
    this.#place = placeAt(location.hash, this.graph.nodes);
    const { focus, depth = 1, selected } = this.#place;
    const drawn = addressOf({ ...this.#place, selected: undefined });
    if (drawn !== this.#drawn) {
      const view = focus
        ? neighbourhoodView(this.graph, { bean: focus.name, depth }, MOST_BOXES)
        : folderView(this.#openFolders().at(-1) as Folder);
      this.#drawn = drawn;
      fill('trail', this.#trail(), view.remark && element('small', {}, view.remark));
      this.stage.show(view);
    }
    this.stage.select(selected);
    this.#query.value = '';
    this.showPanel();
  }

  showPanel(): void {
    const { selected } = this.#place;
    const query = this.#query.value.trim();
    const matches = query === '' ? undefined : search(this.graph, query);
    this.stage.mark(matches?.nodes);
    if (matches !== undefined) fill('panel', this.#panel.matches(matches.nodes, matches.skipped));
    else fill('panel', selected === undefined ? this.#panel.overview() : this.#panel.details(selected));
    part('panel').scrollTop = 0;
  }

  /** Ends the search, or else the selection. */
  dismiss(): void {
    this.go(this.#query.value === '' ? { ...this.#place, selected: undefined } : this.#place);
  }

  #pick({ entry }: Box): void {
    if (!isFolder(entry)) return this.go({ ...this.#place, selected: entry });
    const open = this.#openFolders();
    const path = (this.#place.folder ?? []).slice(0, open.length - 1);
    this.go({ folder: [...path, open[open.length - 1].entries.indexOf(entry)] });
  }

  #placeShowing(node: GraphNode): Place {
    if (this.#place.focus === undefined && this.stage.has(node)) return { ...this.#place, selected: node };
    return { focus: node, depth: this.#place.depth ?? 1, selected: node };
  }

  #openFolders(): Folder[] {
    const open = [this.#root];
    for (const index of this.#place.folder ?? []) {
      const entry = open[open.length - 1].entries.at(index);
      if (entry === undefined || !isFolder(entry)) break;
      open.push(entry);
    }
    return open;
  }

  #trail(): Content {
    const { folder = [], focus, depth } = this.#place;
    const folders = this.#openFolders().map(({ label }, level) =>
      element('a', { class: 'step', href: addressOf({ folder: folder.slice(0, level) }) }, label),
    );
    if (focus === undefined) return folders;
    const depths = DEPTHS.map((each) => {
      const href = addressOf({ focus, depth: each, selected: focus });
      return element('a', { class: 'button', href, 'aria-current': String(each === depth) }, `Depth ${each}`);
    });
    return [folders, element('span', { class: 'step' }, `around ${focus.name}`), depths];
  }
}

export function fill(id: string, ...content: Content[]): void {
  part(id).innerHTML = sourceOf(content);
}
