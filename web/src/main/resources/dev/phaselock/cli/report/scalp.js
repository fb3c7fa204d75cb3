// Values on a head seen from above, placed by the channels' names in the 10-10 system.

import { INK, VACANT, magnitudeColour } from "../plots/colour.js";
import { el } from "../plots/dom.js";

/** @type {Record<string, number>} Steps of 10% of the arc from nasion to inion, forward of Cz. */
const ROWS = { n: 5, fp: 4, af: 3, f: 2, fc: 1, ft: 1, c: 0, t: 0, cp: -1, tp: -1, p: -2, po: -3, o: -4, i: -5 };
/** @type {Record<string, string>} */
const OLD_NAMES = { t3: "t7", t4: "t8", t5: "p7", t6: "p8" };
const HEAD = 1.25;
const PIXELS = 300;
const PATCH = 4;
/** Further than this from every electrode, nothing is known. */
const REACH = 0.45;

/**
 * Where an electrode lies, with Fpz, T7 and Oz on the unit circle and the nose at y > 0.
 * @param {string} name @returns {[number, number]|undefined}
 */
export function placeOf(name) {
  const bare = name.toLowerCase().replace(/^eeg |-ref$|\./g, "").trim();
  const [, letters, digits] = /^([a-z]{1,2}?)(z|10|[1-9])$/.exec(Object.hasOwn(OLD_NAMES, bare) ? OLD_NAMES[bare] : bare) ?? [];
  if (!Object.hasOwn(ROWS, letters)) {
    return undefined;
  }
  const row = ROWS[letters];
  const outward = digits === "z" ? 0 : Math.abs(row) >= 4 ? 1 : Math.ceil(Number(digits) / 2) / 4;
  const angle = (Math.min(4, Math.abs(row)) * Math.sign(row) * Math.PI) / 10;
  const side = Number(digits) % 2 ? -1 : 1;
  const scale = Math.abs(row) === 5 ? HEAD : 1;
  return [side * outward * Math.cos(angle) * scale, row / 4 + (scale * Math.sin(angle) - row / 4) * outward ** 2];
}

/** Weighted by inverse distance, which never leaves the range of the values. @param {number[][]} points @param {number} x @param {number} y */
function valueAt(points, x, y) {
  let [sum, weights, nearest] = [0, 0, Infinity];
  for (const point of points) {
    const squared = (point[0] - x) ** 2 + (point[1] - y) ** 2;
    const weight = 1 / (squared + 0.02) ** 3;
    sum += weight * point[2];
    weights += weight;
    nearest = Math.min(nearest, squared);
  }
  return nearest < REACH ** 2 ? sum / weights : NaN;
}

/** @param {string[]} channels @param {number[]} shares from 0 to 1 */
export function scalpMap(channels, shares) {
  const points = channels.map((name, c) => [...(placeOf(name) ?? [NaN, NaN]), shares[c]]).filter((point) => point.every(Number.isFinite));
  const canvas = /** @type {HTMLCanvasElement} */ (el("canvas", { class: "scalp", width: PIXELS, height: PIXELS, role: "img", "aria-label": "Amplitude on the head" }));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const unit = PIXELS / (2.26 * HEAD);
  const middle = PIXELS / 2;
  const head = new Path2D();
  head.arc(middle, middle, HEAD * unit, 0, 2 * Math.PI);
  pen.save();
  pen.clip(head);
  for (let top = 0; top < PIXELS; top += PATCH) {
    for (let left = 0; left < PIXELS; left += PATCH) {
      const value = valueAt(points, (left + PATCH / 2 - middle) / unit, (middle - top - PATCH / 2) / unit);
      pen.fillStyle = Number.isFinite(value) ? magnitudeColour(value) : VACANT;
      pen.fillRect(left, top, PATCH, PATCH);
    }
  }
  pen.restore();
  pen.fillStyle = `${INK}70`;
  points.forEach(([x, y]) => pen.fillRect(middle + x * unit - 1.5, middle - y * unit - 1.5, 3, 3));
  const brow = middle - HEAD * unit;
  head.addPath(new Path2D(`M${middle - 14} ${brow + 1}l14 -15l14 15`));
  pen.strokeStyle = "#8593a1";
  pen.lineWidth = 2.5;
  pen.stroke(head);
  return canvas;
}
