// The recordings side by side: how strong a band or tone is on each channel, on one colour scale.

import { INK, colourBar, magnitudeColour } from "../plots/colour.js";
import { quantile, total, typicalAmplitudes } from "../plots/data.js";
import { card, chooser, el, fill } from "../plots/dom.js";
import { significant, titleOf } from "../plots/format.js";
import { heatmap } from "../plots/heatmap.js";
import { roundCeiling } from "../plots/phase-cards.js";
import { markedValues } from "../plots/quality-map.js";
import { indexOfLargest } from "../plots/recording-view.js";
import { placeOf, scalpMap } from "./scalp.js";

/** @typedef {{title: string, channels: string[], amplitudes: number[]}} Profile */

const FEWEST_FOR_A_MAP = 16;

/** @param {import("../plots/data.js").Recording} recording @returns {Map<string, import("../plots/data.js").Traces>} */
export function amplitudeSeries({ plots }) {
  const series = new Map();
  plots?.analytic?.forEach((traces) => series.set(`${traces.name} band`, traces));
  plots?.phase?.forEach((traces) => series.set(`${traces.name} tone`, traces));
  return series;
}

/** @param {Profile} profile @param {number} top */
function mapFigure({ title, channels, amplitudes }, top) {
  const known = amplitudes.filter(Number.isFinite);
  const best = indexOfLargest(amplitudes);
  return el(
    "figure",
    {},
    scalpMap(channels, amplitudes.map((value) => value / top)),
    el("figcaption", {}, title),
    el("small", {}, known.length ? `mean ${significant(total(known) / known.length, 2)} µV` : "no usable channel"),
    best >= 0 && el("small", {}, `highest ${significant(amplitudes[best], 2)} µV at ${channels[best]}`),
  );
}

/** @param {Profile[]} profiles @param {number} top */
function profileGrid(profiles, top) {
  const columns = [...new Set(profiles.flatMap((profile) => profile.channels))];
  const values = profiles.map((profile) => columns.map((name) => profile.amplitudes[profile.channels.indexOf(name)]));
  const map = heatmap("Amplitude of each recording and channel");
  map.draw({
    rows: profiles.map((profile) => profile.title),
    columns,
    columnTitle: "Channel",
    height: 26 * profiles.length,
    cell: (row, c) => {
      const share = values[row][c] / top;
      return Number.isFinite(share) ? { colour: magnitudeColour(share), text: significant(values[row][c], 2), ink: share > 0.5 ? "#fff" : INK } : undefined;
    },
    describe: (row, c) => `${profiles[row].title}, ${columns[c]}: ${significant(values[row][c])} µV`,
  });
  return map.node;
}

/** @param {import("../plots/data.js").Recording[]} recordings those with plots */
export function amplitudesCard(recordings) {
  const [body, menu] = [el("div"), chooser("Show", redraw)];
  const box = card("Amplitude by recording", menu.node, body);
  const series = recordings.map(amplitudeSeries);
  const names = [...new Set(series.flatMap((each) => [...each.keys()]))];

  function redraw() {
    const name = names[menu.offer(names)];
    const profiles = recordings.flatMap((recording, r) => {
      const traces = series[r].get(name);
      const amplitudes = traces ? typicalAmplitudes(traces, markedValues(recording.qualityMap, traces)) : [];
      return traces ? [{ title: titleOf(recording), channels: traces.channels, amplitudes }] : [];
    });
    const all = profiles.flatMap((profile) => profile.amplitudes);
    // One loose electrode must not make all else pale.
    const top = roundCeiling(quantile(all, 0.97));
    const mapped = profiles.every((profile) => profile.channels.filter(placeOf).length >= FEWEST_FOR_A_MAP);
    const ticks = ["0", significant(top / 2), `${quantile(all, 1) > top ? "≥ " : ""}${significant(top)}`];
    fill(
      body,
      mapped ? el("div", { class: "figures maps" }, ...profiles.map((profile) => mapFigure(profile, top))) : profileGrid(profiles, top),
      colourBar("Amplitude (µV)", ticks),
    );
    box.describe(
      name,
      "Each channel's median over the points in this report, on one scale for all recordings.",
      recordings.some((each) => (each.checked?.usable ?? 1) < 1) && "Points at which the electrode is not usable are left out.",
      mapped && "The nose is up. Electrodes are placed by their names, and the colour between them is interpolated.",
    );
  }
  redraw();
  return box.node;
}
