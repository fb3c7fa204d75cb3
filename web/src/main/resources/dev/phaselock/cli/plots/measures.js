// The measures of phase locking: their names, and the colour scale of each.

import { INK, MUTED, colourBar, magnitudeColour, signedColour } from "./colour.js";
import { fixed, significant } from "./format.js";

/** @type {Record<string, string>} */
const MEASURE_NAMES = {
  plv: "PLV",
  phase_diff_deg: "Phase difference",
  above: "Share above chance",
  ciplv: "ciPLV",
  pli: "PLI",
  wpli: "wPLI",
  coherence: "Coherence",
  wpli_debiased: "Debiased wPLI",
  envelope_corr: "Envelope correlation",
  envelope_corr_orth: "Orthogonalised envelope correlation",
  ccorr: "Circular correlation",
  accorr: "Adjusted circular correlation",
  ppc: "PPC",
  itpc: "ITPC",
  amplitude_uv: "Amplitude (µV)",
};

/** These can be negative. */
const SIGNED_MEASURES = ["wpli_debiased", "envelope_corr", "accorr", "ppc"];

/** @param {string} measure a column's name */
export function nameOfMeasure(measure) {
  return MEASURE_NAMES[measure] ?? measure;
}

/** Those of a plot's columns that can be chosen, with PLV first. @param {string[]} columns */
export function measuresAmong(columns) {
  return Object.keys(MEASURE_NAMES).filter((measure) => columns.includes(measure));
}

/** @param {string} measure @param {number} top the value of the deepest colour */
export function scaleOf(measure, top = 1) {
  const signed = SIGNED_MEASURES.includes(measure);
  const colourAt = signed ? signedColour : magnitudeColour;
  const shareOf = (/** @type {number} */ value) => (signed ? (1 + value / top) / 2 : value / top);
  return {
    /** @param {number} value @param {boolean} faint @returns {import("./heatmap.js").Cell|undefined} */
    cell: (value, faint = false) =>
      Number.isFinite(value) ? { colour: colourAt(shareOf(value)), faint, text: fixed(value), ink: faint ? MUTED : Math.abs(value) > top / 2 ? "#fff" : INK } : undefined,
    /** @param {{value: number, text: string}} [mark] */
    bar: (mark) =>
      colourBar(
        nameOfMeasure(measure),
        (signed ? [-top, 0, top] : [0, top / 2, top]).map((tick) => significant(tick)),
        colourAt,
        mark && { share: shareOf(mark.value), text: mark.text },
      ),
  };
}
