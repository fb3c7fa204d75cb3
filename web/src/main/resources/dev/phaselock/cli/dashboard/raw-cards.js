// What an operator looks at first: every channel's samples as they scroll by, and their spectrum.

import { FONT, chart } from "../plots/chart.js";
import { GRID, INK, MUTED, PALETTE } from "../plots/colour.js";
import { quantile, total, unpack } from "../plots/data.js";
import { card, chooser, el, onResize } from "../plots/dom.js";
import { significant } from "../plots/format.js";
import { shortened } from "../plots/heatmap.js";
import { electrodeOf, ownShadesOf, stateOf } from "../plots/quality-map.js";

/**
 * @typedef {object} RawSignal
 * @property {string[]} channels
 * @property {number} allChannels
 * @property {number} points in each trace
 * @property {number} startS
 * @property {number} stepS
 * @property {import("../plots/data.js").Packed[]} traces in microvolts
 * @property {number} bins in each spectrum
 * @property {number} stepHz
 * @property {import("../plots/data.js").Packed[]} spectra in decibels
 */
/** @typedef {{name: string, values: number[], state: string|undefined, chosen: boolean, wild: boolean, shades: import("../plots/chart.js").Shade[]}} TraceRow */

/** The scale is fixed, since one that fitted itself would make a subject with only bad channels look normal. */
const ROW_SPANS_UV = [20, 50, 100, 200, 500, 1000, 5000, 50000];
const USUAL_SPAN_UV = 200;
const ROWS_PER_PAGE = 32;
const TIME_CONSTANT_S = 0.5;
const PEAK_REACH = 10;
const LEAST_PEAK_DB = 6;
const TRACE_MARGINS = { left: 72, right: 64, top: 10, below: 42 };

/**
 * A first-order high-pass, as in clinical EEG. A filter that also looked ahead would make a pop begin early.
 * The least-squares line goes first, so that a steep drift does not bend the start.
 * @param {number[]} values @param {number} stepS
 */
function lessDrift(values, stepS) {
  const known = values.map((_, n) => n).filter((n) => Number.isFinite(values[n]));
  const centre = total(known) / known.length;
  const slope = total(known.map((n) => values[n] * (n - centre))) / total(known.map((n) => (n - centre) ** 2)) || 0;
  const level = values.map((value, n) => value - slope * n);
  let baseline = quantile(level.slice(known[0], known[0] + Math.ceil(TIME_CONSTANT_S / stepS)), 0.5);
  const passed = level.map((value) => {
    baseline += Number.isFinite(value) ? (value - baseline) * -Math.expm1(-stepS / TIME_CONSTANT_S) : 0;
    return value - baseline;
  });
  const middle = quantile(passed, 0.5);
  return passed.map((value) => value - middle);
}

/** The local maximum that stands highest above its surroundings, or -1. @param {number[]} levelsDb */
function clearestPeak(levelsDb) {
  const heights = levelsDb.map((level, k) =>
    level > levelsDb[k - 1] && level >= levelsDb[k + 1] ? level - quantile(levelsDb.slice(Math.max(0, k - PEAK_REACH), k + PEAK_REACH + 1), 0.5) : NaN,
  );
  return quantile(heights, 1) >= LEAST_PEAK_DB ? heights.indexOf(quantile(heights, 1)) : -1;
}

/**
 * @param {CanvasRenderingContext2D} pen @param {RawSignal} signal
 * @param {(timeS: number) => number} xOf @param {number} bottom
 */
function paintSeconds(pen, { startS, stepS, points }, xOf, bottom) {
  const endS = startS + points * stepS;
  const needed = pen.measureText(String(Math.round(endS))).width + 12;
  const every = Math.ceil(needed / (xOf(1) - xOf(0)));
  pen.textAlign = "center";
  for (let second = Math.max(0, Math.ceil(startS / every) * every); second <= endS; second += every) {
    pen.fillStyle = GRID;
    pen.fillRect(xOf(second), TRACE_MARGINS.top, 1, bottom - TRACE_MARGINS.top);
    pen.fillStyle = MUTED;
    pen.fillText(String(second), xOf(second), bottom + 18);
  }
  pen.fillText("Time (s)", xOf((startS + endS) / 2), bottom + 34);
}

