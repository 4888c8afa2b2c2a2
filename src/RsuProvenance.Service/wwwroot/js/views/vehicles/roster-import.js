import { request } from '../../service/api.js';
import { h } from '../../ui/dom.js';
import { field, select } from '../../ui/forms.js';

/** The fields of a form that choose a roster file, and say how to read it where it is unclear. */
export class RosterImport {
  #file = h('input', { type: 'file', accept: '.csv,.tsv,.txt' });
  #dateOrder = select('',
    [['', 'As the file shows'], ['dmy', 'Day first'], ['mdy', 'Month first'], ['ymd', 'Year first']]);
  #decimalMark = select('', [['', 'As the file shows'], ['point', 'Point'], ['comma', 'Comma']]);
  #timeZone = h('input', { placeholder: 'UTC, or as Europe/Berlin' });

  /** @param {boolean} required */
  constructor(required) {
    this.#file.required = required;
    this.fields = [
      field(required ? 'Roster file' : 'Roster file (optional)', this.#file,
        'CSV with the columns id and key or linkKey, and if you wish expiresAt and minSegmentLength.'),
      h('details', {}, h('summary', {}, 'How to read the roster'), h('div', { class: 'fields' },
        field('Dates', this.#dateOrder), field('Time zone', this.#timeZone), field('Decimal mark', this.#decimalMark))),
    ];
  }

  /**
   * Enrols all of the file's vehicles or none. Gives null if no file was chosen.
   * @param {number} rsu
   * @returns {Promise<Api['Enrolment'] | null>}
   */
  async send(rsu) {
    const file = this.#file.files?.[0];
    if (!file) return null;
    const [dateOrder, timeZone, decimalMark] = [this.#dateOrder.value, this.#timeZone.value, this.#decimalMark.value];
    return request(`rsus/${rsu}/vehicles`, {
      method: 'POST', body: file, headers: { 'Content-Type': 'text/csv' }, query: { dateOrder, timeZone, decimalMark },
    });
  }
}
