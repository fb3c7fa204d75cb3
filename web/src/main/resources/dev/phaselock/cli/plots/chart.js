// Lines and points over an axis, drawn by uPlot.

import { GRID, INK, MUTED } from "./colour.js";
import { quantile } from "./data.js";
import { el, onResize } from "./dom.js";
import { NONE, significant } from "./format.js";

/** @typedef {{label: string, colour: string, values: number[], style?: "dots"|"dashed"|"marked", right?: boolean}} Line */
/** @typedef {{title: string, low?: number, high?: number, headroom?: number, ticks?: number[], format?: (value: number) => string}} Axis */
/** @typedef {{from: number, to: number, state: string, colour: string, elsewhere: boolean}} Shade */
/**
 * @typedef {object} Drawing
 * @property {Axis} x
 * @property {Axis} y
 * @property {Axis} [right]
 * @property {number[]} at
 * @property {Line[]} lines
 * @property {{at: number, text: string}[]} [markers]
 * @property {Shade[]} [shades]
 */

export const FONT = "11px system-ui, sans-serif";
const CHART_HEIGHT = 215;

/** @param {Axis} axis @param {object} placement */
function axisOptions(axis, placement) {
  const format = axis.format ?? ((/** @type {number} */ value) => significant(value, 7));
  return {
    label: axis.title,
    font: FONT,
    labelFont: FONT,
    labelSize: 15,
    labelGap: 0,
    gap: 3,
    stroke: MUTED,
    grid: { stroke: GRID, width: 1 },
    ticks: { stroke: GRID, width: 1, size: 4 },
    values: (/** @type {unknown} */ _, /** @type {number[]} */ ticks) => ticks.map(format),
    ...(axis.ticks && { splits: () => axis.ticks }),
    ...placement,
  };
}

/** @param {unknown} _ @param {string[]|null} labels */
function widthOfLabels(_, labels) {
  return 12 + 6.5 * Math.max(3, ...(labels ?? []).map((label) => label.length));
}

/** @param {Axis|undefined} axis */
function scaleOptions(axis) {
  return {
    range: (/** @type {unknown} */ _, /** @type {number|null} */ low, /** @type {number|null} */ high) => {
      const room = 0.06 * ((high ?? 1) - (axis?.low ?? low ?? 0)) || 1;
      return [axis?.low ?? (low ?? 0) - room, axis?.high ?? (high ?? 1) * (axis?.headroom ?? 1) + room];
    },
  };
}

/** @param {Line} line */
function seriesOptions(line) {
  const dotted = line.style === "dots" || line.style === "marked";
  return {
    label: line.label,
    stroke: line.colour,
    scale: line.right ? "right" : "y",
    width: line.style === "dashed" ? 1.2 : 1.6,
    dash: line.style === "dashed" ? [5, 4] : undefined,
    spanGaps: line.style === "marked",
    points: {
      show: (/** @type {any} */ plot) => dotted || plot.data[0].length < 3,
      size: line.style === "marked" ? 7 : 4,
      fill: line.colour,
    },
    value: (/** @type {unknown} */ _, /** @type {number|null} */ value) => (value === null ? "" : significant(value)),
    ...(line.style === "dots" && { paths: () => null }),
  };
}

/** No line crosses a gap in time. @param {Drawing} drawing */
function columnsOf({ at, lines }) {
  const usualStep = quantile(at.slice(1).map((time, n) => time - at[n]), 0.9);
  /** @param {number[]} values @param {(n: number) => number|null} inGap */
  const broken = (values, inGap) =>
    values.flatMap((value, n) => [...(at[n] - at[n - 1] > 4 * usualStep ? [inGap(n)] : []), Number.isFinite(value) ? value : null]);
  return [broken(at, (n) => (at[n - 1] + at[n]) / 2), ...lines.map((line) => broken(line.values, () => null))];
}

/** @param {any} plot @param {{at: number, text: string}[]} markers */
function drawMarkers(plot, markers) {
  const { ctx, bbox } = plot;
  let free = 0;
  ctx.save();
  ctx.font = `${10 * devicePixelRatio}px system-ui, sans-serif`;
  ctx.textAlign = "center";
  ctx.textBaseline = "bottom";
  for (const marker of markers) {
    const x = plot.valToPos(marker.at, "x", true);
    const text = marker.text.slice(0, 12);
    const half = ctx.measureText(text).width / 2 + 2;
    if (x >= bbox.left && x <= bbox.left + bbox.width) {
      ctx.fillStyle = INK;
      ctx.fillRect(x, bbox.top, devicePixelRatio, 5 * devicePixelRatio);
      if (x - half > free) {
        ctx.fillStyle = MUTED;
        ctx.fillText(text, x, bbox.top - 1);
        free = x + half;
      }
    }
  }
  ctx.restore();
}

/** @param {any} plot @param {Shade[]} shades */
function drawShades(plot, shades) {
  const { ctx, bbox } = plot;
  ctx.save();
  for (const { from, to, colour, elsewhere } of shades) {
    const [left, right] = [from, to].map((at) => Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(at, "x", true))));
    ctx.fillStyle = elsewhere ? colour : `${colour}40`;
    ctx.fillRect(left, bbox.top, right - left, elsewhere ? 3 * devicePixelRatio : bbox.height);
  }
  ctx.restore();
}

/** A chart that follows its container's width, and is rebuilt only when its axes or lines change. */
export function chart() {
  const node = el("div", { class: "chart" });
  /** @type {any} */
  let plot;
  /** @type {Drawing} */
  let current;
  let built = "";
  const size = () => ({ width: node.clientWidth || 300, height: CHART_HEIGHT });
  onResize(node, () => plot?.setSize(size()));

  /** @param {Drawing} drawing */
  function options({ x, y, right, lines }) {
    const upright = { size: widthOfLabels, space: 28 };
    return {
      ...size(),
      padding: [16, right ? 0 : x.format ? 24 : 12, 0, 0],
      cursor: { y: false },
      legend: { markers: { dash: (/** @type {any} */ drawn, /** @type {number} */ i) => (drawn.series[i].dash ? "dotted" : "solid") } },
      scales: { x: { time: false }, y: scaleOptions(y), right: scaleOptions(right) },
      axes: [
        axisOptions(x, { size: 22, space: x.format ? 70 : 50 }),
        axisOptions(y, upright),
        ...(right ? [axisOptions(right, { ...upright, scale: "right", side: 1, grid: { show: false } })] : []),
      ],
      series: [{ label: x.title, value: () => NONE }, ...lines.map(seriesOptions)],
      hooks: {
        drawAxes: [(/** @type {any} */ drawn) => drawShades(drawn, current.shades ?? [])],
        draw: [(/** @type {any} */ drawn) => drawMarkers(drawn, current.markers ?? [])],
      },
    };
  }

  /** @param {Drawing} drawing */
  function draw(drawing) {
    current = drawing;
    const shape = JSON.stringify([drawing.x, drawing.y, drawing.right, drawing.lines.map((line) => line.label)]);
    if (shape === built) {
      plot.setData(columnsOf(drawing));
    } else {
      built = shape;
      plot?.destroy();
      plot = new uPlot(options(drawing), columnsOf(drawing), node);
    }
  }
  return { node, draw };
}
