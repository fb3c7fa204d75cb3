// Phase locking between channels or subjects: the matrix, and its course over time.

import { chart } from "./chart.js";
import { INK, MUTED, PALETTE, phaseBar, phaseColour } from "./colour.js";
import { cellOf, pairOf, quantile, total, triangle, unpack } from "./data.js";
import { card, chooser, el, fill } from "./dom.js";
import { clockTime, counted, degrees, fixed, percent } from "./format.js";
import { heatmap } from "./heatmap.js";
import { measuresAmong, nameOfMeasure, scaleOf } from "./measures.js";
import { poorChannels, shadeSentence } from "./quality-map.js";

/** @param {import("./data.js").Matrix} matrix @param {boolean} live */
export function basisOf(matrix, live) {
  const kind = matrix.settled ? "settled window" : "window";
  const basis = live ? "The latest window." : `The mean of ${counted(matrix.windows, kind)}.`;
  return matrix.settled ? basis : `${basis} The filters have not settled.`;
}

/** @param {import("./data.js").Matrix} matrix @param {string} measure @returns {import("./heatmap.js").Grid} */
function lockingGrid(matrix, measure) {
  const [values, plv, chance, lag, above] = [measure, "plv", "chance_plv", "phase_diff_deg", "above"].map((name) => triangle(matrix, name));
  const signed = (/** @type {number} */ row, /** @type {number} */ column) => lag[cellOf(row, column)] * Math.sign(column - row);
  const [angular, scale] = [measure === "phase_diff_deg", scaleOf(measure)];
  return {
    rows: matrix.nodes,
    columns: matrix.nodes,
    cell: (row, column) => {
      const cell = cellOf(row, column);
      if (row === column || !Number.isFinite(values[cell])) {
        return undefined;
      }
      const faint = !matrix.averaged && (angular || measure === "plv") && plv[cell] <= chance[cell];
      const ink = faint ? MUTED : Math.abs(values[cell]) > 75 ? "#fff" : INK;
      return angular ? { colour: phaseColour(signed(row, column)), faint, text: degrees(signed(row, column)), ink } : scale.cell(values[cell], faint);
    },
    describe: (row, column) => {
      const cell = cellOf(row, column);
      const [a, b] = [matrix.nodes[row], matrix.nodes[column]];
      const extra = angular || measure === "plv" || measure === "above" ? "" : `, ${nameOfMeasure(measure)} ${fixed(values[cell])}`;
      const level = matrix.averaged ? `${percent(above[cell])} above chance` : `chance ${fixed(chance[cell])}`;
      return row === column ? "" : `${b} minus ${a}: ${degrees(signed(row, column))}, PLV ${fixed(plv[cell])}, ${level}${extra}`;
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
  const single = pairs.length > 0 && !matrix.overChannels;
  /** @type {import("./chart.js").Line} */
  const judgement = single
    ? { label: "Chance level of one pair", colour: MUTED, values: unpack(matrix.chance, count), style: "dashed" }
    : { label: "Share of channel pairs above chance", colour: PALETTE[7], values: unpack(matrix.above, count) };
  return {
    x: wallTime ? { title: "Start of the window (UTC)", format: clockTime } : { title: "Start of the window (s)" },
    y: { title: single ? "PLV (0 to 1)" : "PLV, and share (0 to 1)", low: 0, high: 1.02 },
    at: matrix.t,
    lines: [
      ...pairs,
      ...(matrix.nodes.length > 3 || !pairs.length ? [mean] : []),
      judgement,
    ],
  };
}

/** @param {() => void} redraw @param {boolean} betweenSubjects */
export function lockingCards(redraw, betweenSubjects) {
  const [map, legend, course, measures] = [heatmap("Phase locking of each pair"), el("div"), chart(), chooser("Show", redraw)];
  const cards = [card("Phase locking", measures.node, map.node, legend), card("Phase locking over time", course.node)];
  cards[0].node.classList.toggle("tall", !betweenSubjects);

  /** @param {import("./data.js").Matrix} matrix @param {{caveat: string, live: boolean, shades: import("./chart.js").Shade[], quality?: import("./quality-map.js").QualityMap}} focus */
  function draw(matrix, { caveat, live, shades, quality }) {
    const known = Object.keys(matrix.values).filter((name) => typeof matrix.values[name][0] === "number" && (matrix.averaged || name !== "above"));
    const offered = measuresAmong(["plv", ...known]);
    const measure = offered[measures.offer(offered.map(nameOfMeasure))];
    const [plv, chance] = [triangle(matrix, "plv"), triangle(matrix, "chance_plv")];
    const level = quantile(chance, 0.5);
    /** @type {Record<string, {value: number, text: string}|undefined>} */
    const marks = { plv: matrix.averaged ? undefined : { value: level, text: `median chance ${fixed(level)}` }, above: { value: 0.05, text: "5%" } };
    map.draw(lockingGrid(matrix, measure));
    fill(legend, measure === "phase_diff_deg" ? phaseBar("Column minus row") : scaleOf(measure).bar(marks[measure]));
    const judged = matrix.averaged ? 0 : plv.filter((value, cell) => Number.isFinite(value + chance[cell])).length;
    const above = plv.filter((value, cell) => value > chance[cell]).length;
    const shares = triangle(matrix, "above").filter(Number.isFinite);
    const poor = poorChannels(quality, matrix.nodes);
    cards[0].describe(
      matrix.name,
      basisOf(matrix, live),
      caveat,
      judged > 0 && `PLV above its own chance level: ${above.toLocaleString("en")} of ${counted(judged, "pair")}${above < judged && measure === "plv" ? "; the others are faint" : ""}.`,
      matrix.averaged && shares.length > 0 && `${percent(total(shares) / shares.length)} of the single PLVs exceed their chance level; for independent signals, about 5% would. That is no test of a mean.`,
      plv.some((value, cell) => value > 0.9 && value <= chance[cell]) && "Two steady tones lock by chance, so even a PLV near 1 may not count.",
      poor.length > 0 && `${poor.length > 6 ? counted(poor.length, "channel") : poor.join(", ")}: often not usable, and shared artefacts look like locking.`,
      matrix.cut && `Only the first ${matrix.nodes.length} are shown.`,
    );
    // A pair has two electrodes, so no shade is its own.
    const strip = shades.map((shade) => ({ ...shade, elsewhere: true }));
    course.draw({ ...lockingCourse(matrix, betweenSubjects), shades: strip });
    cards[1].describe(
      matrix.name,
      "A pair of independent signals exceeds the chance level in 5% of windows.",
      shadeSentence(strip, matrix.t) && `${shadeSentence(strip, matrix.t)} Windows that start shortly before a mark hold it too.`,
      caveat,
    );
  }
  return { nodes: cards.map((each) => each.node), draw };
}