/**
 * @param {CanvasRenderingContext2D} pen @param {number[]} values
 * @param {(n: number) => number} xAt @param {(value: number) => number} yOf
 */
function strokeTrace(pen, values, xAt, yOf) {
  pen.beginPath();
  values.forEach((value, n) => {
    if (Number.isFinite(value)) {
      pen[Number.isFinite(values[n - 1]) ? "lineTo" : "moveTo"](xAt(n), yOf(value));
    }
  });
  pen.stroke();
}

/** @param {(channel: string) => void} onPick */
function traceStack(onPick) {
  const canvas = /** @type {HTMLCanvasElement} */ (el("canvas", { role: "img", "aria-label": "The samples of each channel" }));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const node = el("div", { class: "heatmap" }, canvas);
  /** @type {{signal: RawSignal, rows: TraceRow[], spanUv: number}|undefined} */
  let shown;
  const rowHeight = () => Math.max(18, Math.min(80, 480 / (shown?.rows.length ?? 1)));

  function paint() {
    if (!shown || !node.clientWidth) {
      return;
    }
    const { signal, rows, spanUv } = shown;
    const [left, right, height] = [TRACE_MARGINS.left, node.clientWidth - TRACE_MARGINS.right, rowHeight()];
    const bottom = TRACE_MARGINS.top + rows.length * height;
    const xAt = (/** @type {number} */ n) => left + (n * (right - left)) / signal.points;
    const xOf = (/** @type {number} */ timeS) => xAt((timeS - signal.startS) / signal.stepS);
    canvas.width = node.clientWidth * devicePixelRatio;
    canvas.height = (bottom + TRACE_MARGINS.below) * devicePixelRatio;
    canvas.style.height = `${bottom + TRACE_MARGINS.below}px`;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = FONT;
    pen.textBaseline = "middle";
    pen.lineWidth = 0.8;
    pen.lineJoin = "bevel";
    paintSeconds(pen, signal, xOf, bottom);
    rows.forEach(({ name, values, state, chosen, wild, shades }, row) => {
      const middle = TRACE_MARGINS.top + (row + 0.5) * height;
      for (const { from, to, colour } of shades) {
        const [x0, x1] = [from, to].map((timeS) => Math.max(left, Math.min(right, xOf(timeS))));
        pen.fillStyle = `${colour}38`;
        pen.fillRect(x0, middle - height / 2, x1 - x0, height);
      }
      pen.strokeStyle = pen.fillStyle = chosen ? PALETTE[0] : INK;
      // A wild trace stays in its row, so that it hides no other. None gets a flat top, which would look like clipping.
      const reach = wild ? 0.42 * height : height;
      const [top, end] = [Math.max(0, middle - reach), Math.min(bottom + TRACE_MARGINS.top, middle + reach)];
      pen.save();
      pen.beginPath();
      pen.rect(left, top, right - left, end - top);
      pen.clip();
      pen.globalAlpha = wild ? 0.45 : 1;
      strokeTrace(pen, values, xAt, (value) => middle - height * Math.max(-4, Math.min(4, value / spanUv)));
      pen.restore();
      pen.textAlign = "right";
      pen.fillText(shortened(name), left - 6, middle, left - 8);
      pen.textAlign = "left";
      pen.fillStyle = state ? stateOf(state).ink : MUTED;
      pen.fillText(state ?? "", right + 6, middle, TRACE_MARGINS.right - 6);
    });
  }

  canvas.addEventListener("click", (event) => {
    const row = shown?.rows[Math.floor((event.offsetY - TRACE_MARGINS.top) / rowHeight())];
    if (row) {
      onPick(row.name);
    }
  });
  onResize(node, paint);
  /** @param {RawSignal} signal @param {TraceRow[]} rows @param {number} spanUv */
  function draw(signal, rows, spanUv) {
    shown = { signal, rows, spanUv };
    paint();
  }
  return { node, draw };
}

