const root = document.documentElement;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const changes = new EventTarget();
/** @type {Map<string, string>} */
const colours = new Map();

export function restoreTheme() {
  root.dataset.theme = localStorage.getItem('theme') ?? 'system';
  prefersDark.addEventListener('change', announce);
}

/** Swaps light and dark. Choosing what the system prefers goes back to following it. */
export function swapTheme() {
  const wasDark = root.dataset.theme === 'system' ? prefersDark.matches : root.dataset.theme === 'dark';
  const chosen = wasDark ? 'light' : 'dark';
  root.dataset.theme = wasDark === prefersDark.matches ? chosen : 'system';
  localStorage.setItem('theme', root.dataset.theme);
  announce();
}

/**
 * @param {AbortSignal} signal
 * @param {() => void} changed
 */
export const watchTheme = (signal, changed) => changes.addEventListener('change', changed, { signal });

/** A colour of theme.css, resolved for a canvas.
 * @param {string} name */
export function colour(name) {
  let resolved = colours.get(name);
  if (resolved === undefined) {
    const probe = root.appendChild(document.createElement('i'));
    probe.style.color = `var(--${name})`;
    resolved = getComputedStyle(probe).color;
    probe.remove();
    colours.set(name, resolved);
  }
  return resolved;
}

function announce() {
  colours.clear();
  changes.dispatchEvent(new Event('change'));
}
