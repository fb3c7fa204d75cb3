// Each trial's phase, by target: one polar plot for the targets that share a frequency.

import { PALETTE } from "./colour.js";
import { total } from "./data.js";
import { card, el, refill } from "./dom.js";
import { counted, degrees, fixed, natural, significant } from "./format.js";
import { polarDot, polarHand, polarPlot } from "./polar.js";

export const SIGNIFICANT = 0.05;

/** @param {import("./data.js").Cluster[]} targets */
function clusterFigure(targets) {
  // Each target's trials get a ring of their own, so that neighbours do not hide them.
  const marks = targets.flatMap((target, i) => [
    ...target.phasesDeg.map((angle) => polarDot(angle, 100 - (i * 36) / Math.max(4, targets.length), 4, PALETTE[i], 0.6)),
    polarHand(target.meanDeg, 100 * target.length, PALETTE[i]),
  ]);
  const keys = targets.map((target, i) => {
    const swatch = el("i");
    swatch.style.background = PALETTE[i];
    return el("li", {}, swatch, el("b", {}, target.label), el("span", {}, degrees(target.meanDeg)), el("span", {}, `R ${fixed(target.length)}`));
  });
  const name = `${significant(targets[0].hz, 5)} Hz`;
  return el("figure", {}, el("figcaption", {}, name), polarPlot(`Phases at ${name}`, ...marks), el("ul", { class: "keys" }, ...keys));
}

/** @param {import("./data.js").Cluster[]} targets */
function byFrequency(targets) {
  /** @type {import("./data.js").Cluster[][]} */
  const groups = [];
  for (const target of targets.toSorted((a, b) => a.hz - b.hz || natural(a.label, b.label))) {
    const last = groups.at(-1);
    if (last?.[0].hz === target.hz && last.length < PALETTE.length) {
      last.push(target);
    } else {
      groups.push([target]);
    }
  }
  return groups;
}

export function clusterCard() {
  const figures = el("div", { class: "figures" });
  const box = card("Phase of each trial", figures);
  /** @param {import("./data.js").Clusters} clusters */
  function draw({ lead, p, cut, targets, measured = true }) {
    refill(figures, targets, () => byFrequency(targets).map(clusterFigure));
    box.node.classList.toggle("wide", figures.childElementCount > 1);
    const chance = p < 0.001 ? "p < 0.001" : `p ≤ ${significant(p, 2)}`;
    box.describe(
      `${lead}, ${counted(total(targets.map((target) => target.count)), "trial")}`,
      measured
        ? "A dot is one trial's phase at its target's frequency, referred to the marker."
        : "A dot is the phase window that follows one marker, referred to that marker, at the frequency that clusters best.",
      "A line is the mean, and its length R runs from 0 for scattered phases to 1 at the rim.",
      "The lead is the channel or pair that clusters best in these same trials, which flatters R.",
      p < SIGNIFICANT ? `Allowing for that, the clusters are beyond chance (${chance}).` : "So far, chance could explain these clusters.",
      (cut || targets.some((target) => target.count > target.phasesDeg.length)) && "Not every trial is drawn.",
    );
  }
  return { node: box.node, draw };
}
