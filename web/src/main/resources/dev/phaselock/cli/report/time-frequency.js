// Results across trials over latency and frequency, with the labels side by side.

import { quantile, unpack } from "../plots/data.js";
import { card, chooser, el, fill } from "../plots/dom.js";
import { counted, fixed, natural, significant } from "../plots/format.js";
import { heatmap } from "../plots/heatmap.js";
import { measuresAmong, nameOfMeasure, scaleOf } from "../plots/measures.js";
import { roundCeiling } from "../plots/phase-cards.js";

/**
 * @typedef {object} EpochMaps One subject's. Cell f * latencies + l is frequency f at latency l.
 * @property {string} subject
 * @property {boolean} cut
 * @property {boolean} more whether subjects were left out
 * @property {number[]} frequenciesHz
 * @property {number[]} latenciesS
 * @property {string[]} sites channels or pairs
 * @property {{label: string, maps: Record<string, import("../plots/data.js").Packed>[]}[]} labels the mean of all sites, and then each site
 */
/** @typedef {{label: string, values: number[], chance: number[], trials: number[]}} LabelMap */

/** @param {number[]} trials in each cell */
function trialCount(trials) {
  const [least, most] = [0, 1].map((share) => Math.round(quantile(trials, share)));
  return least === most ? counted(most, "trial") : `${least} to ${most} trials`;
}

/** @param {EpochMaps} axes @param {LabelMap} labelMap @param {ReturnType<typeof scaleOf>} scale */
function timeFrequencyFigure({ frequenciesHz, latenciesS }, { label, values, chance, trials }, scale) {
  const map = heatmap(`${label} over latency and frequency`);
  const frequencyOf = (/** @type {number} */ row) => frequenciesHz.length - 1 - row;
  const cellAt = (/** @type {number} */ row, /** @type {number} */ column) => frequencyOf(row) * latenciesS.length + column;
  const onset = latenciesS.findIndex((latencyS) => latencyS >= 0);
  map.draw({
    rows: frequenciesHz.map((_, row) => significant(frequenciesHz[frequencyOf(row)], 4)),
    columns: latenciesS.map((latencyS) => significant(Math.round(1000 * latencyS) / 1000, 4)),
    rowTitle: "Frequency (Hz)",
    columnTitle: "Latency (s)",
    continuous: true,
    height: Math.min(220, 40 * frequenciesHz.length),
    ruleAt: onset > 0 ? onset + 0.5 - latenciesS[onset] / (latenciesS[onset] - latenciesS[onset - 1]) : undefined,
    cell: (row, column) => scale.cell(values[cellAt(row, column)], values[cellAt(row, column)] <= chance[cellAt(row, column)]),
    describe: (row, column) => {
      const cell = cellAt(row, column);
      const level = Number.isFinite(chance[cell]) ? `, chance ${fixed(chance[cell])}` : "";
      return `${significant(frequenciesHz[frequencyOf(row)], 4)} Hz at ${significant(latenciesS[column])} s: ${fixed(values[cell])}${level}, ${counted(Math.round(trials[cell]) || 0, "trial")}`;
    },
  });
  return el("figure", {}, el("figcaption", {}, label), el("small", {}, trialCount(trials)), map.node);
}

/** @param {string} title @param {"Channel"|"Pair"} site @param {EpochMaps[]} unsorted @param {(subject: string) => string} doubtOf */
export function timeFrequencyCard(title, site, unsorted, doubtOf) {
  const all = unsorted.toSorted((a, b) => natural(a.subject, b.subject));
  const [subjects, sites, measures, body] = [chooser("Subject", redraw), chooser(site, redraw), chooser("Show", redraw), el("div")];
  const box = card(title, subjects.node, sites.node, measures.node, body);
  box.node.classList.add("wide");

  function redraw() {
    const subject = all[subjects.offer(all.map((each) => each.subject))];
    const meanName = `Mean of all ${site.toLowerCase()}s`;
    const names = subject.sites.length > 1 || subject.cut ? [...subject.sites, meanName] : subject.sites;
    const chosen = sites.offer(names);
    const averaged = chosen === subject.sites.length;
    const offered = measuresAmong(Object.keys(subject.labels[0].maps[0]));
    const measure = offered[measures.offer(offered.map(nameOfMeasure))];
    const cells = subject.frequenciesHz.length * subject.latenciesS.length;
    const labelMaps = subject.labels.map(({ label, maps }) => {
      const map = maps[averaged ? 0 : chosen + 1];
      // A chance level holds for one site, and not for the mean of several.
      return { label, values: unpack(map[measure], cells), chance: unpack(averaged ? undefined : map[`chance_${measure}`], cells), trials: unpack(map.trials, cells) };
    });
    const largest = roundCeiling(quantile(labelMaps.flatMap((each) => each.values.map(Math.abs)), 1));
    const scale = scaleOf(measure, measure === "amplitude_uv" ? largest : Math.min(1, largest));
    const judged = labelMaps.some((each) => each.chance.some(Number.isFinite));
    const biased = measure === "itpc" || measure === "plv";
    const uneven = new Set(labelMaps.map((each) => Math.round(quantile(each.trials, 0.5)))).size > 1;
    fill(body, el("div", { class: "figures panels" }, ...labelMaps.map((each) => timeFrequencyFigure(subject, each, scale))), scale.bar());
    box.describe(
      `${subject.subject}, ${names[chosen]}`,
      "Pooled over all of the subject's recordings.",
      judged && "Cells that are not above their chance level are faint. By chance 5% are above it, and in patches, since neighbours share their samples.",
      averaged && biased && "A mean has no chance level. Random phases give about 0.89 over the root of the number of trials.",
      uneven && biased && `Fewer trials give a higher ${nameOfMeasure(measure)} by themselves, so these labels cannot be compared by colour alone.`,
      "Each cell's window is centred on its latency, so a response seems to begin before it does.",
      site === "Pair" && measure !== "wpli_debiased" && "Volume conduction locks channels at every latency, so compare with the time before the marker.",
      doubtOf(subject.subject) && `Mind the signal (${doubtOf(subject.subject)}).`,
      subject.cut && `Only the first labels and ${site.toLowerCase()}s are offered.`,
      subject.more && `Only the first ${counted(all.length, "subject")} can be chosen.`,
    );
  }
  redraw();
  return box.node;
}
