import { element } from '../src/markup';
import { BeanGraph, type GraphData } from '../src/model';
import { count } from '../src/text';
import type { Focus } from '../src/view';
import { Explorer, fill, part } from './explorer';
import { addressOf } from './place';

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

const { data, focus } = JSON.parse(part('data').textContent) as { data: GraphData; focus?: Focus };
const graph = new BeanGraph(data);

document.body.insertAdjacentHTML(
  'beforeend',
  `<header>
    <h1 id="title"></h1>
    <nav id="trail" aria-label="What is drawn"></nav>
    <span id="verdict"></span>
  </header>
  <main>
    <svg id="frame" aria-label="The beans"><g id="scene"></g></svg>
    <footer>
      <div id="key"></div>
      <button id="in" aria-label="Zoom in">+</button>
      <button id="out" aria-label="Zoom out">−</button>
      <button id="fit">Fit</button>
    </footer>
  </main>
  <aside>
    <input id="query" type="search" placeholder="Search names, types and files" aria-label="Search" autocomplete="off">
    <div id="panel"></div>
  </aside>`,
);
fill('title', data.title);
fill(
  'verdict',
  data.problems.length === 0
    ? 'No faults'
    : element('a', { href: addressOf({}) }, count(data.problems.length, 'fault')),
);

const explorer = new Explorer(graph);
const { stage } = explorer;
const query = part<HTMLInputElement>('query');
const KEYS: Readonly<Record<string, () => void>> = {
  '/': () => query.focus(),
  '+': () => stage.camera.zoom(ZOOM_STEP),
  '-': () => stage.camera.zoom(1 / ZOOM_STEP),
  '0': () => stage.fit(),
  ArrowLeft: () => stage.camera.pan(PAN_STEP, 0),
  ArrowRight: () => stage.camera.pan(-PAN_STEP, 0),
  ArrowUp: () => stage.camera.pan(0, PAN_STEP),
  ArrowDown: () => stage.camera.pan(0, -PAN_STEP),
};

part('in').addEventListener('click', KEYS['+']);
part('out').addEventListener('click', KEYS['-']);
part('fit').addEventListener('click', KEYS['0']);
query.addEventListener('input', () => explorer.showPanel());
query.addEventListener('keydown', ({ key }) => {
  if (key === 'Enter' && query.value.trim() !== '') part('panel').querySelector('a')?.click();
});
addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === 'Escape') return explorer.dismiss();
  if (event.target === query || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
});
addEventListener('click', (event) => {
  const link = (event.target as Element).closest('a');
  if (link === null || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  explorer.follow(link.getAttribute('href') as string);
});
addEventListener('popstate', () => explorer.showAddress());

if (focus !== undefined && location.hash === '') {
  const node = graph.nodes.get(focus.bean);
  history.replaceState(undefined, '', addressOf({ focus: node, depth: focus.depth, selected: node }));
}
explorer.showAddress();
