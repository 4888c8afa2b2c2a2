import { h } from '../ui/dom.js';

/** @import { Shade } from './road-map.js' */
/** @import { Stretch } from './stretch.js' */

/**
 * Labels under the segments in view, as many as fit without overlapping. Flagged segments come first, then
 * those with a note.
 * @param {L.Map} map
 * @param {Stretch[]} stretches
 * @param {(segment: number) => Shade} shadeOf
 */
export function labelSegments(map, stretches, shadeOf) {
  const view = map.getBounds();
  const rank = (/** @type {Shade} */ shade) => (shade.flagged ? 0 : shade.note ? 1 : 2);
  const candidates = stretches.filter(({ middle }) => view.contains(middle))
    .map((stretch) => ({ stretch, shade: shadeOf(stretch.segment.id) }))
    .sort((a, b) => rank(a.shade) - rank(b.shade));

  /** @type {L.Bounds[]} */
  const taken = [];
  // Segments are all as long, so one tells whether there is room for a note's noun.
  const [start, end] = [0, 1].map((share) => map.project(stretches.at(0)?.at(share) ?? [0, 0]));
  const isNarrow = start.distanceTo(end) < 52;
  return candidates.flatMap(({ stretch, shade }) => {
    const name = `${shade.flagged ? '! ' : ''}S${stretch.segment.id}`;
    const up = stretch.outward(map);
    const brief = shade.note?.replace(/ ?vehicles? ?/, '');
    const fitting = (isNarrow ? [brief] : [shade.note, brief]).map((note) => {
      const half = L.point(Math.max(name.length * 3.6, (note?.length ?? 0) * 2.5), note ? 13 : 8);
      const clearance = 14 + Math.abs(up.x) * half.x + Math.abs(up.y) * half.y;
      const centre = map.project(stretch.middle).subtract(up.multiplyBy(clearance));
      return { note, box: L.bounds(centre.subtract(half), centre.add(half)) };
    }).find(({ box }) => !taken.some((other) => other.overlaps(box)));
    if (!fitting) return [];

    taken.push(fitting.box);
    const html = h('div', { class: shade.flagged && 'flagged' }, h('b', {}, name), fitting.note);
    const icon = L.divIcon({ html, className: 'label', iconSize: [0, 0] });
    return [L.marker(map.unproject(fitting.box.getCenter()), { icon, interactive: false, keyboard: false })];
  });
}
