// A grid of coloured cells with labelled sides, which says what the pointer is on.

import { FONT } from "./chart.js";
import { INK, MUTED, VACANT } from "./colour.js";
import { el, onResize } from "./dom.js";

/** @typedef {{colour: string, faint?: boolean, text?: string, ink?: string}} Cell */
/**
 * @typedef {object} Grid
 * @property {string[]} rows
 * @property {string[]} columns
 * @property {string} [rowTitle]
 * @property {string} [columnTitle]
 * @property {boolean} [continuous] whether a few labels are enough for the columns
 * @property {boolean} [edgeLabels] whether a column's label stands at its left edge, and not in its middle
 * @property {number} [ruleAt] where an upright line is drawn, in columns from the left edge
 * @property {number} [height] of the cells together; without it they are square
 * @property {(row: number, column: number) => Cell|undefined} cell
 * @property {(row: number, column: number) => string} describe
 * @property {(row: number) => void} [onPick]
 */
/** @typedef {{left: number, top: number, width: number, height: number, below: number, upright: boolean}} Area */

const LABEL_HEIGHT = 12;
const MAX_SIDE = 460;
const MAX_CELL = 56;

/** @param {string} label */
export function shortened(label) {
  return label.length > 14 ? `${label.slice(0, 5)}…${label.slice(-8)}` : label;
}

/** @param {CanvasRenderingContext2D} pen @param {string[]} labels */
function widest(pen, labels) {
  pen.font = FONT;
  return Math.max(0, ...labels.map((label) => pen.measureText(shortened(label)).width));
}

/** @param {CanvasRenderingContext2D} pen @param {Grid} grid @param {number} available @returns {Area} */
function areaOf(pen, grid, available) {
  const margin = widest(pen, grid.rows) + 8 + (grid.rowTitle ? 16 : 0);
  const room = available - margin - 8;
  const side = MAX_SIDE * Math.min(1, grid.columns.length / grid.rows.length);
  const width = grid.height ? room : Math.min(room, side, MAX_CELL * grid.columns.length);
  const labelWidth = widest(pen, grid.columns);
  const upright = !grid.continuous && labelWidth + 4 > width / grid.columns.length;
  return {
    left: margin + Math.max(0, (room - width - margin) / 2),
    top: 6,
    width,
    height: grid.height ?? (width * grid.rows.length) / grid.columns.length,
    below: (upright ? labelWidth : LABEL_HEIGHT) + 8 + (grid.columnTitle ? 16 : 0),
    upright,
  };
}

/** @param {CanvasRenderingContext2D} pen @param {Grid} grid @param {Area} area */
function paintCells(pen, grid, area) {
  const snap = (/** @type {number} */ at) => Math.round(at * devicePixelRatio) / devicePixelRatio;
  const xOf = (/** @type {number} */ column) => snap(area.left + (column * area.width) / grid.columns.length);
  const yOf = (/** @type {number} */ row) => snap(area.top + (row * area.height) / grid.rows.length);
  const [width, height] = [area.width / grid.columns.length, area.height / grid.rows.length];
  const seam = Math.min(width, height) > 12 ? 1 : 0;
  pen.textAlign = "center";
  grid.rows.forEach((_, row) =>
    grid.columns.forEach((_, column) => {
      const cell = grid.cell(row, column);
      const [x, y] = [xOf(column), yOf(row)];
      pen.fillStyle = cell?.colour ?? VACANT;
      pen.globalAlpha = cell?.faint ? 0.3 : 1;
      pen.fillRect(x, y, xOf(column + 1) - x - seam, yOf(row + 1) - y - seam);
      pen.globalAlpha = 1;
      if (cell?.text && pen.measureText(cell.text).width < width - 2 && height > LABEL_HEIGHT) {
        pen.fillStyle = cell.ink ?? MUTED;
        pen.fillText(cell.text, x + width / 2, y + height / 2);
      }
    }),
  );
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y */
function writeUpright(pen, text, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  pen.fillText(text, 0, 0);
  pen.restore();
}

/** Labels that would overlap are left out. @param {CanvasRenderingContext2D} pen @param {Grid} grid @param {Area} area */
function paintLabels(pen, grid, area) {
  const [width, height] = [area.width / grid.columns.length, area.height / grid.rows.length];
  const bottom = area.top + area.height;
  pen.fillStyle = MUTED;
  pen.textAlign = "right";
  for (let row = 0; row < grid.rows.length; row += Math.ceil(LABEL_HEIGHT / height - 1e-9)) {
    pen.fillText(shortened(grid.rows[row]), area.left - 5, area.top + (row + 0.5) * height);
  }
  const needed = area.upright ? LABEL_HEIGHT : widest(pen, grid.columns) + (grid.continuous ? 24 : 4);
  for (let column = 0; column < grid.columns.length; column += Math.ceil(needed / width)) {
    const [label, x] = [shortened(grid.columns[column]), area.left + (column + (grid.edgeLabels ? 0 : 0.5)) * width];
    pen.textAlign = area.upright ? "right" : "center";
    if (area.upright) {
      writeUpright(pen, label, x, bottom + 4);
    } else if (x + pen.measureText(label).width / 2 < area.left + area.width + 8) {
      pen.fillText(label, x, bottom + 10);
    }
  }
  pen.textAlign = "center";
  pen.fillText(grid.columnTitle ?? "", area.left + area.width / 2, bottom + area.below - 7);
  writeUpright(pen, grid.rowTitle ?? "", area.left - widest(pen, grid.rows) - 17, area.top + area.height / 2);
}

/** @param {string} name for those who cannot see it */
export function heatmap(name) {
  const canvas = /** @type {HTMLCanvasElement} */ (el("canvas", { role: "img", "aria-label": name }));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const readout = el("div", { class: "readout", hidden: "" });
  const node = el("div", { class: "heatmap" }, canvas, readout);
  /** @type {Grid|undefined} */
  let grid;
  /** @type {Area|undefined} */
  let area;

  function paint() {
    if (grid && node.clientWidth) {
      area = areaOf(pen, grid, node.clientWidth);
      const height = Math.ceil(area.top + area.height + area.below);
      canvas.width = node.clientWidth * devicePixelRatio;
      canvas.height = height * devicePixelRatio;
      canvas.style.height = `${height}px`;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = FONT;
      pen.textBaseline = "middle";
      paintCells(pen, grid, area);
      paintLabels(pen, grid, area);
      if (grid.ruleAt !== undefined) {
        pen.fillStyle = INK;
        pen.fillRect(area.left + (grid.ruleAt * area.width) / grid.columns.length, area.top, 1, area.height);
      }
    }
  }

  /** @param {MouseEvent} event */
  function point(event) {
    if (grid && area) {
      const row = Math.floor(((event.offsetY - area.top) / area.height) * grid.rows.length);
      const column = Math.floor(((event.offsetX - area.left) / area.width) * grid.columns.length);
      const inside = row in grid.rows && column in grid.columns;
      readout.textContent = inside ? grid.describe(row, column) : "";
      readout.hidden = !readout.textContent;
      readout.style.top = `${event.offsetY + 18}px`;
      if (inside && event.type === "click") {
        grid.onPick?.(row);
      }
    }
  }

  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("click", point);
  canvas.addEventListener("pointerleave", () => (readout.hidden = true));
  onResize(node, paint);
  /** @param {Grid} next */
  const draw = (next) => {
    grid = next;
    paint();
  };
  return { node, draw };
}
