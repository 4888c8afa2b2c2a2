import { linkTo } from '../../shell/address.js';
import { fill, h, isInUse } from '../../ui/dom.js';
import { chance, duration, number, words } from '../../ui/format.js';
import { card, padded, table } from '../../ui/parts.js';
import { axis, Plot, series, timeAxis, timeSeries } from '../../ui/plot.js';
import { colour } from '../../ui/theme.js';
import { outcomeBadge, outcomeNames } from '../receptions/outcomes.js';
import { bar } from './relays.js';

/** @param {number[]} counts */
const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/** The cards that show outcomes, error and hops over time. */
export class OutcomePlots {
  /** @type {Api['OutcomeChart'] | undefined} */
  #data;
  #totals = h('footer', { class: 'legend' });
  #step = h('small');
  #error = h('small');
  #histogram = h('div');
  #plots;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    // Stacked: each series is the sum of its own count and those after it, so the rare outcomes lie on the axis.
    const bars = outcomeNames.map((name) => series(words(name), name, number, {
      width: 0,
      fill: () => colour(name),
      points: { show: false },
      paths: uPlot.paths.bars?.({ size: [0.85, 60] }),
      value: (_chart, _value, _series, i) => (i === null ? '–' : number(this.#data?.outcomes[name][i] ?? 0)),
    }));
    const plot = (
      /** @type {string} */ description, /** @type {import('uplot').Series[]} */ lines,
      /** @type {(value: number) => string} */ format, /** @type {number} */ leastTop,
    ) => new Plot(description, {
      series: [timeSeries, ...lines],
      scales: {
        x: { range: (_, first, last) => [first - this.#halfStep, last + this.#halfStep] },
        y: { range: (_chart, _least, most) => [0, Math.max(leastTop, 1.1 * most)] },
      },
      axes: [timeAxis(), axis({ size: 54, values: (_, ticks) => ticks.map(format) })],
    }, signal);
    this.#plots = {
      outcomes: plot('Receptions by outcome over time', bars, number, 5),
      error: plot('Observed and predicted error over time', [
        series('Observed', 'accent', chance),
        series('Predicted, at most', 'irregular', chance, { dash: [6, 5], points: { show: false } }),
      ], chance, 1e-6),
      hops: plot('Mean hops over time', [series('Mean hops', 'accent', number)], number, 2),
    };
    this.cards = {
      outcomes: card('Outcomes', this.#step, padded(this.#plots.outcomes.element), this.#totals),
      error: card('Error: ambiguous or undecided', this.#error, padded(this.#plots.error.element)),
      hops: card('Hops over time', null, padded(this.#plots.hops.element)),
      histogram: card('Receptions by hops', null, this.#histogram),
    };
  }

  /** @param {Api['OutcomeChart']} data */
  show(data) {
    this.#data = data;
    const { outcomes, total, since, until } = data;
    const times = data.times.map((time) => Date.parse(time) / 1000);
    this.#plots.outcomes.show([times, ...outcomeNames.map((_, layer) =>
      times.map((_time, i) => sum(outcomeNames.slice(layer).map((name) => outcomes[name][i]))))]);
    this.#plots.error.show([times, data.observedError, data.predictedError]);
    this.#plots.hops.show([times, data.meanHops]);

    fill(this.#step, `Receptions in each ${duration(data.step)}`);
    fill(this.#error, `Observed ${chance(total.observedError)}, predicted at most ${chance(total.predictedError)}`);
    if (!isInUse(this.#totals)) {
      fill(this.#totals, outcomeNames.map((outcome) => h('span', {}, outcomeBadge(outcome),
        h('a', { href: linkTo('receptions', { outcome, since, until }) }, number(sum(outcomes[outcome]))))));
    }
    const most = Math.max(...data.hops.map(({ receptions }) => receptions));
    fill(this.#histogram, table(data.hops, [
      ['Hops', ({ hops }) => hops, 'number'],
      ['Receptions', ({ receptions }) => number(receptions), 'number'],
      ['', ({ receptions }) => bar(receptions / most), 'grow'],
    ]));
  }

  get #halfStep() {
    return (this.#data?.step ?? 0) / 2;
  }
}
