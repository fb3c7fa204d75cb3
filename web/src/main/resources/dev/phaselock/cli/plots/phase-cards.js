// A tone's phase: on a polar plot, over time, and on every channel.

import { chart } from "./chart.js";
import { INK, PALETTE, phaseBar, phaseColour } from "./colour.js";
import { quantile, total, trace } from "./data.js";
import { card, el, fill, refill, svg } from "./dom.js";
import { counted, degrees, fixed, significant } from "./format.js";
import { heatmap } from "./heatmap.js";
import { polarDot, polarHand, polarPlot, polarPoint } from "./polar.js";
import { markedValues, shadeSentence } from "./quality-map.js";

/** @typedef {{channel: number, markers: {at: number, text: string}[], shades: import("./chart.js").Shade[], quality?: import("./quality-map.js").QualityMap, caveat: string, live: boolean}} Focus */

/** The next of 1, 1.5, 2, 3, 4, 6, 8, 10 … above a value. @param {number} value */
export function roundCeiling(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return value > 0 ? decade * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * decade >= value) ?? 10) : 1;
}

function phaseRim() {
  return Array.from({ length: 72 }, (_, i) => {
    const angle = 5 * i - 177.5;
    const d = `M${polarPoint(angle - 2.8, 102)}L${polarPoint(angle + 2.8, 102)}`;
    return svg("path", { d, stroke: phaseColour(angle), "stroke-width": 5 });
  });
}

/** @param {number[]} phases @param {number[]} amplitudes @param {boolean} live */
function phasorPlot(phases, amplitudes, live) {
  const known = phases.map((_, n) => n).filter((n) => Number.isFinite(phases[n] + amplitudes[n]));
  const outer = roundCeiling(quantile(amplitudes, 0.98));
  const radius = (/** @type {number} */ n) => 100 * Math.min(1, amplitudes[n] / outer);
  const dots = known.map((n) => polarDot(phases[n], radius(n), 2.6, PALETTE[0], live ? 0.1 + (0.6 * n) / phases.length : 0.45));
  const last = phases.length - 1;
  const hand = live && known.includes(last) ? [polarHand(phases[last], radius(last), INK), polarDot(phases[last], radius(last), 4, INK, 1)] : [];
  const scale = [50, 100].map((r) => svg("text", { x: 4, y: r - 10, class: "scale" }, `${significant((outer * r) / 100)} µV`));
  const points = known.map((n) => polarPoint(phases[n], 1));
  const [x, y] = [0, 1].map((part) => total(points.map((point) => point[part])) / points.length);
  const summary = live
    ? `Latest ${degrees(phases[last])} at ${significant(amplitudes[last])} µV.`
    : `Mean ${degrees((Math.atan2(-y, x) * 180) / Math.PI)}.`;
  return {
    node: polarPlot("Phase and amplitude of each window", ...phaseRim(), ...dots, ...scale, ...hand),
    summary: known.length ? `${summary} Steadiness ${fixed(Math.hypot(x, y))}, where 1 is a fixed phase.` : "This channel has no values.",
  };
}

/** @param {(channel: string) => void} pickChannel */
export function phaseCards(pickChannel) {
  const [dial, course, map, legend] = [el("div"), chart(), heatmap("Phase of every channel over time"), el("div")];
  const cards = [card("Phase", dial), card("Phase over time", course.node), card("Phase of every channel", map.node, legend)];

  /** @param {import("./data.js").Traces} traces @param {Focus} focus */
  function draw(traces, { channel, markers, shades, quality, caveat, live }) {
    const locked = "locked_phase_deg" in traces.values;
    const title = locked ? "Locked phase" : "Phase";
    const all = traces.channels.map((_, c) => trace(traces, locked ? "locked_phase_deg" : "phase_deg", c));
    const about = `${traces.channels[channel]}, ${traces.name}`;
    const phasors = phasorPlot(all[channel], trace(traces, "amplitude_uv", channel), live);
    fill(dial, phasors.node);
    const unusable = markedValues(quality, traces);
    const marked = unusable[channel].filter(Boolean).length;
    cards[0].describe(about, phasors.summary, marked > 0 && `${marked} of ${counted(traces.t.length, "window")} are centred where this channel is not usable.`);

    const peak = locked ? [] : [{ label: "Frequency", colour: PALETTE[1], values: trace(traces, "frequency_hz", channel), right: true }];
    course.draw({
      x: { title: "Time (s)" },
      y: { title: `${title} (°)`, low: -180, high: 180, ticks: [-180, -90, 0, 90, 180] },
      right: locked ? undefined : { title: "Frequency (Hz)" },
      at: traces.t,
      lines: [{ label: title, colour: PALETTE[0], values: all[channel], style: "dots" }, ...peak],
      markers,
      shades,
    });
    cards[1].describe(about, locked && "A steady tone at this frequency is a level line.", shadeSentence(shades, traces.t), caveat);

    map.draw({
      rows: traces.channels,
      columns: traces.t.map((time) => fixed(time, traces.t[traces.t.length - 1] - traces.t[0] < 10 ? 1 : 0)),
      columnTitle: "Time (s)",
      continuous: true,
      height: 178,
      cell: (c, n) => (Number.isFinite(all[c][n]) ? { colour: phaseColour(all[c][n]), faint: unusable[c][n] } : undefined),
      describe: (c, n) => `${traces.channels[c]} at ${fixed(traces.t[n])} s: ${degrees(all[c][n])}`,
      onPick: (c) => pickChannel(traces.channels[c]),
    });
    refill(legend, title, () => [phaseBar(title)]);
    const cut = traces.allChannels > all.length && `The first ${all.length} of ${traces.allChannels} channels.`;
    cards[2].describe(traces.name, cut, unusable.some((row) => row.includes(true)) && "Faint where the electrode is not usable.", all.length > 1 && "Click a row to choose its channel.");
  }
  return { nodes: cards.map((each) => each.node), draw };
}
