// A channel's envelope with its reliability, and the comb's output.

import { chart } from "./chart.js";
import { MUTED, PALETTE } from "./colour.js";
import { trace } from "./data.js";
import { card } from "./dom.js";
import { shadeSentence } from "./quality-map.js";

const SHOWN_CYCLES = 10;

/**
 * One line for the settled values, and a grey one for the rest, which meets it.
 * @param {import("./data.js").Traces} traces @param {string} measure @param {number} channel @param {string} label
 * @returns {import("./chart.js").Line[]}
 */
function settledLines(traces, measure, channel, label) {
  const values = trace(traces, measure, channel);
  const loose = trace(traces, "settled", channel).map((flag) => flag < 0.5);
  const firm = { label, colour: PALETTE[0], values: values.map((value, n) => (loose[n] ? NaN : value)) };
  const rest = values.map((value, n) => (loose[n - 1] || loose[n] || loose[n + 1] ? value : NaN));
  return loose.includes(true) ? [firm, { label: "Not settled", colour: `${MUTED}90`, values: rest }] : [firm];
}

export function envelopeCard() {
  const course = chart();
  const box = card("Envelope", course.node);
  /** @param {import("./data.js").Traces} traces @param {import("./phase-cards.js").Focus} focus */
  function draw(traces, { channel, markers, shades, caveat }) {
    course.draw({
      x: { title: "Time (s)" },
      // The reliability gets a strip of its own above the amplitude.
      y: { title: "Amplitude (µV)", low: 0, headroom: 1.3 },
      right: { title: "Reliability (0 to 1)", low: -3, high: 1.15, ticks: [0, 1] },
      at: traces.t,
      lines: [
        ...settledLines(traces, "amplitude_uv", channel, "Amplitude"),
        { label: "Reliability", colour: PALETTE[3], values: trace(traces, "reliability", channel), right: true },
      ],
      markers,
      shades,
    });
    box.describe(`${traces.channels[channel]}, ${traces.name}`, "Where reliability dips, the phase is uncertain. An artefact need not make it dip.", shadeSentence(shades, traces.t), caveat);
  }
  return { nodes: [box.node], draw };
}

export function combCard() {
  const course = chart();
  const box = card("Comb output", course.node);
  /** @param {import("./data.js").Traces} traces @param {import("./phase-cards.js").Focus} focus */
  function draw(traces, { channel, markers, shades, live }) {
    const startS = traces.t[traces.t.length - 1] - SHOWN_CYCLES / parseFloat(traces.name);
    const from = Math.max(0, traces.t.findIndex((time) => time >= startS));
    const lines = settledLines(traces, "value_uv", channel, "Output").map((line) => ({ ...line, values: line.values.slice(from) }));
    course.draw({ x: { title: "Time (s)" }, y: { title: "Voltage (µV)" }, at: traces.t.slice(from), lines, markers, shades });
    box.describe(`${traces.channels[channel]}, ${traces.name}`, `The ${live ? "latest" : "recording's last"} cycles. An electrode's offset passes the comb.`, shadeSentence(shades, traces.t.slice(from)));
  }
  return { nodes: [box.node], draw };
}
