import type { Point } from '../src/layout';
import { part, type Explorer } from './explorer';

export const ZOOM_STEP = 1.4;
const PAN_STEP = 80;
// Safari reports the Enter that accepts composed text only by this code.
const INPUT_METHOD_KEY = 229;

const DIRECTIONS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

type Action = () => void;

/** The arrow keys move among the panel's links or the drawing's boxes, whichever has the focus, and otherwise pan. */
export function listenToKeys(explorer: Explorer): void {
  const { stage } = explorer;
  const query = part<HTMLInputElement>('query');
  const shortcuts = new Map<string, Action>([
    ['/', () => query.select()],
    ['d', () => stage.takeFocus()],
    ['f', () => explorer.focusOnSelected()],
    ['+', () => stage.camera.zoom(ZOOM_STEP)],
    ['-', () => stage.camera.zoom(1 / ZOOM_STEP)],
    ['0', () => stage.fit()],
  ]);

  const actionFor = (key: string, target: Element): Action | undefined => {
    if (key === 'Escape') return () => explorer.dismiss();
    const direction = DIRECTIONS.get(key);
    if (direction?.y && target.closest('aside')) return () => moveInPanel(direction.y, query);
    if (target === query) return key === 'Enter' && query.value.trim() ? () => beanLinks()[0]?.click() : undefined;
    if (direction === undefined) return shortcuts.get(key);
    if (target.closest('.box')) return () => stage.moveFocus(direction);
    return () => stage.camera.pan(-direction.x * PAN_STEP, -direction.y * PAN_STEP);
  };

  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.isComposing || event.keyCode === INPUT_METHOD_KEY) return;
    const action = actionFor(event.key, event.target as Element);
    if (action === undefined) return;
    event.preventDefault();
    action();
  });
}

function beanLinks(): HTMLElement[] {
  return [...part('panel').querySelectorAll<HTMLElement>('li a')];
}

/** Above the first link is the search field. */
function moveInPanel(step: number, query: HTMLElement): void {
  const stops = [query, ...beanLinks()];
  stops[Math.max(0, stops.indexOf(document.activeElement as HTMLElement)) + step]?.focus();
}
