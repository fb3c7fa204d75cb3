// Who in a group is synchronised with whom.

import { phaseBar, phaseColour } from "./colour.js";
import { pairOf, total, triangle } from "./data.js";
import { badge, card, chooser, el, fill, refill, svg, table } from "./dom.js";
import { counted, degrees, fixed, percent } from "./format.js";
import { basisOf, lockingCards } from "./locking-cards.js";
import { eventsCard, noRowsBanners } from "./log-cards.js";
import { dyadCard } from "./pair-grid.js";
import { polarPoint } from "./polar.js";
import { samplingCaveat } from "./recording-view.js";

const LISTED_PAIRS = 100;

/** The strongest first. @param {import("./data.js").Matrix} matrix */
function pairsOf(matrix) {
  const [plv, chance, lag, above] = ["plv", "chance_plv", "phase_diff_deg", "above"].map((name) => triangle(matrix, name));
  return plv
    .map((value, cell) => ({ ends: pairOf(cell), plv: value, chance: chance[cell], lag: lag[cell], above: above[cell] }))
    .filter((pair) => Number.isFinite(pair.plv))
    .sort((a, b) => b.plv - a.plv);
}

/** @param {string[]} members @param {ReturnType<typeof pairsOf>} linked @param {boolean} tested */
function synchronyRing(members, linked, tested) {
  const angleOf = (/** @type {number} */ member) => 180 - (360 * member) / members.length;
  const crowded = members.length > 12;
  const chords = linked.toReversed().map(({ ends, plv, lag }) => {
    const [from, to] = ends.map((member) => polarPoint(angleOf(member), 88));
    const bend = from.map((part, axis) => 0.35 * (part + to[axis]));
    return svg("path", { d: `M${from}Q${bend} ${to}`, fill: "none", stroke: phaseColour(lag), "stroke-width": Math.max(tested ? 1.5 : 0, (crowded ? 4 : 7) * plv ** 2) });
  });
  const heads = members.flatMap((name, member) => {
    const angle = angleOf(member);
    const [cx, cy] = polarPoint(angle, 88);
    const [x, y] = polarPoint(angle, crowded ? 96 : 102);
    const side = !crowded && Math.abs(x) < 20 ? "" : x < 0 ? "left" : "right";
    const transform = crowded ? `rotate(${(x < 0 ? 180 : 0) - angle} ${x} ${y})` : "rotate(0)";
    const joined = tested && linked.some((pair) => pair.ends.includes(member));
    return [
      svg("circle", { cx, cy, r: crowded ? 3.5 : 7, class: joined ? "member joined" : "member" }, svg("title", {}, name)),
      svg("text", { x, y, transform, class: side }, name.length > 11 ? `${name.slice(0, 3)}…${name.slice(-6)}` : name),
    ];
  });
  const viewBox = crowded ? "-170 -150 340 300" : "-175 -115 350 230";
  return svg("svg", { class: "ring", viewBox, role: "img", "aria-label": tested ? "Pairs above chance" : "All pairs" }, ...chords, ...heads);
}

/**
 * @typedef {object} GroupContext What the report knows beside the group's own windows.
 * @property {(group: string, matrix: import("./data.js").Matrix, members: string[]) => {tested: number, found: number}} testOf
 * @property {(member: string) => string} doubtOf what is wrong with a member's signal, or nothing
 */

