// The parts of a polar plot of radius 100, with 0° to the right and angles counter-clockwise.

import { svg } from "./dom.js";

/** @param {number} angle in degrees @param {number} radius @returns {[number, number]} */
export function polarPoint(angle, radius) {
  const turn = (angle * Math.PI) / 180;
  return [radius * Math.cos(turn), -radius * Math.sin(turn)];
}

/** @param {number} angle @param {number} radius @param {number} size @param {string} colour @param {number} opacity */
export function polarDot(angle, radius, size, colour, opacity) {
  const [cx, cy] = polarPoint(angle, radius);
  return svg("circle", { cx, cy, r: size, fill: colour, opacity });
}

/** @param {number} angle @param {number} radius @param {string} colour */
export function polarHand(angle, radius, colour) {
  const [x2, y2] = polarPoint(angle, radius);
  return svg("line", { x2, y2, stroke: colour, class: "hand" });
}

/** @param {string} name for those who cannot see it @param {...Element} contents */
export function polarPlot(name, ...contents) {
  const labels = [0, 90, 180, -90].map((angle) => {
    const [x, y] = polarPoint(angle, angle === 180 ? 124 : 116);
    return svg("text", { x, y }, `${angle}°`.replace("-", "−"));
  });
  const frame = svg(
    "g",
    { class: "frame" },
    svg("circle", { r: 100 }),
    svg("circle", { r: 50 }),
    svg("path", { d: "M-100 0H100M0-100V100" }),
  );
  return svg("svg", { class: "polar", viewBox: "-142 -126 284 252", role: "img", "aria-label": name }, frame, ...labels, ...contents);
}
