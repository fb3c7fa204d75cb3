// The latest decisions and events, as tables.

import { badge, card, el, refill, table } from "./dom.js";
import { counted, fixed, percent } from "./format.js";

/** @param {number|undefined} rateHz @returns {[string, (sample: number) => string]} */
function timeColumn(rateHz) {
  return rateHz ? ["#Time (s)", (sample) => fixed(sample / rateHz, 1)] : ["#Sample", String];
}

/** @param {import("./data.js").Decision} decision */
export function verdictOf({ target, expected }) {
  return expected ? badge(target === expected ? "good" : "warning", target) : target;
}

export function decisionsCard() {
  const list = el("div", { class: "scroll" });
  const box = card("Decisions", list);
  /** @param {import("./data.js").Decisions} decisions @param {number|undefined} rateHz */
  function draw({ count, labelled, correct, latest }, rateHz) {
    const [heading, timeOf] = timeColumn(rateHz);
    refill(list, [latest, rateHz], () => [
      table(
        [heading, "Target", "Expected", "#Score", "#Margin"],
        latest.toReversed().map((each) => [timeOf(each.sample), verdictOf(each), each.expected, fixed(each.score, 3), fixed(each.margin, 3)]),
      ),
    ]);
    box.describe(
      latest.at(-1)?.method ?? "",
      labelled > 0 && `${correct} of ${counted(labelled, "labelled trial")} correct (${percent(correct / labelled)}).`,
      count > latest.length && `The last ${latest.length} of ${count} are listed.`,
    );
  }
  return { node: box.node, draw };
}

export function eventsCard() {
  const list = el("div", { class: "scroll" });
  const box = card("Events", list);
  /** @param {import("./data.js").Recording} owner @param {number|undefined} rateHz */
  function draw({ quality: { events, counts }, recording }, rateHz) {
    const [heading, timeOf] = timeColumn(rateHz);
    // A group has no samples of its own.
    const from = recording ? 0 : 1;
    const rows = events.toReversed().map((each) => [timeOf(each.sample), el("b", {}, each.kind), [each.channel, each.detail].filter(Boolean).join(": ")]);
    refill(list, [events, rateHz], () => [
      events.length
        ? table([heading, "Kind", "Detail"].slice(from), rows.map((row) => row.slice(from)))
        : el("p", { class: "empty" }, "Nothing has gone wrong."),
    ]);
    const tally = Object.entries(counts).filter(([kind]) => kind !== "clock" && kind !== "end");
    box.describe("", tally.length > 0 && `In all: ${tally.map(([kind, count]) => `${kind} × ${count}`).join(", ")}.`);
  }
  return { node: box.node, draw };
}
