// Phase locking between channels or subjects: the matrix, and its course over time.

import { chart } from "./chart.js";
import { INK, MUTED, PALETTE, colourBar, magnitudeColour, phaseBar, phaseColour } from "./colour.js";
import { cellOf, pairOf, quantile, triangle, unpack } from "./data.js";
import { card, chooser, el, fill } from "./dom.js";
import { clockTime, counted, degrees, fixed } from "./format.js";
import { heatmap } from "./heatmap.js";

/** @type {Record<string, string>} */
const MEASURES = {
  plv: "PLV",
  phase_diff_deg: "Phase difference",
  above: "Share above chance",
  ciplv: "ciPLV",
  pli: "PLI",
  wpli: "wPLI",
  coherence: "Coherence",
};

/** @param {import("./data.js").Matrix} matrix @param {boolean} live */
export function basisOf(matrix, live) {
  const kind = matrix.settled ? "settled window" : "window";
  const basis = live ? "The latest window." : `The mean of ${counted(matrix.windows, kind)}.`;
  return matrix.settled ? basis : `${basis} The filters have not settled.`;
}

/** @param {import("./data.js").Matrix} matrix @param {string} measure @returns {import("./heatmap.js").Grid} */
function lockingGrid(matrix, measure) {
  const [values, plv, chance, lag] = [measure, "plv", "chance_plv", "phase_diff_deg"].map((name) => triangle(matrix, name));
  const signed = (/** @type {number} */ row, /** @type {number} */ column) => lag[cellOf(row, column)] * Math.sign(column - row);
  const angular = measure === "phase_diff_deg";
  return {
    rows: matrix.nodes,
    columns: matrix.nodes,
    cell: (row, column) => {
      const cell = cellOf(row, column);
      if (row === column || !Number.isFinite(values[cell])) {
        return undefined;
      }
      const faint = (angular || measure === "plv") && plv[cell] <= chance[cell];
      const colour = angular ? phaseColour(signed(row, column)) : magnitudeColour(values[cell]);
      const dark = angular ? Math.abs(values[cell]) > 75 : values[cell] > 0.5;
      const text = angular ? degrees(signed(row, column)) : fixed(values[cell]);
      return { colour, faint, text, ink: faint ? MUTED : dark ? "#fff" : INK };
    },
    describe: (row, column) => {
      const cell = cellOf(row, column);
      const [a, b] = [matrix.nodes[row], matrix.nodes[column]];
      const extra = angular || measure === "plv" ? "" : `, ${MEASURES[measure]} ${fixed(values[cell])}`;
      return row === column ? "" : `${b} minus ${a}: ${degrees(signed(row, column))}, PLV ${fixed(plv[cell])}, chance ${fixed(chance[cell])}${extra}`;
    },
  };
}

/** @param {import("./data.js").Matrix} matrix @param {boolean} wallTime @returns {import("./chart.js").Drawing} */
function lockingCourse(matrix, wallTime) {
  const count = matrix.t.length;
  const pairs = (wallTime || matrix.nodes.length <= 3 ? matrix.strongest : []).map(({ cell, plv }, i) => ({
    label: pairOf(cell).map((node) => matrix.nodes[node]).join(" – "),
    colour: PALETTE[i],
    values: unpack(plv, count),
  }));
  const mean = { label: "Mean of all pairs", colour: pairs.length ? INK : PALETTE[0], values: unpack(matrix.mean, count) };
  return {
    x: wallTime ? { title: "Start of the window (UTC)", format: clockTime } : { title: "Start of the window (s)" },
    y: { title: "PLV (0 to 1)", low: 0, high: 1.02 },
    at: matrix.t,
    lines: [
      ...pairs,
      ...(matrix.nodes.length > 3 || !pairs.length ? [mean] : []),
      { label: "Chance level", colour: MUTED, values: unpack(matrix.chance, count), style: "dashed" },
    ],
  };
}

/** @param {() => void} redraw @param {boolean} betweenSubjects */
export function lockingCards(redraw, betweenSubjects) {
  const [map, legend, course, measures] = [heatmap("Phase locking of each pair"), el("div"), chart(), chooser("Show", redraw)];
  const cards = [card("Phase locking", measures.node, map.node, legend), card("Phase locking over time", course.node)];
  cards[0].node.classList.toggle("tall", !betweenSubjects);

  /** @param {import("./data.js").Matrix} matrix @param {{caveat: string, live: boolean}} focus */
  function draw(matrix, { caveat, live }) {
    const offered = Object.keys(MEASURES).filter((name) => name === "plv" || (typeof matrix.values[name]?.[0] === "number" && !(live && name === "above")));
    const measure = offered[measures.offer(offered.map((name) => MEASURES[name]))];
    const [plv, chance] = [triangle(matrix, "plv"), triangle(matrix, "chance_plv")];
    const level = quantile(chance, 0.5);
    /** @type {Record<string, {share: number, text: string}>} */
    const marks = { plv: { share: level, text: `median chance ${fixed(level)}` }, above: { share: 0.05, text: "5%" } };
    map.draw(lockingGrid(matrix, measure));
    fill(legend, measure === "phase_diff_deg" ? phaseBar("Column minus row") : colourBar(MEASURES[measure], ["0", "0.5", "1"], magnitudeColour, marks[measure]));
    const judged = plv.filter((value, cell) => Number.isFinite(value + chance[cell])).length;
    const above = plv.filter((value, cell) => value > chance[cell]).length;
    cards[0].describe(
      matrix.name,
      basisOf(matrix, live),
      caveat,
      judged > 0 && `Above their own chance level: ${above.toLocaleString("en")} of ${counted(judged, "pair")}${above < judged ? "; the others are faint" : ""}.`,
      plv.some((value, cell) => value > 0.9 && value <= chance[cell]) && "Two steady tones lock by chance, so even a PLV near 1 may not count.",
      matrix.cut && `Only the first ${matrix.nodes.length} are shown.`,
    );
    course.draw(lockingCourse(matrix, betweenSubjects));
    cards[1].describe(matrix.name, "A pair of independent signals exceeds the chance level in 5% of windows, and a mean of pairs less often.", caveat);
  }
  return { nodes: cards.map((each) => each.node), draw };
}
