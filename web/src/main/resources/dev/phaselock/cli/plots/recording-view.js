// All plots of one recording, with the menus that choose among channels, frequencies and bands.

import { clusterCard } from "./cluster-card.js";
import { quantile, typicalAmplitudes } from "./data.js";
import { chooser, el } from "./dom.js";
import { counted } from "./format.js";
import { hitsCard } from "./hits-card.js";
import { itpcCard } from "./itpc-card.js";
import { lockingCards } from "./locking-cards.js";
import { decisionsCard, eventsCard, noRowsBanners } from "./log-cards.js";
import { phaseCards } from "./phase-cards.js";
import { poorChannels, qualityCards, shadesOf } from "./quality-map.js";
import { combCard, envelopeCard } from "./signal-cards.js";

/** @typedef {keyof NonNullable<import("./data.js").Recording["plots"]>} Topic */
/**
 * @typedef {object} Part The cards that draw one topic's series, which are traces or matrices.
 * @property {Topic} topic
 * @property {ReturnType<typeof chooser>} menu
 * @property {{nodes: HTMLElement[], draw: (series: any, focus: import("./phase-cards.js").Focus) => void}} cards
 */

/** @param {number[]} values */
export function indexOfLargest(values) {
  return values.indexOf(quantile(values, 1));
}

/** @param {import("./data.js").Traces[]} series */
function strongestSeries(series) {
  return indexOfLargest(series.map((traces) => quantile(typicalAmplitudes(traces), 1)));
}

/** A loose electrode is often the strongest. @param {import("./data.js").Traces} traces @param {import("./quality-map.js").QualityMap|undefined} map */
function strongestUsable(traces, map) {
  const poor = poorChannels(map, traces.channels);
  return indexOfLargest(typicalAmplitudes(traces).map((amplitude, c) => (poor.includes(traces.channels[c]) ? 0 : amplitude)));
}

/** @param {import("./data.js").Recording} owner @param {Topic} topic @param {{t: number[], thinned?: boolean}} series */
export function samplingCaveat(owner, topic, series) {
  return owner.sampled && (owner.sampled[topic] || series.thinned) ? `Sampled: ${counted(series.t.length, "point")} of the file.` : "";
}

/** @param {boolean} live @param {...HTMLElement} controls come before the view's own */
export function recordingView(live, ...controls) {
  const channels = chooser("Channel", redraw);
  /** @type {Part[]} */
  const parts = [
    { topic: "phase", menu: chooser("Frequency", redraw), cards: phaseCards(channels.pick) },
    { topic: "analytic", menu: chooser("Band", redraw), cards: envelopeCard() },
    { topic: "comb", menu: chooser("Comb", redraw), cards: combCard() },
    { topic: "plv", menu: chooser("Locking", redraw), cards: lockingCards(redraw, false) },
  ];
  const [decisions, events, clusters, itpc] = [decisionsCard(), eventsCard(), clusterCard(), itpcCard()];
  const [quality, noRows, hits] = [qualityCards(live, channels.pick), noRowsBanners(), hitsCard(redraw)];
  const empty = el("p", { class: "empty" });
  const node = el(
    "div",
    {},
    el("div", { class: "toolbar" }, ...controls, channels.node, ...parts.map((part) => part.menu.node)),
    noRows.node,
    empty,
    el("div", { class: "cards" }, ...quality.nodes, ...parts.flatMap((part) => part.cards.nodes), hits.node, itpc.node, decisions.node, events.node, clusters.node),
  );
  /** @type {import("./data.js").Recording} */
  let current;

  function redraw() {
    const rateHz = current.rateHz ?? current.quality.rateHz;
    const markers = current.quality.markers.map(({ sample, text }) => ({ at: sample / (rateHz ?? NaN), text }));
    const shown = parts.map(({ topic, menu }) => {
      /** @type {any[]} */
      const all = current.plots?.[topic] ?? [];
      return all[menu.offer(all.map((series) => series.name), () => (topic === "phase" ? strongestSeries(all) : 0))];
    });
    const first = shown.find((series) => series?.channels);
    const chosen = channels.offer(first?.channels ?? [], () => strongestUsable(first, current.qualityMap));
    quality.draw(current.qualityMap);
    noRows.draw(current);
    parts.forEach(({ topic, cards }, i) => {
      cards.nodes.forEach((each) => (each.hidden = !shown[i]));
      if (shown[i]) {
        const channel = Math.max(0, shown[i].channels?.indexOf(first.channels[chosen]) ?? 0);
        const shades = shadesOf(current.qualityMap, shown[i].channels?.[channel]);
        cards.draw(shown[i], { channel, markers, shades, quality: current.qualityMap, live, caveat: samplingCaveat(current, topic, shown[i]) });
      }
    });
    decisions.node.hidden = !current.decisions?.count;
    clusters.node.hidden = !current.clusters;
    if (current.decisions) {
      decisions.draw(current.decisions, rateHz);
    }
    if (current.clusters) {
      clusters.draw(current.clusters);
    }
    itpc.node.hidden = !current.itpc?.length;
    if (current.itpc?.length) {
      itpc.draw(current.itpc);
    }
    hits.draw(current.hits ?? []);
    events.draw(current, rateHz);
    empty.hidden = shown.some(Boolean) || [decisions, clusters, itpc, hits].some((each) => !each.node.hidden);
    empty.textContent = live
      ? "No recent results to plot. The first come once a window is full, if the configuration turns a feature on."
      : "This recording has no results to plot.";
  }

  /** @param {import("./data.js").Recording} recording */
  function draw(recording) {
    current = recording;
    redraw();
  }
  return { node, draw };
}