/** @param {GroupContext|undefined} context undefined on the dashboard @param {...HTMLElement} controls come before the view's own */
export function groupView(context, ...controls) {
  const live = !context;
  const [ring, list, bands, doubts] = [el("div"), el("div", { class: "scroll" }), chooser("Band", redraw), el("div")];
  const cards = [card("Who is synchronised", ring, phaseBar("Phase difference")), card("Pairs", list)];
  const [locking, events, dyad, noRows] = [lockingCards(redraw, true), eventsCard(), dyadCard(redraw), noRowsBanners()];
  const plots = [cards[0].node, dyad.node, locking.nodes[0], cards[1].node, locking.nodes[1]];
  const empty = el("p", { class: "empty" }, "No windows. A window needs two members whose recordings overlap in wall time.");
  const node = el("div", {}, el("div", { class: "toolbar" }, ...controls, bands.node), noRows.node, doubts, empty, el("div", { class: "cards" }, ...plots, events.node));
  /** @type {import("./data.js").Recording & {doubts?: Record<string, string>}} */
  let current;

  /** A verdict comes from the summary, or from one window of one pair of channels. @param {import("./data.js").Matrix} matrix */
  function drawPairs(matrix) {
    const pairs = pairsOf(matrix).map((pair) => {
      const members = pair.ends.map((member) => matrix.nodes[member]);
      const own = matrix.averaged || !live ? { tested: 0, found: 0 } : { tested: Number(Number.isFinite(pair.chance)), found: Number(pair.plv > pair.chance) };
      return { ...pair, members, ...(context?.testOf(current.subject, matrix, members) ?? own) };
    });
    const [tested, linked] = [pairs.filter((pair) => pair.tested), pairs.filter((pair) => pair.found)];
    const [channelPairs, found] = [total(pairs.map((pair) => pair.tested)), total(pairs.map((pair) => pair.found))];
    const verdict = live
      ? `${linked.length} of ${counted(tested.length, "pair")} above chance.`
      : `${linked.length} of ${counted(tested.length, "pair")} above chance over the whole recording, on ${found} of ${counted(channelPairs, "channel pair")} (q < 0.05).`;
    const untested = live ? "Every pair is drawn: a mean over channels has no chance level." : "Every pair is drawn, and none was tested. A test needs summary: {} in the configuration, and enough windows with the same label.";
    fill(ring, synchronyRing(matrix.nodes, tested.length ? linked : pairs, tested.length > 0));
    cards[0].node.querySelector("h3")?.firstChild?.replaceWith(tested.length ? "Who is synchronised" : "Mean PLV of each pair");
    cards[0].describe(matrix.name, tested.length ? verdict : untested, (linked.length > 0 || !tested.length) && "A thicker line is a higher PLV.", basisOf(matrix, live));
    const listed = pairs.slice(0, LISTED_PAIRS);
    refill(list, listed, () => [
      table(
        ["a – b", "#PLV", matrix.averaged ? "#Above" : "#Chance", "#b minus a"],
        listed.map((pair) => [
          pair.tested ? badge(pair.found ? "found" : "ended", pair.members.join(" – ")) : pair.members.join(" – "),
          fixed(pair.plv),
          matrix.averaged ? percent(pair.above) : fixed(pair.chance),
          degrees(pair.lag),
        ]),
      ),
    ]);
    cards[1].describe(matrix.name, matrix.averaged && "Each figure is a mean over the pair's channels. Above is the share of single PLVs over their chance level, which is near 5% for independent signals.");
  }

  function redraw() {
    const all = current.plots?.["inter-plv"] ?? [];
    const matrix = all[bands.offer(all.map((each) => each.name))];
    plots.forEach((each) => (each.hidden = !matrix));
    empty.hidden = Boolean(matrix || current.quality.noRows);
    noRows.draw(current);
    const doubtful = (matrix?.nodes ?? []).map((member) => [member, context?.doubtOf(member) ?? new Map(Object.entries(current.doubts ?? {})).get(member)]).filter(([, doubt]) => doubt);
    refill(doubts, doubtful, () => [
      doubtful.length > 0 && el("p", { class: "banner" }, `An artefact or mains that members share looks like synchrony. ${doubtful.slice(0, 6).map((each) => `${each.join(": ")}.`).join(" ")}`),
    ]);
    if (matrix) {
      const caveat = samplingCaveat(current, "inter-plv", matrix);
      drawPairs(matrix);
      dyad.draw(matrix, [basisOf(matrix, live), caveat]);
      locking.draw(matrix, { live, caveat, shades: [] });
    }
    events.draw(current, undefined);
  }

  /** @param {import("./data.js").Recording} group */
  function draw(group) {
    current = group;
    redraw();
  }
  return { node, draw };
}
