// Phase coherence across trials, for each marker text, frequency and channel.

import { INK, MUTED, colourBar, magnitudeColour } from "./colour.js";
import { card } from "./dom.js";
import { counted, degrees, fixed, natural, significant } from "./format.js";
import { heatmap } from "./heatmap.js";

export function itpcCard() {
  const map = heatmap("Inter-trial phase coherence");
  const box = card("Coherence across trials", map.node, colourBar("ITPC", ["0", "0.5", "1"]));
  box.describe("", "Values that are not above their chance level are faint.");

  /** @param {import("./data.js").Itpc[]} cells */
  function draw(cells) {
    const rowOf = (/** @type {import("./data.js").Itpc} */ [label, hz]) => `${label}, ${significant(hz, 4)} Hz`;
    const rows = [...new Set(cells.map(rowOf))].sort(natural);
    box.node.classList.toggle("tall", rows.length > 8);
    const columns = [...new Set(cells.map((cell) => cell[2]))];
    /** @type {import("./data.js").Itpc[][]} */
    const placed = rows.map(() => []);
    cells.forEach((cell) => (placed[rows.indexOf(rowOf(cell))][columns.indexOf(cell[2])] = cell));
    map.draw({
      rows,
      columns,
      columnTitle: "Channel",
      height: Math.min(400, 28 * rows.length),
      cell: (row, column) => {
        const [, , , , itpc = NaN, chance = NaN] = placed[row][column] ?? [];
        const faint = itpc <= chance;
        return Number.isFinite(itpc) ? { colour: magnitudeColour(itpc), faint, text: fixed(itpc), ink: faint ? MUTED : itpc > 0.5 ? "#fff" : INK } : undefined;
      },
      describe: (row, column) => {
        const [, , , trials = 0, itpc, chance, angle = NaN] = placed[row][column] ?? [];
        return `${rows[row]}, ${columns[column]}: ITPC ${fixed(itpc)} at ${degrees(angle)}, chance ${fixed(chance)}, ${counted(trials, "trial")}`;
      },
    });
  }
  return { node: box.node, draw };
}
