import { h, watchSize } from '../ui/dom.js';
import { distance } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { labelSegments } from './labels.js';
import { RouteLayer } from './route-layer.js';
import { layOut, unwrap } from './stretch.js';

/** @import { Stretch } from './stretch.js' */
/** @typedef {{level: number, note?: string, flagged?: boolean}} Shade */

/** @type {Promise<{template?: string | null, attribution?: string | null}>} */
const tiles = fetch('console/tiles.json').then((response) => response.json()).catch(() => ({}));

/** A road cut into segments, with its RSU. Leaflet reads strings as HTML, so it is only ever given elements. */
export class RoadMap {
  element = h('div', { class: 'map', role: 'group', 'aria-label': 'Map of the road' });
  #map = L.map(this.element, {
    attributionControl: false, scrollWheelZoom: false, zoomAnimation: false, zoomSnap: 0, maxZoom: 20,
    dragging: !L.Browser.mobile, // one finger scrolls the page, and two move the map
  }).setView([0, 0], 2);
  #road = L.featureGroup().addTo(this.#map);
  #alarms = L.layerGroup().addTo(this.#map);
  #labels = L.layerGroup().addTo(this.#map);
  /** @type {Map<number, {stretch: Stretch, line: L.Polyline}>} */
  #segments = new Map();
  /** @type {(segment: number) => Shade} */
  #shadeOf = (segment) => ({ level: 2 + (segment % 2) });

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.routes = new RouteLayer(this.#map, signal);
    this.#map.zoomControl.setPosition('topright');
    L.control.scale({ imperial: false }).addTo(this.#map);
    this.#map.createPane('alarms').style.zIndex = '390';
    this.#map.on('moveend', () => this.#label());
    // The wheel zooms only a map that was clicked, so that it never traps the page's scrolling.
    this.#map.on('focus', () => this.#map.scrollWheelZoom.enable());
    this.#map.on('blur', () => this.#map.scrollWheelZoom.disable());
    watchSize(this.element, signal, () => this.#fit());
    signal.addEventListener('abort', () => {
      this.element.replaceWith(this.element.cloneNode(true)); // a still of it stays until the next view is ready
      this.#map.remove();
    });
    tiles.then(({ template, attribution }) => template && !signal.aborted && this.#addTiles(template, attribution));
  }

  /**
   * @param {Api['Segment'][]} segments
   * @param {Api['GeoPosition']} position The RSU's.
   * @param {(segment: number) => void} [chosen]
   */
  show(segments, position, chosen) {
    this.#road.clearLayers();
    const stretches = layOut(segments, position.longitude);
    const mast = L.latLng(position.latitude, position.longitude);
    this.#segments = new Map(stretches.map((stretch) => {
      const { id, startMetres, endMetres } = stretch.segment;
      const line = L.polyline(stretch.between(0.015, 0.985), { weight: 14, lineCap: 'butt' }).addTo(this.#road);
      line.on('click', () => chosen?.(id)).bindTooltip(() => h('div', {},
        h('b', {}, `Segment ${id}`), h('div', {}, `${distance(startMetres)} to ${distance(endMetres)} along the road`),
        this.#shadeOf(id).note), { sticky: true });
      return [id, { stretch, line }];
    }));
    const html = h('div', { title: 'RSU' }, icon('mast'));
    L.marker(mast, { icon: L.divIcon({ html, className: 'mast', iconSize: [0, 0] }), keyboard: false })
      .addTo(this.#road);
    this.routes.lay(stretches, mast);
    this.#fit();
    this.shade(this.#shadeOf);
  }

  /** @param {(segment: number) => Shade} shadeOf */
  shade(shadeOf) {
    this.#shadeOf = shadeOf;
    this.#alarms.clearLayers();
    for (const [id, { stretch, line }] of this.#segments) {
      const { level, flagged } = shadeOf(id);
      line.getElement()?.setAttribute('class', `leaflet-interactive segment level-${level}`);
      if (!flagged) continue;
      const stripes = { className: 'alarm', pane: 'alarms', weight: 24, dashArray: '4 4', interactive: false };
      L.polyline(stretch.points, { ...stripes, lineCap: 'butt' }).addTo(this.#alarms);
    }
    this.#label();
  }

  /** @param {(position: Api['GeoPosition']) => void} clicked */
  onClick(clicked) {
    this.#map.on('click', ({ latlng }) => clicked({ latitude: latlng.lat, longitude: unwrap(latlng.lng, 0) }));
  }

  #fit() {
    if (this.element.clientWidth === 0 || this.#segments.size === 0) return;
    const side = Math.min(64, this.element.clientWidth / 14);
    this.#map.invalidateSize({ animate: false });
    this.#map.fitBounds(this.#road.getBounds(),
      { paddingTopLeft: [side, 76], paddingBottomRight: [side, 52], animate: false });
  }

  #label() {
    this.#labels.clearLayers();
    const stretches = [...this.#segments.values()].map(({ stretch }) => stretch);
    for (const label of labelSegments(this.#map, stretches, this.#shadeOf)) label.addTo(this.#labels);
  }

  /**
   * @param {string} template
   * @param {string | null} [attribution]
   */
  #addTiles(template, attribution) {
    L.tileLayer(template, { maxZoom: 20, maxNativeZoom: 18 }).addTo(this.#map);
    const credit = new L.Control({ position: 'bottomright' });
    credit.onAdd = () => h('div', { class: 'credit' }, attribution);
    credit.addTo(this.#map);
  }
}
