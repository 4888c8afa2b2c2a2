import { h } from '../../ui/dom.js';
import { decoderSelect, field, numberInput } from '../../ui/forms.js';
import { card, padded } from '../../ui/parts.js';

/** @import { Attributes } from '../../ui/dom.js' */

/**
 * The cards whose fields are those of a request for a dictionary, each under the request's name for it.
 * @param {HTMLInputElement} file
 * @param {Api['Dictionary'] | null} current The dictionary to start from, if the RSU has one.
 * @param {string | null} n
 */
export function roadCards(file, current, n) {
  const metres = (/** @type {string} */ name, /** @type {Attributes} */ more = {}) =>
    numberInput(name, { step: 'any', ...more });
  const whole = (/** @type {string} */ name, /** @type {Attributes} */ more = {}) =>
    numberInput(name, { min: 1, ...more });
  const share = (/** @type {string} */ name, /** @type {Attributes} */ more) =>
    numberInput(name, { max: 1, step: 'any', ...more });
  const tick = (/** @type {string} */ name) => h('input', { name, type: 'checkbox', value: 'true' });

  const road = card('Road', null, padded(
    field('Road file', file, `GeoJSON, GPX, KML or CSV.${current ? ' Without one, the road stays as it is.' : ''}`),
    h('details', {}, h('summary', {}, 'How to read the file'), h('div', { class: 'fields' },
      field('Line', whole('line'), 'If it holds several.'),
      field('Join gaps up to (m)', metres('joinMetres', { placeholder: 1 })),
      field('Start at (m)', metres('startMetres')),
      field('End at (m)', metres('endMetres')),
      field('Latitude column', h('input', { name: 'latitudeColumn' })),
      field('Longitude column', h('input', { name: 'longitudeColumn' })),
      field('Order column', h('input', { name: 'orderColumn' })),
      field('Swap latitude and longitude', tick('swapCoordinates')),
      field('Keep the order of points', tick('keepOrder'))))));

  const dictionary = card('Dictionary', null, padded(
    h('div', { class: 'fields' },
      field('Segments', whole('segments', { value: current?.segmentCount ?? 8, required: true })),
      field('Reach', whole('reach', { value: current?.reach ?? 1 }), 'Segments that a hop crosses.'),
      field('Roster and RSU (n)', whole('n', { min: 2, value: n ?? current?.n ?? 100, required: true }),
        'The most that you expect.'),
      field('Decoder', decoderSelect(current?.decoder ?? 'sealed'), 'Only sealed withstands tampering.')),
    h('details', {}, h('summary', {}, 'More'), h('div', { class: 'fields' },
      field('Target error', share('targetError', { value: current?.targetError ?? 0.001 })),
      field('Most hops', whole('maxHops', { max: 255, value: current?.maxHops ?? 15 })),
      field('Corridor (m)', metres('corridor', { value: current?.corridor ?? 25 }), 'Each side of the road.'),
      field('Oldest packet (s)', whole('maxAge', { value: current?.maxAge, placeholder: 'Any' })),
      field('Share left out', share('maxExcludedShare', { placeholder: 0 }),
        'Of the roster, for whom the segments may be too fine.')))));
  return [road, dictionary];
}
