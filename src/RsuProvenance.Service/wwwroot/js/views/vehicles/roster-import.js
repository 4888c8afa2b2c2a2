import { request } from '../../service/api.js';
import { h } from '../../ui/dom.js';
import { field, pointAtFields, select } from '../../ui/forms.js';

/** The fields of a form that choose a roster file, and say how to read it where it is unclear. */
export class RosterImport {
  #file = h('input', { type: 'file' });
  #options = {
    dateOrder: select('',
      [['', 'As the file shows'], ['dmy', 'Day first'], ['mdy', 'Month first'], ['ymd', 'Year first']]),
    timeZone: h('input', { placeholder: 'UTC' }),
    decimalMark: select('', [['', 'As the file shows'], ['point', 'Point'], ['comma', 'Comma']]),
  };

  /** @param {boolean} required */
  constructor(required) {
    this.#file.required = required;
    // They have no names, which keeps them out of the request of a form that they are part of.
    for (const [name, control] of Object.entries(this.#options)) control.dataset.option = name;
    const { dateOrder, timeZone, decimalMark } = this.#options;
    this.fields = h('div', { class: 'stack' },
      field(required ? 'Roster file' : 'Roster file (optional)', this.#file,
        'CSV with the columns id and key or linkKey, and if you wish expiresAt and minSegmentLength.'),
      h('details', {}, h('summary', {}, 'How to read the roster'), h('div', { class: 'fields' },
        field('Dates', dateOrder), field('Decimal mark', decimalMark),
        field('Time zone', timeZone, 'Such as Europe/Berlin.'))));
  }

  /**
   * Enrols all of the file's vehicles or none. Gives null if no file was chosen.
   * @param {number} rsu
   * @returns {Promise<Api['Enrolment'] | null>}
   */
  async send(rsu) {
    const body = this.#file.files?.[0];
    if (!body) return null;
    pointAtFields(this.fields, '');
    const query = Object.fromEntries(Object.entries(this.#options).map(([name, { value }]) => [name, value]));
    return request(`rsus/${rsu}/vehicles`, { method: 'POST', body, query, headers: { 'Content-Type': 'text/csv' } })
      .catch((/** @type {Error} */ error) => Promise.reject(new Error(pointAtFields(this.fields, error.message))));
  }
}
