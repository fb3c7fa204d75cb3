// Each channel's quality over time: as a map, and as shades behind other plots.

import { unpack } from "./data.js";
import { card, el, refill, table } from "./dom.js";
import { duration, fixed, percent, significant } from "./format.js";
import { heatmap } from "./heatmap.js";

/**
 * @typedef {object} ChannelQuality
 * @property {string} name
 * @property {import("./data.js").Packed} state for each column, an index into the map's states
 * @property {import("./data.js").Packed} marked the share of each column's time that is in that state
 * @property {string} latest
 * @property {number} usable
 * @property {number} rmsUv
 * @property {number} mainsUv
 */
/** @typedef {{columns: number, startS: number, stepS: number, allChannels: number, states: string[], channels: ChannelQuality[]}} QualityMap */

/** @type {Record<string, {colour: string, ink: string, usable: boolean, text: string}>} */
const QUALITY_STATES = {
  good: { colour: "#dcefe7", ink: "#5d6b7a", usable: true, text: "good" },
  mains: { colour: "#56b4e9", ink: "#0067a3", usable: true, text: "mains" },
  artefact: { colour: "#e69f00", ink: "#8a5a00", usable: false, text: "artefact" },
  noisy: { colour: "#b3261e", ink: "#b3261e", usable: false, text: "noisy" },
  bad: { colour: "#8a96a3", ink: "#5d6b7a", usable: false, text: "declared bad" },
  missing: { colour: "#1c2733", ink: "#1c2733", usable: false, text: "flat or missing" },
};

/** @param {string} name */
export function stateOf(name) {
  return QUALITY_STATES[name];
}

/** Each column's state, or undefined where nothing was judged. @param {QualityMap} map @param {ChannelQuality} channel */
function statesOver(map, channel) {
  return unpack(channel.state, map.columns).map((index) => /** @type {string|undefined} */ (map.states[Math.round(index)]));
}

/** @param {QualityMap} map @param {(string|undefined)[]} states @returns {{from: number, to: number, state: string}[]} */
function runsOf({ startS, stepS }, states) {
  /** @type {{from: number, to: number, state: string}[]} */
  const runs = [];
  states.forEach((state, n) => {
    if (state && state !== states[n - 1]) {
      runs.push({ from: startS + n * stepS, to: 0, state });
    }
    if (state) {
      runs[runs.length - 1].to = startS + (n + 1) * stepS;
    }
  });
  return runs;
}

/** A lead that is made of several electrodes has none. @param {QualityMap|undefined} map @param {string|undefined} lead */
export function electrodeOf(map, lead) {
  return map?.channels.find((channel) => channel.name.toLowerCase() === lead?.toLowerCase());
}

/** For each channel of a plot, whether it was not usable at each of the plot's times. @param {QualityMap|undefined} map @param {import("./data.js").Traces} traces */
export function markedValues(map, { channels, t }) {
  return channels.map((lead) => {
    const own = electrodeOf(map, lead);
    if (!map || !own) {
      return t.map(() => false);
    }
    const [states, shares] = [statesOver(map, own), unpack(own.marked, map.columns)];
    return t.map((timeS) => Math.floor((timeS - map.startS) / map.stepS)).map((n) => shares[n] > 0.45 && !stateOf(states[n] ?? "good").usable);
  });
}

/**
 * The stretches in which this electrode was not usable. Those of the others reach a lead through its
 * reference, or as part of it, and are given as `elsewhere`.
 * @param {QualityMap|undefined} map @param {string} [lead] @returns {import("./chart.js").Shade[]}
 */
export function shadesOf(map, lead) {
  if (!map) {
    return [];
  }
  const own = electrodeOf(map, lead);
  const others = map.channels.filter((channel) => channel !== own).map((channel) => statesOver(map, channel));
  // A channel that is noisy throughout would hide the others' artefacts.
  const anywhere = Array.from({ length: map.columns }, (_, n) => ["artefact", "noisy"].find((state) => others.some((states) => states[n] === state)));
  return [...runsOf(map, anywhere).map((run) => ({ ...run, elsewhere: true })), ...ownShadesOf(map, own)].map((run) => ({ ...run, colour: stateOf(run.state).colour }));
}

/** @param {QualityMap} map @param {ChannelQuality|undefined} channel */
export function ownShadesOf(map, channel) {
  return (channel ? runsOf(map, statesOver(map, channel)) : [])
    .filter(({ state }) => !stateOf(state).usable)
    .map((run) => ({ ...run, colour: stateOf(run.state).colour, elsewhere: false }));
}

