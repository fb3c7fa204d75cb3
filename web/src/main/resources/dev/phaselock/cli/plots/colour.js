// Colours that stay apart with every common kind of colour blindness.

import { el } from "./dom.js";

/** Okabe and Ito's set, without its yellow, which is faint on white. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2733", "#8a6d3b"];
export const INK = "#1c2733";
export const MUTED = "#5d6b7a";
export const VACANT = "#f1f3f5";
export const GRID = "#e6eaee";

/** Ottosson's Oklab, in which equal steps look equal. @param {number} l @param {number} a @param {number} b */
function oklab(l, a, b) {
  const long = (l + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (l - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (l - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const channels = [
    4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short,
    -1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short,
    -0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short,
  ].map((linear) => (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055));
  return `rgb(${channels.map((value) => Math.round(255 * Math.min(1, Math.max(0, value))))})`;
}

/** @param {(share: number) => string} colourAt @returns {(share: number) => string} */
function tabulated(colourAt) {
  const colours = Array.from({ length: 256 }, (_, i) => colourAt(i / 255));
  return (share) => colours[Math.round(255 * Math.min(1, Math.max(0, share)))];
}

/** From pale yellow for 0 through green to deep blue for 1, ever darker. */
export const magnitudeColour = tabulated((share) => {
  const hue = ((105 + 170 * share) * Math.PI) / 180;
  const chroma = 0.03 + 0.09 * Math.sqrt(share);
  return oklab(0.98 - 0.68 * share, chroma * Math.cos(hue), chroma * Math.sin(hue));
});

/** From deep brown for 0 through white to deep blue for 1, for values that may be negative. */
export const signedColour = tabulated((share) => {
  const [size, hue] = [Math.abs(2 * share - 1), ((share < 0.5 ? 55 : 255) * Math.PI) / 180];
  return oklab(0.985 - 0.6 * size, 0.12 * size ** 0.7 * Math.cos(hue), 0.12 * size ** 0.7 * Math.sin(hue));
});

// The circle lies in lightness and blue-yellow, the two axes that red-green blindness leaves.
const cyclicColour = tabulated((share) => {
  const angle = 2 * Math.PI * (share - 0.5);
  return oklab(0.6 + 0.22 * Math.cos(angle), 0.045 * (Math.sin(angle) - Math.cos(angle)), 0.115 * Math.sin(angle));
});

/** The same colour at -180° and 180°. @param {number} angle in degrees */
export function phaseColour(angle) {
  return cyclicColour((angle + 180) / 360);
}

/**
 * @param {string} title with the unit
 * @param {string[]} ticks evenly spread
 * @param {(share: number) => string} colourAt
 * @param {{share: number, text: string}} [mark]
 */
export function colourBar(title, ticks, colourAt = magnitudeColour, mark) {
  const bar = el("div", { class: "bar" });
  bar.style.background = `linear-gradient(90deg, ${Array.from({ length: 25 }, (_, i) => colourAt(i / 24))})`;
  if (mark && Number.isFinite(mark.share)) {
    const line = el("i", {}, el("span", {}, mark.text));
    line.style.left = `${100 * mark.share}%`;
    bar.append(line);
  }
  const labels = el("div", { class: "ticks" }, ...ticks.map((tick) => el("span", {}, tick)));
  return el("div", { class: mark ? "colour-bar marked" : "colour-bar" }, el("span", {}, title), el("div", {}, bar, labels));
}

/** @param {string} title */
export function phaseBar(title) {
  return colourBar(`${title} (°)`, ["−180", "−90", "0", "90", "180"], cyclicColour);
}
