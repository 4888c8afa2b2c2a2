import { listAll, serviceTime } from '../service/api.js';
import { linkTo } from '../shell/address.js';
import { h } from '../ui/dom.js';
import { moment } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { badge, empty, heading, table } from '../ui/parts.js';
import { refreshed } from '../ui/refreshed.js';

/** @param {Api['Rsu']} rsu */
export function rsuBadge({ dictionary, lastStoredAt, silentAfter }) {
  if (dictionary === null) return badge('quiet', 'dash', 'No road');
  if (lastStoredAt === null) return badge('quiet', 'dash', 'No packets yet');
  const quietSeconds = (serviceTime() - Date.parse(lastStoredAt)) / 1000;
  if (silentAfter > 0 && quietSeconds > silentAfter) return badge('bad', 'warning', 'Silent');
  return quietSeconds > 60 ? badge('quiet', 'pause', 'Idle') : badge('good', 'check', 'Receiving');
}

/** @param {Visit} visit */
export async function rsusView({ signal, isOperator }) {
  const setUp = () =>
    isOperator && h('a', { class: 'button primary', href: linkTo('set-up') }, icon('plus'), 'Set up an RSU');
  const load = async () => (/** @type {Api['Rsu'][]} */ (await listAll('rsus', { signal })))
    .map((rsu) => ({ ...rsu, state: rsuBadge(rsu).textContent })); // so that falling silent counts as a change

  const list = await refreshed(3000, signal, load, (rsus) => rsus.length === 0
    ? empty('mast', 'No RSUs yet', isOperator
      ? 'Set one up from a file of its road: GeoJSON, GPX, KML or CSV.'
      : 'They appear here once an operator has set one up.')
    : table(rsus, [
      ['RSU', ({ id }) => id, 'number'],
      ['Name', ({ id, name }) => h('a', { href: linkTo('map', { rsu: id }) }, name), 'grow name'],
      ['State', rsuBadge],
      ['Dictionary', ({ dictionary }) => dictionary ?? '–', 'number optional'],
      ['Newest packet', ({ newestReceivedAt }) => moment(newestReceivedAt), 'optional'],
    ]));
  return [heading('RSUs', 'The road side units of this service.', setUp()), h('div', { class: 'card' }, list)];
}
