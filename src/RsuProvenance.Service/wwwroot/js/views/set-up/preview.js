import { RoadMap } from '../../map/road-map.js';
import { request } from '../../service/api.js';
import { alongTheRoad } from '../../service/dictionaries.js';
import { fill, h } from '../../ui/dom.js';
import { chance, counted, distance } from '../../ui/format.js';
import { card, empty, facts, notice, padded } from '../../ui/parts.js';

/** @import { Dictionary } from '../../service/dictionaries.js' */

/** The dictionary that a form would publish, as the service would cut it. */
export class Preview {
  /** @type {Api['GeoPosition'] | null} Where the RSU stands in the dictionary on show; null if none is. */
  position = null;
  #state = h('small');
  #messages = h('div', { class: 'padded stack report', role: 'status' });
  #nothing = empty('map', 'No road yet', 'Choose a file to see its segments. Nothing is stored until you publish.');
  #facts = h('div');
  #latest = new AbortController();
  #signal;
  #result;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.#signal = signal;
    this.map = new RoadMap(signal);
    this.#result = h('div', { hidden: true }, this.map.element, h('div', {}, padded(this.#facts)));
    this.element = card('Preview', this.#state, this.#messages, this.#nothing, this.#result);
  }

  /**
   * Shows what a road gives, and leaves a refusal to the caller. A later call supersedes it.
   * @param {Blob} road
   * @param {Fields} options
   * @param {Api['GeoPosition'] | null} position Null for the road's start.
   */
  async show(road, options, position) {
    this.#latest.abort();
    this.#latest = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#latest.signal]);
    fill(this.#state, 'Cutting the road and choosing filters…');
    /** @type {Dictionary} */
    const dictionary = await request('dictionaries/preview', { ...upload(road, { ...options, ...position }), signal });

    const [longitude, latitude] = alongTheRoad(dictionary)[0].line.coordinates[0];
    this.position = position ?? { latitude, longitude };
    this.#nothing.hidden = true;
    this.#result.hidden = false;
    this.map.show(dictionary.segments, this.position);
    fill(this.#state, 'Not yet published');
    fill(this.#messages, dictionary.warnings?.map((warning) => notice('warning', null, warning)));
    fill(this.#facts, describe(dictionary));
  }

  /** @param {string} reason */
  refuse(reason) {
    this.position = null;
    this.#nothing.hidden = this.#result.hidden = true;
    fill(this.#state);
    fill(this.#messages, notice('bad', 'This cannot be published yet', reason));
  }
}

/**
 * A road file as a request's body. The service tells its format from its content.
 * @param {Blob} road
 * @param {Fields} query
 */
export const upload = (road, query) =>
  ({ method: 'POST', body: road, query, headers: { 'Content-Type': 'application/octet-stream' } });

/** @param {Api['Dictionary']} dictionary */
export function describe({ filters: { m1, k1, m2, k2 }, ...dictionary }) {
  return facts([
    ['Road', `${distance(dictionary.lengthMetres)}, as ${counted(dictionary.segmentCount, 'segment')} of `
      + distance(dictionary.segmentLength)],
    ['Packet', `${dictionary.packetBytes} bytes, ${dictionary.decoder}`],
    ['Filters', `m1 ${m1}, k1 ${k1}, m2 ${m2}, k2 ${k2}`],
    ['Predicted error', `${chance(dictionary.predictedError)}, for n = ${dictionary.n}`],
  ]);
}
