import { linkTo } from '../../shell/address.js';
import { h } from '../../ui/dom.js';
import { badge } from '../../ui/parts.js';

/**
 * @param {number} id
 * @param {string} [text]
 */
export const vehicleLink = (id, text) => h('a', { href: linkTo('vehicle', { id }) }, text ?? id);

/** @param {Api['VehicleStatus']} status */
export const presenceBadge = (status) => (status === 'heard' ? badge('good', 'check', 'Heard')
  : status === 'silent' ? badge('warning', 'pause', 'Silent') : badge('quiet', 'dash', 'Never heard'));
