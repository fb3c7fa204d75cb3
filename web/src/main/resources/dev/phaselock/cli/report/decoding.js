// How well targets were decoded: accuracy against window length, and what was taken for what.

import { chart } from "../plots/chart.js";
import { INK, MUTED, PALETTE, colourBar, magnitudeColour } from "../plots/colour.js";
import { total } from "../plots/data.js";
import { card, chooser, el, table } from "../plots/dom.js";
import { counted, fixed, natural, percent } from "../plots/format.js";
import { heatmap } from "../plots/heatmap.js";
import { NO_TARGET, falseAlarmSentence } from "../plots/log-cards.js";
import { indexOfLargest } from "../plots/recording-view.js";

/** @typedef {[expected: string, target: string, count: number][]} Confusion */
/** @typedef {[subject: string, trials: number, correct: number, bitsPerMinute: number, majorityRate: number, meanWindowS: number, rest: number, falseAlarms: number]} Score */
/** @typedef {{method: string, windowS: number, pauseS: number, byPlv: boolean, subjects: Score[], confusion: Confusion}} Variant */

/** @param {Variant} variant */
export function nameOfVariant({ method, windowS }) {
  return `${method}, ${windowS} s`;
}

/** @param {Variant} variant */
export function accuracyOf({ subjects }) {
  return total(subjects.map((score) => score[2])) / total(subjects.map((score) => score[1]));
}

/** @param {Confusion} cells @returns {import("../plots/heatmap.js").Grid} */
function confusionGrid(cells) {
  const rows = [...new Set(cells.map((cell) => cell[0]))].sort(natural);
  const columns = [...new Set([...rows, ...cells.map((cell) => cell[1]).sort(natural)])];
  const counts = rows.map(() => columns.map(() => 0));
  cells.forEach(([expected, target, count]) => (counts[rows.indexOf(expected)][columns.indexOf(target)] = count));
  const trials = counts.map(total);
  const names = columns.map((target) => target || "no decision");
  return {
    rows,
    columns: names,
    rowTitle: "Expected target",
    columnTitle: "Decoded target",
    cell: (row, column) => {
      const share = counts[row][column] / trials[row];
      return share ? { colour: magnitudeColour(share), text: String(counts[row][column]), ink: share > 0.5 ? "#fff" : INK } : undefined;
    },
    describe: (row, column) => `${rows[row]} was decoded as ${names[column]} in ${counts[row][column]} of ${counted(trials[row], "trial")}`,
  };
}

/** @param {{name: string, cells: Confusion}[]} choices @param {number} preferred */
export function confusionCard(choices, preferred) {
  const [map, menu] = [heatmap("Confusion of targets"), chooser("Show", redraw)];
  const box = card("Confusion", menu.node, map.node, colourBar("Share of the row's trials (%)", ["0", "50", "100"]));
  function redraw() {
    const { name, cells } = choices[menu.offer(choices.map((choice) => choice.name), () => preferred)];
    const [aimed, resting] = [false, true].map((rest) => cells.filter(([expected]) => (expected === NO_TARGET) === rest));
    const trials = total(aimed.map((cell) => cell[2]));
    const correct = total(aimed.map(([expected, target, count]) => (expected === target ? count : 0)));
    const falseAlarms = total(resting.map(([, target, count]) => (target && target !== NO_TARGET ? count : 0)));
    map.draw(confusionGrid(cells));
    box.describe(
      name,
      trials > 0 && `${correct} of ${counted(trials, "labelled trial")} correct (${percent(correct / trials)}), over all subjects.`,
      falseAlarmSentence(falseAlarms, total(resting.map((cell) => cell[2]))),
    );
  }
  redraw();
  return box.node;
}

/** Whether `confidence` let decisions come before the window's end. @param {Variant} variant */
function endsEarly({ subjects, windowS }) {
  return subjects.some((score) => score[5] < 0.99 * windowS);
}

