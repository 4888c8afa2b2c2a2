import { keepFresh } from '../service/polling.js';
import { fill, h, isInUse } from './dom.js';

/**
 * An element that shows some data and keeps it fresh. It is redrawn only when the data has changed, and never
 * under a reader's focus or selection.
 * @template T
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 * @param {() => Promise<T>} load
 * @param {(data: T) => Content} draw
 */
export async function refreshed(milliseconds, signal, load, draw) {
  const element = h('div', { class: 'stack' });
  let shown = '';
  await keepFresh(milliseconds, signal, async () => {
    const data = await load();
    const json = JSON.stringify(data);
    if (json === shown || isInUse(element)) return;
    shown = json;
    fill(element, draw(data));
  });
  return element;
}
