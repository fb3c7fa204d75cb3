// A value for each pair of channels or regions: within one person, or one person's against another's.

import { unpack } from "./data.js";
import { card, chooser, el, fill } from "./dom.js";
import { fixed, percent } from "./format.js";
import { heatmap } from "./heatmap.js";
import { measuresAmong, nameOfMeasure, scaleOf } from "./measures.js";

/**
 * @typedef {object} PairGrid
 * @property {boolean} symmetric
 * @property {boolean} cut
 * @property {string[]} rows
 * @property {string[]} columns
 * @property {number} pairs
 * @property {import("./data.js").Packed} places each pair's row times GRID_SIDE, plus its column
 * @property {Record<string, import("./data.js").Packed>} values
 */

const GRID_SIDE = 128;

/** @param {PairGrid} grid @param {string} name @returns {(row: number, column: number) => number} NaN without a value */
export function lookUp(grid, name) {
  const values = unpack(grid.values[name], grid.pairs);
  const byPlace = new Map(unpack(grid.places, grid.pairs).map((place, pair) => [Math.round(place), values[pair]]));
  return (row, column) => byPlace.get(grid.symmetric && row > column ? column * GRID_SIDE + row : row * GRID_SIDE + column) ?? NaN;
}

/** @param {PairGrid} grid @param {number} row @param {number} column */
export function nameOfPair(grid, row, column) {
  return `${grid.rows[row]} – ${grid.columns[column]}`;
}

/** @param {PairGrid} grid */
export function cutSentence({ cut }) {
  return cut && `Only the first ${GRID_SIDE} channels are shown.`;
}

/** @param {() => void} redraw */
export function dyadCard(redraw) {
  const [map, legend, dyads, measures] = [heatmap("Locking of each channel of one member with each of the other"), el("div"), chooser("Members", redraw), chooser("Show", redraw)];
  const box = card("Channel by channel", dyads.node, measures.node, map.node, legend);
  box.node.classList.add("tall");

  /** @param {import("./data.js").Matrix} matrix @param {string[]} basis the sentences that say what the values are */
  function draw(matrix, basis) {
    const all = matrix.dyads ?? [];
    const grid = all[dyads.offer(all.map(({ a, b }) => `${a} – ${b}`))];
    box.node.hidden = !grid;
    if (!grid) {
      return;
    }
    const single = matrix.windows === 1;
    const offered = measuresAmong(Object.keys(grid.values)).filter((name) => !single || name !== "above");
    const measure = offered[measures.offer(offered.map(nameOfMeasure))] ?? "plv";
    const [valueAt, aboveAt, chanceAt] = [measure, "above", "chance_plv"].map((name) => lookUp(grid, name));
    const [scale, judged] = [scaleOf(measure), single && measure === "plv"];
    map.draw({
      rows: grid.rows,
      columns: grid.columns,
      rowTitle: grid.a,
      columnTitle: grid.b,
      cell: (row, column) => scale.cell(valueAt(row, column), judged && aboveAt(row, column) < 0.5),
      describe: (row, column) => {
        const chance = single ? `PLV's chance level ${fixed(chanceAt(row, column))}` : `${percent(aboveAt(row, column))} of windows above chance`;
        return Number.isFinite(valueAt(row, column)) ? `${nameOfPair(grid, row, column)}: ${nameOfMeasure(measure)} ${fixed(valueAt(row, column))}, ${chance}` : "";
      },
    });
    fill(legend, scale.bar(measure === "above" ? { value: 0.05, text: "5%" } : undefined));
    box.describe(
      matrix.name,
      ...basis,
      judged && "Pairs that are not above their chance level are faint; of independent ones, 5% are above it.",
      grid.pairs === grid.rows.length && "Only matching channels were compared; pairs: all fills the rest.",
      cutSentence(grid),
    );
  }
  return { node: box.node, draw };
}
