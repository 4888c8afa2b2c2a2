import { routesOf } from '../views/receptions/arrangements.js';

/** @import { RouteLayer } from './route-layer.js' */

const tickMilliseconds = 150;
const mostWaiting = 4;

/**
 * Paces the routes that a map animates. Each outcome has its own turn, so a rare one is never lost among the
 * resolved, and a burst leaves one route after another.
 * @param {RouteLayer} layer
 * @param {AbortSignal} signal
 * @returns {(reception: Api['Reception']) => void} Takes each reception as it arrives.
 */
export function departures(layer, signal) {
  /** @type {Map<Api['Outcome'], {waiting: Api['Reception'][], due: number}>} */
  const queues = new Map();
  const timer = setInterval(() => {
    for (const [outcome, queue] of queues) {
      const reception = performance.now() >= queue.due && queue.waiting.shift();
      if (!reception) continue;
      queue.due = performance.now() + (outcome === 'resolved' ? 400 : 1100);
      layer.launch(routesOf(reception));
    }
  }, tickMilliseconds);
  signal.addEventListener('abort', () => clearInterval(timer));

  return (reception) => {
    const queue = queues.get(reception.outcome) ?? { waiting: [], due: 0 };
    queue.waiting = [...queue.waiting, reception].slice(-mostWaiting);
    queues.set(reception.outcome, queue);
  };
}