/** @param {Variant[]} variants */
function accuracyChart(variants) {
  const windows = [...new Set(variants.map((variant) => variant.windowS))].sort((a, b) => a - b);
  const at = [0, ...windows, 1.15 * windows[windows.length - 1]];
  const targets = new Set(variants.flatMap((variant) => variant.confusion.map((cell) => cell[0])).filter((target) => target !== NO_TARGET)).size;
  const lines = [...new Set(variants.map((variant) => variant.method))].map((method, m) => ({
    label: method,
    colour: PALETTE[m % PALETTE.length],
    style: /** @type {const} */ ("marked"),
    values: at.map((windowS) => {
      const variant = variants.find((each) => each.method === method && each.windowS === windowS);
      return variant ? 100 * accuracyOf(variant) : NaN;
    }),
  }));
  const course = chart();
  course.draw({
    x: { title: variants.some(endsEarly) ? "Longest window (s)" : "Window length (s)" },
    y: { title: "Accuracy (%)", low: 0, high: 102 },
    at,
    lines: [...lines, { label: "Chance", colour: MUTED, values: at.map(() => 100 / targets), style: "dashed" }],
  });
  return course.node;
}

/** @param {Variant[]} variants */
function accuracyCard(variants) {
  const [early, rested] = [variants.some(endsEarly), variants.some((variant) => variant.subjects.some((score) => score[6] > 0))];
  const figures = ["#Trials", "#Accuracy", ...(rested ? ["#False alarms"] : []), ...(early ? ["#Mean window (s)"] : []), "#Bits/min"];
  /** @param {Score[]} scores */
  const figuresOf = (scores) => {
    const sum = (/** @type {(score: Score) => number} */ part) => total(scores.map(part));
    const trials = sum((score) => score[1]);
    return [
      String(trials),
      percent(sum((score) => score[2]) / trials),
      ...(rested ? [percent(sum((score) => score[7]) / sum((score) => score[6]))] : []),
      ...(early ? [fixed(sum((score) => score[1] && score[1] * score[5]) / trials)] : []),
      fixed(sum((score) => score[3]) / scores.length, 1),
    ];
  };
  const pooled = variants.map((variant) => [nameOfVariant(variant), ...figuresOf(variant.subjects)]);
  const each = variants.flatMap((variant) => variant.subjects.map((score) => [score[0], nameOfVariant(variant), ...figuresOf([score])]));
  const box = card(
    "Accuracy against window length",
    accuracyChart(variants),
    el("div", { class: "scroll" }, table(["Method, window", ...figures], pooled)),
    each.length > pooled.length && el("details", {}, el("summary", {}, "Each subject"), el("div", { class: "scroll" }, table(["Subject", "Method, window", ...figures], each))),
  );
  const single = variants.every((variant) => variant.windowS === variants[0].windowS);
  box.describe(
    "",
    rested && "Accuracy counts the trials with a target, and false alarms the rest trials that got one.",
    `Bits/min is the subjects' mean, with a pause of ${variants[0].pauseS} s between trials.`,
    single && "For a curve, give evaluate --windows 0.5s,1s.",
  );
  return box.node;
}

/** The accuracy of always answering with the commonest label. @param {Variant} variant */
export function majorityOf({ subjects }) {
  return total(subjects.map((score) => score[1] * score[4])) / total(subjects.map((score) => score[1]));
}

/** @param {Variant[]} variants */
function classificationCard(variants) {
  const rows = variants
    .toSorted((a, b) => natural(a.method, b.method))
    .map((variant) => {
      const [bar, mark] = [el("span"), el("i")];
      bar.style.width = `${100 * accuracyOf(variant)}%`;
      mark.style.left = `${100 * majorityOf(variant)}%`;
      return [variant.method, percent(accuracyOf(variant)), percent(majorityOf(variant)), el("div", { class: "meter" }, bar, mark)];
    });
  const box = card("Classification by PLV", el("div", { class: "sheet" }, table(["Method", "#Accuracy", "#Majority", "0 to 100%"], rows)));
  box.describe(
    `${counted(total(variants[0].subjects.map((score) => score[1])), "window")}, leaving one subject out`,
    "The line is the accuracy of always answering with the commonest label. A bar that ends before it shows no useful classifier.",
    "Single is one filter, ensemble is all of them, and noise means that white noise was added to the signals.",
  );
  return box.node;
}

/** @param {Variant[]} variants */
export function evaluationCards(variants) {
  if (variants[0].byPlv) {
    return [classificationCard(variants)];
  }
  const choices = variants.map((variant) => ({ name: nameOfVariant(variant), cells: variant.confusion }));
  const confused = choices.every((choice) => choice.cells.length);
  return [accuracyCard(variants), confused && confusionCard(choices, indexOfLargest(variants.map(accuracyOf)))];
}
