// One row for every recording, with the troubled ones first.

import { badge, el, fill, table } from "../plots/dom.js";
import { NONE, counted, duration, natural, percent, titleOf } from "../plots/format.js";

const ROUTINE = ["clock", "end", "marker"];
const HARMLESS = [...ROUTINE, "filled", "recovered", "repeat", "skipped", "zero-start"];
const LEVELS = ["problem", "warning", "good"];
const FIRST_ROWS = 25;

/** @param {import("../plots/data.js").Recording} recording */
export function levelOf({ quality }) {
  const troubled = Object.keys(quality.counts).some((kind) => !HARMLESS.includes(kind));
  return quality.error ? "problem" : troubled ? "warning" : "good";
}

/** @param {import("../plots/data.js").Quality} quality */
function findings({ error, counts, events }) {
  const kinds = Object.entries(counts).filter(([kind]) => !ROUTINE.includes(kind));
  const last = events.findLast((event) => !HARMLESS.includes(event.kind));
  const example = error || (last && [last.channel, last.detail].filter(Boolean).join(": "));
  return el("span", {}, kinds.map(([kind, count]) => `${kind} × ${count}`).join(", ") || NONE, example ? el("div", { class: "note" }, example) : undefined);
}

/** @param {import("../plots/data.js").Recording} recording @param {(title: string) => void} show */
function qualityRow(recording, show) {
  const { samples, rateHz, lostSamples, badChannels, badChannelCount, counts } = recording.quality;
  const name = el(recording.plots ? "a" : "span", recording.plots ? { href: "#recordings" } : {}, titleOf(recording));
  name.addEventListener("click", () => recording.plots && show(titleOf(recording)));
  const level = levelOf(recording);
  const more = badChannelCount - badChannels.length;
  return [
    name,
    el("b", {}, badge(level, { problem: "error", warning: "check", good: "clean" }[level])),
    !counts.end ? "unfinished" : rateHz ? duration(samples / rateHz) : counted(samples, "sample"),
    lostSamples ? (samples ? percent(lostSamples / samples) : counted(lostSamples, "sample")) : NONE,
    String(counts.marker ?? 0),
    badChannels.join(", ") + (more ? ` and ${more} more` : "") || NONE,
    findings(recording.quality),
    recording.decisions?.labelled ? `${recording.decisions.correct} of ${recording.decisions.labelled}` : NONE,
  ];
}

/** @param {import("../plots/data.js").Recording[]} recordings @param {(title: string) => void} show */
export function qualityCard(recordings, show) {
  const rank = (/** @type {import("../plots/data.js").Recording} */ recording) => LEVELS.indexOf(levelOf(recording));
  const sorted = recordings.toSorted((a, b) => rank(a) - rank(b) || natural(titleOf(a), titleOf(b)));
  const headings = ["Recording", "State", "#Length", "#In gaps", "#Markers", "Flat or empty channels", "Events", "#Correct trials"];
  const columns = recordings.some((recording) => recording.decisions?.labelled) ? headings.length : -1;
  const search = /** @type {HTMLInputElement} */ (el("input", { type: "search", placeholder: "Find a recording", "aria-label": "Find a recording" }));
  const [sheet, all] = [el("div", { class: "sheet broad" }), el("button")];
  let most = FIRST_ROWS;

  function redraw() {
    const found = sorted.filter((recording) => titleOf(recording).toLowerCase().includes(search.value.toLowerCase()));
    const rows = found.slice(0, most).map((recording) => qualityRow(recording, show).slice(0, columns));
    fill(sheet, table(headings.slice(0, columns), rows));
    all.hidden = found.length <= most;
    all.textContent = `Show all ${found.length}`;
  }
  search.addEventListener("input", redraw);
  all.addEventListener("click", () => {
    most = Infinity;
    redraw();
  });
  redraw();
  return el("section", { class: "card" }, recordings.length > FIRST_ROWS && el("div", { class: "toolbar" }, search), sheet, all);
}
