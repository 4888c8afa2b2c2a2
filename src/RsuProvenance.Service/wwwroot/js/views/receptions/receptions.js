import { download } from '../../service/api.js';
import { linkTo } from '../../shell/address.js';
import { fill, h } from '../../ui/dom.js';
import { words } from '../../ui/format.js';
import { attempt, field, numberInput, readForm, select } from '../../ui/forms.js';
import { icon } from '../../ui/icons.js';
import { card, empty, heading } from '../../ui/parts.js';
import { fromLocalInput, toLocalInput } from '../../ui/period.js';
import { LiveTable } from './live-table.js';
import { outcomeNames } from './outcomes.js';

const filterNames = ['outcome', 'vehicle', 'segment', 'source', 'sequence', 'since', 'until'];
const formats = [['csv', 'CSV'], ['jsonl', 'JSON lines'], ['geojson', 'GeoJSON']];
/** A download passes through the browser's memory. */
const mostExported = 100_000;

export const noPackets = () => empty('mast', 'No packets yet',
  ['They appear here as the RSU\'s radio posts them. To see some without a radio, run ',
    h('code', {}, 'rsu emulate'), ', which sets up an RSU of its own.']);

/** @param {RsuVisit} visit */
export async function receptionsView(visit) {
  const { params, rsu, signal } = visit;
  const filters = Object.fromEntries(filterNames.map((name) => [name, params.get(name)]));
  const isFiltered = Object.values(filters).some(Boolean);
  const nothing = isFiltered ? empty('list', 'Nothing matches', 'One that does will appear here.') : noPackets();
  const live = new LiveTable({ visit, filters, limit: 50, nothing });
  await live.start();

  const report = h('div', { class: 'report' });
  const pause = h('button', { onclick: () => setPaused(!live.isPaused) });
  const older = h('button', {
    onclick: attempt(report, 'Older receptions cannot be shown', async () => {
      if (!live.isPaused) setPaused(true);
      if (await live.showOlder()) return;
      older.disabled = true;
      older.textContent = 'No older receptions';
    }),
  });
  const setPaused = (/** @type {boolean} */ paused) => {
    live.pause(paused);
    fill(pause, icon(paused ? 'play' : 'pause'), paused ? 'Resume' : 'Pause');
    fill(older, 'Show older').disabled = false;
  };
  setPaused(false);

  const exports = formats.map(([format, name]) => h('button', {
    title: `Download the newest ${mostExported.toLocaleString('en')} receptions that match`,
    onclick: attempt(report, 'The export failed', () => download(`rsu-${rsu.id}-receptions.${format}`,
      `rsus/${rsu.id}/receptions/export`, { query: { ...filters, format, limit: mostExported }, signal })),
  }, icon('download'), name));

  return [
    heading('Receptions', 'Every packet that arrived, newest first.', exports),
    report,
    filterForm(params, isFiltered),
    card('Newest receptions', h('div', { class: 'row' }, live.status, pause), live.element, h('footer', {}, older)),
  ];
}

/**
 * @param {URLSearchParams} params
 * @param {boolean} isFiltered
 */
function filterForm(params, isFiltered) {
  const id = (/** @type {string} */ name, min = 0) =>
    numberInput(name, { min, max: 2 ** 32 - 1, value: params.get(name), placeholder: 'Any' });
  const time = (/** @type {string} */ name) =>
    h('input', { name, type: 'datetime-local', step: 1, value: toLocalInput(params.get(name)) });
  const outcome = select('outcome',
    [['', 'Any'], ...outcomeNames.map((name) => /** @type {[string, string]} */ ([name, words(name)]))],
    params.get('outcome'));

  const form = h('form', { class: 'card padded fields filters', 'aria-label': 'Filters' },
    field('Outcome', outcome),
    field('Vehicle on the path', id('vehicle')),
    field('Segment on the path', id('segment', 1)),
    field('Source', id('source')),
    h('details', { open: ['sequence', 'since', 'until'].some((name) => params.has(name)) },
      h('summary', {}, 'Time and sequence'),
      h('div', { class: 'fields' },
        field('Since', time('since')), field('Until', time('until')), field('Sequence', id('sequence')))),
    h('div', { class: 'row' },
      h('button', { class: 'primary' }, 'Filter'),
      isFiltered && h('a', { class: 'button', href: linkTo('receptions') }, 'Clear')));
  outcome.onchange = () => form.requestSubmit();
  form.onsubmit = (event) => {
    event.preventDefault();
    const { since, until, ...rest } = readForm(form);
    location.assign(linkTo('receptions', { ...rest, since: fromLocalInput(since), until: fromLocalInput(until) }));
  };
  return form;
}
