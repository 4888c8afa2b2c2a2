import { h, watchSize } from './dom.js';
import { clock } from './format.js';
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
  axis({ space: 70, size: 26, grid: { show: false }, values: (_, ticks) => ticks.map((time) => clock(time * 1000)) });

/** @type {Series} */
export const timeSeries = { label: 'Time', value: (_, time) => (time === null ? '–' : clock(time * 1000)) };

/**
 * @param {string} label
 * @param {string} tone A colour of theme.css.
 * @param {(value: number) => string} format
 * @param {Series} [more]
 * @returns {Series}
 */
export const series = (label, tone, format, more) =>
  ({ label, stroke: () => colour(tone), width: 2, value: (_, value) => value === null ? '–' : format(value), ...more });

/** A uPlot chart that follows its box's width and the theme. */
export class Plot {
  #chart;

  /**
   * @param {string} description For those who cannot see it.
   * @param {Omit<Options, 'width' | 'height'> & {height?: number}} options
   * @param {AbortSignal} signal
   */
  constructor(description, { height = 210, ...options }, signal) {
    this.element = h('figure', { class: 'plot', 'aria-label': description });
    const empty = /** @type {AlignedData} */ (/** @type {unknown} */ (options.series.map(() => [])));
    const cursor = { y: false, drag: { x: false, y: false } };
    const chart = new uPlot({ width: 300, height, cursor, padding: [10, 24, 0, 0], ...options }, empty, this.element);
    this.#chart = chart;
    watchSize(this.element, signal, () => chart.setSize({ width: this.element.clientWidth, height }));
    const paintLegend = () => this.element.querySelectorAll('.u-marker').forEach((marker, i) => {
      const { stroke, fill, dash } = chart.series[i];
      const paint = (/** @type {unknown} */ style) => (typeof style === 'function' ? style(chart, i) : null);
      const line = !dash ? 'solid' : dash[0] > 3 ? 'dashed' : 'dotted';
      /** @type {HTMLElement} */ (marker).style.cssText = paint(fill)
        ? `background: ${paint(fill)}`
        : `height: 0; border-top: 2px ${line} ${paint(stroke) ?? 'transparent'}`;
    });
    paintLegend();
    watchTheme(signal, () => {
      chart.redraw(true, true);
      paintLegend();
    });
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
