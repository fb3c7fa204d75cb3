// The latest decisions and events, as tables.

import { badge, card, chooser, el, refill, table } from "./dom.js";
import { counted, fixed, percent } from "./format.js";

/** @param {number|undefined} rateHz @returns {[string, (sample: number) => string]} */
function timeColumn(rateHz) {
  return rateHz ? ["#Time (s)", (sample) => fixed(sample / rateHz, 1)] : ["#Sample", String];
}

/** What the decoder answers when nobody looks at a target, and the label of such a trial. */
export const NO_TARGET = "none";

/** @param {import("./data.js").Decision} decision */
export function verdictOf({ target, expected }) {
  const answer = target || "no decision";
  if (expected) {
    return badge(target === expected ? "good" : "warning", answer);
  }
  return target && target !== NO_TARGET ? target : badge("ended", answer);
}

/** Rounding must not make a decision certain. @param {number} probability */
export function chanceOfBeingRight(probability) {
  return probability > 0.995 ? "> 0.99" : fixed(probability);
}

/** @param {number} falseAlarms @param {number} rest */
export function falseAlarmSentence(falseAlarms, rest) {
  return rest > 0 && `${falseAlarms} of ${counted(rest, "rest trial")} got a target (${percent(falseAlarms / rest)} false alarms).`;
}

export function decisionsCard() {
  const list = el("div", { class: "scroll" });
  const box = card("Decisions", list);
  /** @param {import("./data.js").Decisions} decisions @param {number|undefined} rateHz */
  function draw({ count, labelled, correct, declined, rest, falseAlarms, latest }, rateHz) {
    const [heading, timeOf] = timeColumn(rateHz);
    const known = (/** @type {"probability"|"windowS"} */ field) => latest.some((each) => Number.isFinite(each[field]));
    /** @type {[string, boolean, (decision: import("./data.js").Decision) => import("./dom.js").Child][]} */
    const all = [
      [heading, true, (each) => timeOf(each.sample)],
      ["Target", true, verdictOf],
      ["Expected", latest.some((each) => each.expected), (each) => each.expected],
      ["#Probability", known("probability"), (each) => chanceOfBeingRight(each.probability)],
      ["#Window (s)", known("windowS"), (each) => fixed(each.windowS)],
      ["#Score", !known("probability"), (each) => fixed(each.score, 3)],
      ["#Margin", !known("probability"), (each) => fixed(each.margin, 3)],
    ];
    const columns = all.filter(([, shown]) => shown);
    refill(list, [latest, rateHz], () => [
      table(
        columns.map(([title]) => title),
        latest.toReversed().map((each) => columns.map(([, , cellOfRow]) => cellOfRow(each))),
      ),
    ]);
    box.describe(
      latest.at(-1)?.method ?? "",
      labelled > 0 && `${correct} of ${counted(labelled, "labelled trial")} correct (${percent(correct / labelled)})${declined ? `, and ${declined} answered with none` : ""}.`,
      falseAlarmSentence(falseAlarms, rest),
      count > latest.length && `The last ${latest.length} of ${count} are listed.`,
    );
  }
  return { node: box.node, draw };
}

/** @param {string} detail that of a no-rows event, which starts with the section's name @param {string} whose */
export function noRowsBanner(detail, whose = "") {
  const [, section, cause = detail] = detail.match(/^([\w-]+): (.*)/s) ?? [];
  return el("p", { class: "banner" }, el("b", {}, `${section ? `The section ${section}` : "A section"} has no ${cause.includes("is settled") ? "settled " : ""}rows${whose && ` for ${whose}`}: `), cause);
}

/** Says which sections have no results, and why. */
export function noRowsBanners() {
  const node = el("div");
  const draw = (/** @type {import("./data.js").Recording} */ { quality: { noRows = [] } }) =>
    refill(node, noRows, () => noRows.map((detail) => noRowsBanner(detail)));
  return { node, draw };
}

export function eventsCard() {
  const list = el("div", { class: "scroll" });
  const menu = chooser("Show", () => draw(...current));
  const box = card("Events", menu.node, list);
  /** @type {[import("./data.js").Recording, number|undefined]} */
  let current;
  /** @param {import("./data.js").Recording} owner @param {number|undefined} rateHz */
  function draw(owner, rateHz) {
    current = [owner, rateHz];
    const { quality, recording } = owner;
    const lists = Object.entries({ "All but artefacts": quality.events, Artefacts: quality.artefacts ?? [] }).filter(([, each]) => each.length);
    const [counts, events] = [quality.counts, lists[menu.offer(lists.map(([name]) => name))]?.[1] ?? []];
    const [heading, timeOf] = timeColumn(rateHz);
    // A group has no samples of its own.
    const from = recording ? 0 : 1;
    const rows = events.toReversed().map((each) => [timeOf(each.sample), el("b", {}, each.kind), [each.channel, each.detail].filter(Boolean).join(": ")]);
    refill(list, [events, rateHz], () => [
      events.length
        ? table([heading, "Kind", "Detail"].slice(from), rows.map((row) => row.slice(from)))
        : el("p", { class: "empty" }, "No event asks for attention."),
    ]);
    const tally = Object.entries(counts).filter(([kind]) => kind !== "clock" && kind !== "end");
    box.describe("", tally.length > 0 && `In all: ${tally.map(([kind, count]) => `${kind} × ${count}`).join(", ")}.`);
  }
  return { node: box.node, draw };
}
