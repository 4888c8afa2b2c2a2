import { leftOf } from './stretch.js';

/**
 * The first `share` of a hop's curve, as 25 points on the screen. A hop within one segment is a loop.
 * @param {L.Point} from
 * @param {L.Point} to
 * @param {L.Point} outward A vector to the side of the road that it bends to. Its length scales the bend.
 * @param {number} share
 */
export function arc(from, to, outward, share) {
  const span = from.distanceTo(to);
  const left = leftOf(from, to);
  const lift = Math.hypot(outward.x, outward.y) * (left.x * outward.x + left.y * outward.y < 0 ? -1 : 1);
  const rise = span < 1 ? outward.multiplyBy(30) : left.multiplyBy(Math.min(14 + span / 4, 70) * lift);
  const flare = span < 1 ? leftOf(L.point(0, 0), outward).multiplyBy(-22) : to.subtract(from).divideBy(5);
  const controls = [from, from.add(rise).add(flare), to.add(rise).subtract(flare), to];
  return Array.from({ length: 25 }, (_, step) => {
    const [t, u] = [(share * step) / 24, 1 - (share * step) / 24];
    const weights = [u ** 3, 3 * u * u * t, 3 * u * t * t, t ** 3];
    return controls.reduce((sum, control, i) => sum.add(control.multiplyBy(weights[i])), L.point(0, 0));
  });
}
