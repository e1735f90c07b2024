import { element } from '../src/markup';
import { BeanGraph, type GraphData } from '../src/model';
import { count } from '../src/text';
import type { Focus } from '../src/view';
import { Explorer, fill, part } from './explorer';
import { listenToKeys, ZOOM_STEP } from './keyboard';
import { addressOf } from './place';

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
    <div id="panel" tabindex="-1"></div>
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

listenToKeys(explorer);
part('in').addEventListener('click', () => stage.camera.zoom(ZOOM_STEP));
part('out').addEventListener('click', () => stage.camera.zoom(1 / ZOOM_STEP));
part('fit').addEventListener('click', () => stage.fit());
part('query').addEventListener('input', () => explorer.showSearch());
addEventListener('click', (event) => {
  const link = (event.target as Element).closest('a');
  if (link === null || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  explorer.follow(link.getAttribute('href') as string);
  // A key has followed the link, which is now gone. From the panel, the arrow keys reach the bean's neighbours.
  if (event.detail === 0) part('panel').focus();
});
addEventListener('popstate', () => explorer.showAddress());

if (focus !== undefined && location.hash === '') {
  const node = graph.nodes.get(focus.bean);
  history.replaceState(undefined, '', addressOf({ focus: node, depth: focus.depth, selected: node }));
}
explorer.showAddress();