/** @param {RawSignal} signal @param {number} channel */
function spectrumOf({ channels, spectra, bins, stepHz }, channel) {
  // The first two bins hold what is left of the offset and the drift.
  const all = spectra.map((packed) => unpack(packed, bins).slice(2));
  const at = all[channel].map((_, k) => (k + 2) * stepHz);
  const median = { label: "Median of all channels", colour: `${MUTED}90`, values: at.map((_, k) => quantile(all.map((levels) => levels[k]), 0.5)) };
  const peak = clearestPeak(all[channel]);
  const shape = peak < 0 ? "No peak stands out." : `The clearest peak is at ${significant(at[peak])} Hz.`;
  return {
    drawing: {
      x: { title: "Frequency (Hz)" },
      y: { title: "Power (dB above 1 µV²/Hz)" },
      at,
      lines: [...(all.length > 1 ? [median] : []), { label: channels[channel], colour: PALETTE[0], values: all[channel] }],
    },
    summary: all[channel].some(Number.isFinite) ? shape : "This channel is flat, or has no whole window of samples yet.",
  };
}

export function rawCards() {
  const [scales, pages, channels] = [chooser("Row height", redraw), chooser("Channels", redraw), chooser("Channel", redraw)];
  const [stack, spectrum, waiting] = [traceStack(channels.pick), chart(), el("p", { class: "empty" })];
  const cards = [card("Raw signal", scales.node, pages.node, waiting, stack.node), card("Spectrum", channels.node, spectrum.node)];
  /** @type {{signal: RawSignal, map: import("../plots/quality-map.js").QualityMap|undefined}} */
  let current;

  function redraw() {
    const { signal, map } = current;
    const count = signal.channels.length;
    const firsts = Array.from({ length: Math.ceil(count / ROWS_PER_PAGE) }, (_, page) => page * ROWS_PER_PAGE);
    const first = firsts[pages.offer(firsts.map((from) => `${from + 1} to ${Math.min(count, from + ROWS_PER_PAGE)}`))];
    const spanUv = ROW_SPANS_UV[scales.offer(ROW_SPANS_UV.map((uv) => `${uv} µV`), () => ROW_SPANS_UV.indexOf(USUAL_SPAN_UV))];
    const chosen = channels.offer(signal.channels);
    const rows = signal.channels.slice(first, first + ROWS_PER_PAGE).map((name, row) => {
      const values = lessDrift(unpack(signal.traces[first + row], signal.points), signal.stepS);
      return {
        name,
        values,
        state: electrodeOf(map, name)?.latest,
        chosen: count > 1 && first + row === chosen,
        wild: values.filter((value) => Math.abs(value) > spanUv).length > values.length / 10,
        shades: map ? ownShadesOf(map, electrodeOf(map, name)) : [],
      };
    });
    stack.draw(signal, rows, spanUv);
    const lengthS = significant(signal.points * signal.stepS, 2);
    const cutOff = rows.filter((row) => row.wild);
    cards[0].describe(
      `the last ${lengthS} s`,
      "The samples before any reference or notch, with a high-pass at 0.3 Hz.",
      cutOff.length > 0 && `${cutOff.length > 4 ? `${cutOff.length} channels` : cutOff.map((row) => row.name).join(", ")}: beyond the scale, and cut off.`,
      signal.allChannels > count && `The first ${count} of ${signal.allChannels} channels.`,
      count > 1 && "Click a trace for its spectrum.",
    );
    const { drawing, summary } = spectrumOf(signal, chosen);
    spectrum.draw(drawing);
    cards[1].describe(`${signal.channels[chosen]}, raw`, summary, "Mains is a narrow peak at 50 or 60 Hz.");
  }

  /**
   * @param {RawSignal|undefined} signal @param {import("../plots/quality-map.js").QualityMap|undefined} map
   * @param {string} whyNone what to say without a signal
   */
  function draw(signal, map, whyNone) {
    stack.node.hidden = cards[1].node.hidden = !signal;
    waiting.hidden = Boolean(signal) && !whyNone;
    waiting.textContent = whyNone || "Waiting for samples.";
    if (signal) {
      current = { signal, map };
      redraw();
    }
  }
  return { nodes: cards.map((each) => each.node), draw };
}