/** Those of these leads whose electrodes are usable for less than 80% of the time. @param {QualityMap|undefined} map @param {string[]} leads */
export function poorChannels(map, leads) {
  return leads.filter((lead) => (electrodeOf(map, lead)?.usable ?? 1) < 0.8);
}

/** What the shades within a plot's times mean. @param {import("./chart.js").Shade[]} shades @param {number[]} times */
export function shadeSentence(shades, times) {
  const seen = shades.filter(({ from, to }) => to > times[0] && from < times[times.length - 1]);
  const own = [...new Set(seen.filter((shade) => !shade.elsewhere).map((shade) => stateOf(shade.state).text))];
  const elsewhere = seen.some((shade) => shade.elsewhere) && `The strip at the top marks artefacts or noise on ${own.length ? "another" : "some"} electrode.`;
  return [own.length > 0 && `Shaded: ${own.join(", ")}.`, elsewhere].filter(Boolean).join(" ");
}

/** @param {QualityMap} map @param {(channel: string) => void} onPick @returns {import("./heatmap.js").Grid} */
function qualityGrid(map, onPick) {
  const { channels, columns, startS, stepS } = map;
  const states = channels.map((channel) => statesOver(map, channel));
  const shares = channels.map((channel) => unpack(channel.marked, columns));
  return {
    rows: channels.map((channel) => channel.name),
    columns: Array.from({ length: columns }, (_, n) => fixed(startS + n * stepS, 0)),
    columnTitle: "Time (s)",
    continuous: true,
    edgeLabels: true,
    // Every row keeps its name, since that of a single bad channel is what the map is for.
    height: channels.length * Math.max(12, Math.min(28, 200 / channels.length)),
    cell: (c, n) => {
      const state = states[c][n];
      return state ? { colour: stateOf(state).colour, faint: state !== "good" && shares[c][n] < 0.45 } : undefined;
    },
    describe: (c, n) => {
      const state = states[c][n];
      const part = state !== "good" && shares[c][n] < 0.99 ? ` for ${percent(shares[c][n])} of this column` : "";
      return `${channels[c].name} at ${fixed(startS + n * stepS, 0)} s: ${state ? stateOf(state).text + part : "no samples"}`;
    },
    onPick: (c) => onPick(channels[c].name),
  };
}

/** @param {string} state */
function stateKey(state) {
  const swatch = el("i");
  swatch.style.background = stateOf(state).colour;
  return el("span", { class: "key" }, swatch, stateOf(state).text);
}

/** @param {QualityMap} map @param {boolean} live */
function channelTable({ channels, states }, live) {
  const rows = channels
    .toSorted((a, b) => (live ? states.indexOf(b.latest) - states.indexOf(a.latest) : 0) || a.usable - b.usable)
    .map(({ name, latest, usable, rmsUv, mainsUv }) => [name, ...(live ? [stateKey(latest)] : []), usableShare(usable), significant(rmsUv, 2), significant(mainsUv, 2)]);
  return table(["Channel", ...(live ? ["Now"] : []), "#Usable", "#RMS (µV)", "#Mains (µV)"], rows);
}

/** Rounded down, so that only a recording without a mark reads 100%. @param {number} share */
export function usableShare(share) {
  return percent(Math.floor(100 * share + 1e-4) / 100);
}

/** @param {boolean} live @param {(channel: string) => void} onPick */
export function qualityCards(live, onPick) {
  const [grid, keys, list] = [heatmap("Quality of every channel over time"), el("div", { class: "legend" }), el("div", { class: "scroll" })];
  const cards = [card("Quality of every channel", grid.node, keys), card("Channels", list)];
  cards[0].node.classList.add("broad");

  /** @param {QualityMap|undefined} map */
  function draw(map) {
    cards.forEach((each) => (each.node.hidden = !map));
    if (!map) {
      return;
    }
    cards[0].node.classList.toggle("tall", map.channels.length > 32);
    grid.draw(qualityGrid(map, onPick));
    refill(keys, map.states, () => map.states.map(stateKey));
    cards[0].describe(
      live ? `the last ${duration(map.columns * map.stepS)}` : "",
      "The electrodes before any reference. Good and mains count as usable.",
      map.stepS > 1.5 && `A column is ${duration(map.stepS)}, and pale where less than half of it is marked.`,
      map.allChannels > map.channels.length && `The first ${map.channels.length} of ${map.allChannels} channels.`,
    );
    refill(list, map.channels, () => [channelTable(map, live)]);
    cards[1].describe("the worst first", `The RMS leaves out the mains. Both are ${live ? "those of the latest second" : "means over the seconds"}.`);
  }
  return { nodes: cards.map((each) => each.node), draw };
}
