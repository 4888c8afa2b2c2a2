import { fill, h, svg, watchSize } from './dom.js';
import { clock, number } from './format.js';
import { colour, watchTheme } from './theme.js';

/** @import { AlignedData, Axis, Options, Series } from 'uplot' */

const font = '11px -apple-system, "Segoe UI", Roboto, system-ui, sans-serif';

/**
 * @param {Axis} [more]
 * @returns {Axis}
 */
export const axis = (more) => ({
  font,
  labelFont: font,
  stroke: () => colour('muted'),
  grid: { stroke: () => colour('line'), width: 1 },
  ticks: { show: false },
  ...more,
});

export const timeAxis = () =>
  axis({ space: 56, size: 26, grid: { show: false }, values: (_, ticks) => ticks.map((time) => clock(time * 1000)) });

/** @type {Series} */
export const timeSeries = { label: 'Time', value: (_, time) => (time === null ? '–' : clock(time * 1000)) };

/** @typedef {Series & {tone?: string}} TonedSeries */

/**
 * @param {string} label
 * @param {string} tone A colour of theme.css.
 * @param {(value: number) => string} format
 * @param {Series} [more]
 * @returns {TonedSeries}
 */
export const series = (label, tone, format, more) => ({
  label,
  tone,
  stroke: () => colour(tone),
  width: 2,
  points: { size: 4, fill: () => colour(tone) },
  value: (_, value) => (value === null ? '–' : format(value)),
  ...more,
});

/** @param {string} label */
export const bars = (label) => series(label, 'level-3', number, {
  width: 0, fill: () => colour('level-3'), points: { show: false }, paths: uPlot.paths.bars?.({ size: [0.8, 48] }),
});

/** A series' mark in the legend, with the dashes of its line, which uPlot's own mark cannot show.
 * @param {TonedSeries} line */
function sample({ tone, dash, fill: isFilled }) {
  const mark = svg('svg', { viewBox: '0 0 24 10', 'stroke-width': 2, 'aria-hidden': 'true' }, isFilled
    ? svg('circle', { cx: 18, cy: 5, r: 4 })
    : svg('path', { d: 'M0 5h24', 'stroke-dasharray': dash?.join(' ') || null }));
  mark.style.fill = mark.style.stroke = `var(--${tone})`;
  return mark;
}

/** A uPlot chart that follows its box's width and the theme. */
export class Plot {
  #chart;

  /**
   * @param {string} description For those who cannot see it.
   * @param {Omit<Options, 'width' | 'height'> & {height?: number}} options
   * @param {AbortSignal} signal
   */
  constructor(description, { height = 190, ...options }, signal) {
    this.element = h('figure', { class: 'plot', 'aria-label': description });
    const empty = /** @type {AlignedData} */ (/** @type {unknown} */ (options.series.map(() => [])));
    const cursor = { y: false, drag: { x: false, y: false } };
    const legend = { markers: { width: 0, fill: 'none' } };
    const chart = new uPlot(
      { width: 300, height, cursor, legend, padding: [10, 24, 0, 0], ...options }, empty, this.element);
    this.#chart = chart;
    watchSize(this.element, signal, () => chart.setSize({ width: this.element.clientWidth, height }));
    this.element.querySelectorAll('.u-marker').forEach((marker, i) => fill(marker, i > 0 && sample(options.series[i])));
    watchTheme(signal, () => chart.redraw(true, true));
    signal.addEventListener('abort', () => {
      chart.destroy();
      this.element.append(chart.root); // it stays in sight until the next view is ready
    });
  }

  /** @param {(number | null | undefined)[][]} columns The x values, then those of each series. */
  show(columns) {
    this.#chart.setData(/** @type {AlignedData} */ (/** @type {unknown} */ (columns)));
  }
}
