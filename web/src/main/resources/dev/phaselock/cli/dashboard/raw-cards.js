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
/** @typedef {{name: string, values: number[], state: string|undefined, chosen: boolean, shades: import("../plots/chart.js").Shade[]}} TraceRow */

/** The scale is fixed, since one that fitted itself would make a subject with only bad channels look normal. */
const ROW_SPANS_UV = [20, 50, 100, 200, 500, 1000, 5000, 50000];
const USUAL_SPAN_UV = 200;
const ROWS_PER_PAGE = 32;
const DRIFT_S = 2;
const TRACE_MARGINS = { left: 72, right: 64, top: 4, below: 34 };

/**
 * Subtracts the mean of the values within `reach` places, which takes away an offset and slow drift.
 * @param {number[]} values @param {number} reach
 */
function lessLocalMean(values, reach) {
  const [sums, counts] = [[0], [0]];
  values.forEach((value, n) => {
    sums.push(sums[n] + (Number.isFinite(value) ? value : 0));
    counts.push(counts[n] + (Number.isFinite(value) ? 1 : 0));
  });
  return values.map((value, n) => {
    const [from, to] = [Math.max(0, n - reach), Math.min(values.length, n + reach + 1)];
    return value - (sums[to] - sums[from]) / (counts[to] - counts[from]);
  });
}

/**
 * The same about the least-squares line, without which a steep drift would bend both ends.
 * @param {number[]} values @param {number} reach
 */
function lessDrift(values, reach) {
  const known = values.map((_, n) => n).filter((n) => Number.isFinite(values[n]));
  const centre = total(known) / known.length;
  const slope = total(known.map((n) => values[n] * (n - centre))) / total(known.map((n) => (n - centre) ** 2)) || 0;
  return lessLocalMean(values.map((value, n) => value - slope * n), reach);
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
    pen.fillText(String(second), xOf(second), bottom + 10);
  }
  pen.fillText("Time (s)", xOf((startS + endS) / 2), bottom + 26);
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
  const rowHeight = () => Math.max(18, Math.min(110, 480 / (shown?.rows.length ?? 1)));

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
    rows.forEach(({ name, values, state, chosen, shades }, row) => {
      const middle = TRACE_MARGINS.top + (row + 0.5) * height;
      for (const { from, to, colour } of shades) {
        const [x0, x1] = [from, to].map((timeS) => Math.max(left, Math.min(right, xOf(timeS))));
        pen.fillStyle = `${colour}38`;
        pen.fillRect(x0, middle - height / 2, x1 - x0, height);
      }
      pen.strokeStyle = pen.fillStyle = chosen ? PALETTE[0] : INK;
      // A trace is cut off at the middle of its neighbours' rows, so that a wild one hides no other.
      strokeTrace(pen, values, xAt, (value) => middle - height * Math.max(-1, Math.min(1, value / spanUv)));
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
  const peak = all[channel].indexOf(quantile(all[channel], 1));
  return {
    drawing: {
      x: { title: "Frequency (Hz)" },
      y: { title: "Power (dB above 1 µV²/Hz)" },
      at,
      lines: [...(all.length > 1 ? [median] : []), { label: channels[channel], colour: PALETTE[0], values: all[channel] }],
    },
    summary: peak < 0 ? "This channel is flat, or has no whole window of samples yet." : `The highest power is at ${significant(at[peak])} Hz.`,
  };
}

export function rawCards() {
  const [scales, pages, channels] = [chooser("Row height", redraw), chooser("Channels", redraw), chooser("Channel", redraw)];
  const [stack, spectrum, waiting] = [traceStack(channels.pick), chart(), el("p", { class: "empty" })];
  const cards = [card("Raw signal", scales.node, pages.node, waiting, stack.node), card("Spectrum", channels.node, spectrum.node)];
  cards[0].node.classList.add("broad");
  /** @type {{signal: RawSignal, map: import("../plots/quality-map.js").QualityMap|undefined}} */
  let current;

  function redraw() {
    const { signal, map } = current;
    const count = signal.channels.length;
    const firsts = Array.from({ length: Math.ceil(count / ROWS_PER_PAGE) }, (_, page) => page * ROWS_PER_PAGE);
    const first = firsts[pages.offer(firsts.map((from) => `${from + 1} to ${Math.min(count, from + ROWS_PER_PAGE)}`))];
    const spanUv = ROW_SPANS_UV[scales.offer(ROW_SPANS_UV.map((uv) => `${uv} µV`), () => ROW_SPANS_UV.indexOf(USUAL_SPAN_UV))];
    const chosen = channels.offer(signal.channels);
    const rows = signal.channels.slice(first, first + ROWS_PER_PAGE).map((name, row) => ({
      name,
      values: lessDrift(unpack(signal.traces[first + row], signal.points), Math.round(DRIFT_S / 2 / signal.stepS)),
      state: electrodeOf(map, name)?.latest,
      chosen: count > 1 && first + row === chosen,
      shades: map ? ownShadesOf(map, electrodeOf(map, name)) : [],
    }));
    stack.draw(signal, rows, spanUv);
    const lengthS = significant(signal.points * signal.stepS, 2);
    const cutOff = rows.filter(({ values }) => values.filter((value) => Math.abs(value) > spanUv).length > values.length / 10);
    cards[0].describe(
      `the last ${lengthS} s`,
      "The samples before any reference or notch, less their offset and drift.",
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
