/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: never) => unknown)>} Attributes */

/**
 * Builds an element. This is the console's only way to make markup, and it takes every string as text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] A function under a name such as `onclick` is a listener.
 * @param {Content[]} content
 */
export const h = (tag, attributes = {}, ...content) => fill(assign(document.createElement(tag), attributes), content);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Content[]} content
 */
export const svg = (tag, attributes = {}, ...content) =>
  fill(assign(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), content);

/**
 * Replaces what an element holds.
 * @template {Element} T
 * @param {T} element
 * @param {Content[]} content
 */
export function fill(element, ...content) {
  element.replaceChildren(...flatten(content));
  return element;
}

/**
 * Calls back whenever an element has a new size, the first time once it is on the page.
 * @param {Element} element
 * @param {AbortSignal} signal
 * @param {() => void} resized
 */
export function watchSize(element, signal, resized) {
  const observer = new ResizeObserver(() => element.clientWidth > 0 && resized());
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());
}

/** Whether redrawing an element now would take the keyboard's place or a selection, or move a button being aimed at.
 * @param {Element} element */
export function isInUse(element) {
  const selection = getSelection();
  const selected = selection !== null && !selection.isCollapsed && element.contains(selection.anchorNode);
  const aimedAt = matchMedia('(hover: hover)').matches ? 'button:hover' : 'button:active';
  return selected || element.querySelector(`:focus-visible, a:active, ${aimedAt}`) !== null;
}

/**
 * @param {Content} content
 * @returns {(Node | string)[]}
 */
function flatten(content) {
  if (Array.isArray(content)) return content.flatMap(flatten);
  if (content === false || content === null || content === undefined) return [];
  return [content instanceof Node ? content : String(content)];
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (value === true) element.setAttribute(name, '');
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(name, String(value));
  }
  return element;
}
