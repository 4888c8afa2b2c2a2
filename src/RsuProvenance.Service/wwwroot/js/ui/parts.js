import { h } from './dom.js';
import { icon } from './icons.js';

/** @import { IconName } from './icons.js' */

/**
 * @param {Content} title
 * @param {Content} about
 * @param {Content[]} actions
 */
export const heading = (title, about, ...actions) =>
  h('header', { class: 'heading' },
    h('div', {}, h('h1', {}, title), h('p', { class: 'muted' }, about)),
    h('div', { class: 'row' }, actions));

/**
 * @param {string} title
 * @param {Content} aside What stands opposite the title.
 * @param {Content[]} content
 */
export const card = (title, aside, ...content) =>
  h('section', { class: 'card', 'aria-label': title },
    h('header', {}, h('h2', {}, title), typeof aside === 'string' ? h('small', {}, aside) : aside),
    content);

/** @param {Content[]} content */
export const padded = (...content) => h('div', { class: 'padded stack' }, content);

/**
 * A state, told by a shape and a word as well as by its colour.
 * @param {string} tone A class of theme.css.
 * @param {IconName} shape
 * @param {string} text
 */
export const badge = (tone, shape, text) => h('span', { class: `badge ${tone}` }, icon(shape), text);

/**
 * @param {'good' | 'quiet' | 'warning' | 'bad'} tone
 * @param {string | null} title
 * @param {Content[]} content
 */
export const notice = (tone, title, ...content) =>
  h('div', { class: `notice ${tone}`, role: tone === 'bad' && 'alert' },
    icon(tone === 'good' ? 'check' : tone === 'quiet' ? 'info' : 'warning'),
    h('div', {}, title && h('strong', {}, title), content));

/**
 * @param {string} title
 * @param {unknown} error
 */
export const failure = (title, error) => notice('bad', title, error instanceof Error ? error.message : String(error));

/**
 * @param {IconName} shape
 * @param {string} title
 * @param {Content} advice
 * @param {Content} [action]
 */
export const empty = (shape, title, advice, action) =>
  h('div', { class: 'empty' }, icon(shape), h('h2', {}, title), h('p', {}, advice), action);

/** @param {[label: string, value: Content, note?: Content][]} figures */
export const stats = (figures) =>
  h('dl', { class: 'stats' }, figures.map(([label, value, note]) =>
    h('div', { class: 'card' }, h('dt', {}, label), h('dd', {}, value, h('small', {}, note)))));

/**
 * @param {[label: string, value: Content][]} pairs
 * @param {'' | 'wide'} [layout] A wide list has three pairs to a line.
 */
export const facts = (pairs, layout = '') =>
  h('dl', { class: `facts ${layout}` }, pairs.map(([label, value]) => [h('dt', {}, label), h('dd', {}, value)]));

/**
 * @param {string} label
 * @param {[text: string, href: string, current: boolean][]} links
 */
export const tabs = (label, links) =>
  h('nav', { class: 'tabs', 'aria-label': label },
    links.map(([text, href, current]) => h('a', { href, 'aria-current': current && 'true' }, text)));

/**
 * @template Row
 * @typedef {[title: string, cell: (row: Row) => Content, style?: string]} Column
 */

/**
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 */
export const table = (rows, columns) =>
  h('div', { class: 'scroller' }, h('table', {},
    h('thead', {}, h('tr', {}, columns.map(([title, , style]) => h('th', { scope: 'col', class: style }, title)))),
    h('tbody', {}, rows.map((row) => tableRow(row, columns)))));

/**
 * @template Row
 * @param {Row} row
 * @param {Column<Row>[]} columns
 */
export const tableRow = (row, columns) =>
  h('tr', {}, columns.map(([, cell, style]) => h('td', { class: style }, cell(row))));
