// Conditions side by side: each pair's mean on one colour scale, and each subject's way from one to the next.

import { MUTED, PALETTE } from "../plots/colour.js";
import { quantile, total, unpack } from "../plots/data.js";
import { card, chooser, el, fill, svg } from "../plots/dom.js";
import { counted, fixed, natural, percent, significant } from "../plots/format.js";
import { heatmap, shortened } from "../plots/heatmap.js";
import { nameOfMeasure, scaleOf } from "../plots/measures.js";
import { lookUp, nameOfPair } from "../plots/pair-grid.js";
import { roundCeiling } from "../plots/phase-cards.js";

/** @typedef {import("../plots/pair-grid.js").PairGrid & {condition: string, band: string, regions: boolean}} ConditionGrid */

const DRAWN_SUBJECTS = 300;

/** @param {number[]} values */
export function meanOf(values) {
  const known = values.filter(Number.isFinite);
  return total(known) / known.length;
}

/** The top of a colour scale that all these grids share. @param {import("../plots/pair-grid.js").PairGrid[]} grids @param {string} measure */
export function topOf(grids, measure) {
  const largest = grids.map((grid) => quantile(unpack(grid.values[measure], grid.pairs).map(Math.abs), 1));
  return Math.min(1, roundCeiling(quantile(largest, 1)));
}

/**
 * @param {string} title @param {ConditionGrid} grid @param {string} measure @param {ReturnType<typeof scaleOf>} scale
 * @param {import("./verdicts.js").Verdict[]} verdicts those of this condition
 */
function conditionFigure(title, grid, measure, scale, verdicts) {
  const map = heatmap(`Each pair in ${title}`);
  const [valueAt, surrogateAt, foundAt] = [measure, `surrogate_${measure}`, `found_${measure}`].map((name) => lookUp(grid, name));
  map.draw({
    rows: grid.rows,
    columns: grid.columns,
    cell: (row, column) => scale.cell(valueAt(row, column)),
    describe: (row, column) =>
      Number.isFinite(valueAt(row, column))
        ? `${nameOfPair(grid, row, column)}: ${fixed(valueAt(row, column))}, surrogates ${fixed(surrogateAt(row, column))}, above chance in ${percent(foundAt(row, column))}`
        : "",
  });
  const [mean, surrogate] = [3, 4].map((part) => fixed(meanOf(verdicts.map((each) => each.tallies[measure][part]))));
  const count = counted(verdicts.length, grid.symmetric ? "recording" : "dyad");
  return el("figure", {}, el("figcaption", {}, title), el("small", {}, `${count}, mean ${mean}, surrogates ${surrogate}`), map.node);
}

/**
 * @param {string[]} names @param {import("./verdicts.js").Verdict[][]} byCondition @param {string} measure
 */
