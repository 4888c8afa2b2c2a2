import { linkTo } from '../../shell/address.js';
import { fill, h, isInUse } from '../../ui/dom.js';
import { chance, duration, number, words } from '../../ui/format.js';
import { card, padded } from '../../ui/parts.js';
import { axis, bars, Plot, series, timeAxis, timeSeries } from '../../ui/plot.js';
import { outcomeBadge, outcomeNames } from '../receptions/outcomes.js';

/** @type {[outcome: Api['Outcome'], dash: number[]][]} */
const faults = [
  ['ambiguous', [8, 4]], ['irregular', []], ['altered', [2, 3]],
  ['unrecoverable', [10, 3, 2, 3]], ['undecided', [4, 7]],
];

/** @param {number[]} counts */
const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/** The cards that show outcomes, error and hops over time. */
export class OutcomePlots {
  totals = h('div', { class: 'card padded legend', role: 'group', 'aria-label': 'Receptions by outcome' });
  #notes = { all: h('small'), faults: h('small'), error: h('small') };
  #step = 0;
  #plots;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    /** @type {(leastTop: number) => import('uplot').Scale} */
    const fromZero = (leastTop) => ({ range: (_chart, _least, most) => [0, Math.max(leastTop, 1.1 * most)] });
    /** @type {(about: string, lines: import('uplot').Series[], format: typeof number, leastTop: number) => Plot} */
    const overTime = (about, lines, format, leastTop) => new Plot(about, {
      series: [timeSeries, ...lines],
      scales: { x: { range: (_, from, to) => [from - this.#step / 2, to + this.#step / 2] }, y: fromZero(leastTop) },
      axes: [timeAxis(), axis({ size: 54, values: (_, ticks) => ticks.map(format) })],
    }, signal);

    this.#plots = {
      all: overTime('Receptions over time', [bars('Receptions')], number, 5),
      faults: overTime('Outcomes other than resolved, over time',
        faults.map(([name, dash]) => series(words(name), name, number, { dash, points: { show: false } })), number, 5),
      error: overTime('Observed and predicted error over time', [
        series('Observed', 'accent', chance),
        series('Predicted, at most', 'irregular', chance, { dash: [6, 5], points: { show: false } }),
      ], chance, 0.001),
      hops: overTime('Mean hops over time', [series('Mean hops', 'accent', number)], number, 2),
      histogram: new Plot('Receptions by their number of hops', {
        series: [{ label: 'Hops' }, bars('Receptions')],
        scales: { x: { time: false, range: (_chart, _least, most) => [0.51, most + 0.49] }, y: fromZero(5) },
        axes: [axis({ incrs: [1, 2, 5, 10, 50], space: 22, size: 26, grid: { show: false } }), axis({ size: 54 })],
      }, signal),
    };
    this.cards = [
      card('Receptions', this.#notes.all, padded(this.#plots.all.element)),
      card('Not resolved', this.#notes.faults, padded(this.#plots.faults.element)),
      card('Error: ambiguous or undecided', this.#notes.error, padded(this.#plots.error.element)),
      card('Hops over time', null, padded(this.#plots.hops.element)),
    ];
    this.histogram = card('Receptions by hops', null, padded(this.#plots.histogram.element));
  }

  /** @param {Api['OutcomeChart']} data */
  show({ outcomes, total, since, until, step, hops, ...data }) {
    this.#step = step;
    const times = data.times.map((time) => Date.parse(time) / 1000);
    this.#plots.all.show([times, times.map((_, i) => sum(outcomeNames.map((name) => outcomes[name][i])))]);
    // An outcome that never occurred has no line, so that it hides none on the axis.
    this.#plots.faults.show([times, ...faults.map(([name]) =>
      (sum(outcomes[name]) > 0 ? outcomes[name] : times.map(() => null)))]);
    this.#plots.error.show([times, data.observedError, data.predictedError]);
    this.#plots.hops.show([times, data.meanHops]);
    this.#plots.histogram.show([hops.map((count) => count.hops), hops.map((count) => count.receptions)]);

    fill(this.#notes.all, `In each ${duration(step)}`);
    fill(this.#notes.faults, sum(outcomes.resolved) < total.receptions ? `In each ${duration(step)}` : 'None');
    fill(this.#notes.error,
      `Observed ${chance(total.observedError)}, predicted at most ${chance(total.predictedError)}`);
    if (isInUse(this.totals)) return;
    fill(this.totals, outcomeNames.map((outcome) => h('a', { href: linkTo('receptions', { outcome, since, until }) },
      outcomeBadge(outcome), h('b', {}, number(sum(outcomes[outcome]))))));
  }
}
