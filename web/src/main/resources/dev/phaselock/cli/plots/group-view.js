// Who in a group is synchronised with whom.

import { phaseBar, phaseColour } from "./colour.js";
import { pairOf, triangle } from "./data.js";
import { badge, card, chooser, el, fill, refill, svg, table } from "./dom.js";
import { counted, degrees, fixed, percent } from "./format.js";
import { basisOf, lockingCards } from "./locking-cards.js";
import { eventsCard } from "./log-cards.js";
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

/** @param {string[]} members @param {ReturnType<typeof pairsOf>} linked */
function synchronyRing(members, linked) {
  const angleOf = (/** @type {number} */ member) => 180 - (360 * member) / members.length;
  const crowded = members.length > 12;
  const chords = linked.toReversed().map(({ ends, plv, lag }) => {
    const [from, to] = ends.map((member) => polarPoint(angleOf(member), 88));
    const bend = from.map((part, axis) => 0.35 * (part + to[axis]));
    return svg("path", { d: `M${from}Q${bend} ${to}`, fill: "none", stroke: phaseColour(lag), "stroke-width": (crowded ? 4 : 7) * plv ** 2 });
  });
  const heads = members.flatMap((name, member) => {
    const angle = angleOf(member);
    const [cx, cy] = polarPoint(angle, 88);
    const [x, y] = polarPoint(angle, crowded ? 96 : 102);
    const side = !crowded && Math.abs(x) < 20 ? "" : x < 0 ? "left" : "right";
    const transform = crowded ? `rotate(${(x < 0 ? 180 : 0) - angle} ${x} ${y})` : "rotate(0)";
    const joined = linked.some((pair) => pair.ends.includes(member));
    return [
      svg("circle", { cx, cy, r: crowded ? 3.5 : 7, class: joined ? "member joined" : "member" }, svg("title", {}, name)),
      svg("text", { x, y, transform, class: side }, name.length > 11 ? `${name.slice(0, 3)}…${name.slice(-6)}` : name),
    ];
  });
  const viewBox = crowded ? "-170 -150 340 300" : "-175 -115 350 230";
  return svg("svg", { class: "ring", viewBox, role: "img", "aria-label": "Pairs above chance" }, ...chords, ...heads);
}

/** @param {boolean} live @param {...HTMLElement} controls come before the view's own */
export function groupView(live, ...controls) {
  const [ring, list, bands] = [el("div"), el("div", { class: "scroll" }), chooser("Band", redraw)];
  const cards = [card("Who is synchronised", ring, phaseBar("Phase difference")), card("Pairs", list)];
  const [locking, events] = [lockingCards(redraw, true), eventsCard()];
  const plots = [cards[0].node, locking.nodes[0], cards[1].node, locking.nodes[1]];
  const empty = el("p", { class: "empty" }, "No windows. A window needs two members whose recordings overlap in wall time.");
  const node = el("div", {}, el("div", { class: "toolbar" }, ...controls, bands.node), empty, el("div", { class: "cards" }, ...plots, events.node));
  /** @type {import("./data.js").Recording} */
  let current;

  /** @param {import("./data.js").Matrix} matrix */
  function drawPairs(matrix) {
    const pairs = pairsOf(matrix);
    const linked = pairs.filter((pair) => pair.plv > pair.chance);
    fill(ring, synchronyRing(matrix.nodes, linked));
    cards[0].describe(matrix.name, `${linked.length} of ${counted(pairs.length, "pair")} above chance.`, linked.length > 0 && "A thicker line is a higher PLV.", basisOf(matrix, live));
    const listed = pairs.slice(0, LISTED_PAIRS);
    refill(list, listed, () => [
      table(
        ["a – b", "#PLV", "#Chance", "#b minus a", ...(live ? [] : ["#Above"])],
        listed.map(({ ends, plv, chance, lag, above }) => [
          badge(plv > chance ? "good" : "ended", ends.map((member) => matrix.nodes[member]).join(" – ")),
          fixed(plv),
          fixed(chance),
          degrees(lag),
          ...(live ? [] : [percent(above)]),
        ]),
      ),
    ]);
    cards[1].describe(matrix.name, "Each figure is a mean over the pair's channels.", !live && "Above is the share of values over the chance level.");
  }

  function redraw() {
    const all = current.plots?.["inter-plv"] ?? [];
    const matrix = all[bands.offer(all.map((each) => each.name))];
    plots.forEach((each) => (each.hidden = !matrix));
    empty.hidden = Boolean(matrix);
    if (matrix) {
      drawPairs(matrix);
      locking.draw(matrix, { live, caveat: samplingCaveat(current, "inter-plv", matrix) });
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