function subjectsFigure(names, byCondition, measure) {
  const whose = (/** @type {import("./verdicts.js").Verdict} */ each) => [each.subject, ...(each.members ?? [])].join(" ");
  const subjects = [...new Set(byCondition.flat().map(whose))].slice(0, DRAWN_SUBJECTS);
  const meanAt = (/** @type {import("./verdicts.js").Verdict[]} */ verdicts, /** @type {number} */ part) => meanOf(verdicts.map((each) => each.tallies[measure][part]));
  const courses = subjects.map((subject) => byCondition.map((verdicts) => meanAt(verdicts.filter((each) => whose(each) === subject), 3)));
  const surrogates = byCondition.map((verdicts) => meanAt(verdicts, 4));
  const [least, most] = [0, 1].map((share) => quantile([...courses.flat(), ...surrogates], share));
  const top = Math.min(1, roundCeiling(Math.max(most, -least)));
  const bottom = least < 0 ? -top : 0;
  const slot = 250 / names.length;
  const xOf = (/** @type {number} */ condition) => 45 + slot * (condition + 0.5);
  const yOf = (/** @type {number} */ value) => 200 - (190 * (value - bottom)) / (top - bottom);
  const ticks = [bottom, (bottom + top) / 2, top].flatMap((tick) => [
    svg("path", { d: `M45,${yOf(tick)}h250`, class: "frame" }),
    svg("text", { x: 40, y: yOf(tick), class: "left" }, significant(tick)),
  ]);
  const labels = names.map((name, c) => {
    const turned = names.length > 3 ? { class: "left", transform: `rotate(-40 ${xOf(c)} 212)` } : undefined;
    return svg("text", { x: xOf(c), y: 212, ...turned }, shortened(name));
  });
  const levels = surrogates.flatMap((level, c) =>
    Number.isFinite(level) ? [svg("path", { d: `M${xOf(c) - 0.35 * slot},${yOf(level)}h${0.7 * slot}`, stroke: MUTED, "stroke-dasharray": "4 3" })] : [],
  );
  const lines = courses.map((course, s) => {
    const points = course.flatMap((value, c) => (Number.isFinite(value) ? [[xOf(c), yOf(value)]] : []));
    const dots = points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3 }));
    const style = { stroke: PALETTE[0], fill: PALETTE[0], opacity: Math.max(0.15, subjects.length ** -0.3) };
    return svg("g", style, svg("title", {}, subjects[s]), svg("polyline", { points: points.join(" "), fill: "none" }), ...dots);
  });
  const plot = svg("svg", { class: "ring", viewBox: `0 0 300 ${names.length > 3 ? 270 : 225}`, role: "img", "aria-label": "Each subject in each condition" }, ...ticks, ...labels, ...levels, ...lines);
  return el("figure", {}, el("figcaption", {}, "Mean of all pairs"), el("small", {}, `a line for each${subjects.length === DRAWN_SUBJECTS ? ` of the first ${DRAWN_SUBJECTS}` : ""}; dashed: surrogates`), plot);
}

/** @param {import("./verdicts.js").SummaryTable} summary */
export function conditionsCard(summary) {
  const [menu, body] = [chooser("Compare", redraw), el("div")];
  const box = card("Conditions side by side", menu.node, body);
  const ways = Object.keys(summary.conditions);
  box.node.classList.add("wide");
  box.node.hidden = ways.length === 0;
  /** @type {{verdicts: import("./verdicts.js").Verdict[], selection: import("./verdicts.js").Selection}} */
  let current;

  function redraw() {
    const { band, regions, measure } = current.selection;
    const way = ways[menu.offer(ways)];
    const grids = summary.conditions[way].filter((each) => each.band === band && each.regions === regions).sort((a, b) => natural(a.condition, b.condition));
    const names = [...new Set(current.verdicts.map((each) => each.condition?.[way] ?? ""))].sort(natural);
    const within = (/** @type {string} */ name) => current.verdicts.filter((each) => each.condition?.[way] === name);
    const titleOfCondition = (/** @type {string} */ name) => name || (names.join() === ",pseudo-pairs" ? "real pairs" : "no label");
    const scale = scaleOf(measure, topOf(grids, measure));
    const figures = grids.map((grid) => conditionFigure(titleOfCondition(grid.condition), grid, measure, scale, within(grid.condition)));
    fill(body, el("div", { class: "figures panels" }, ...figures, subjectsFigure(names.map(titleOfCondition), names.map(within), measure)), grids.length > 0 && scale.bar());
    box.describe(
      `${band}, ${nameOfMeasure(measure)}`,
      "Means over the recordings, and no test of a difference.",
      "Shorter windows and stronger rhythms raise most measures by themselves, so mind whether the surrogates differ too.",
      way === "labels" && ways.length > 1 && "A label is pooled over all recordings, whatever it meant in each.",
      grids.length === 0 && "The page has no room for this band's matrices.",
    );
  }

  /** @param {import("./verdicts.js").Verdict[]} verdicts @param {import("./verdicts.js").Selection} selection */
  function draw(verdicts, selection) {
    current = { verdicts, selection };
    if (ways.length) {
      redraw();
    }
  }
  return { node: box.node, draw };
}
