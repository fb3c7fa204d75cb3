// One row for every recording, with the troubled ones first.

import { badge, el, fill, table } from "../plots/dom.js";
import { NONE, counted, duration, natural, percent, titleOf } from "../plots/format.js";
import { usableShare } from "../plots/quality-map.js";

const ROUTINE = ["clock", "end", "marker", "epoch-zero"];
const HARMLESS = [...ROUTINE, "filled", "recovered", "repeat", "skipped", "zero-start", "artefact", "bad-channel", "mains", "epoch", "reconfigured"];
const LEVELS = ["problem", "warning", "ended", "good"];
/** Blinks alone leave most recordings above this. */
const ENOUGH_USABLE = 0.9;
const FIRST_ROWS = 25;

/** An epoched file has a gap after each epoch. @param {string} kind @param {import("../plots/data.js").Quality} quality */
function asksForALook(kind, { counts }) {
  return !HARMLESS.includes(kind) && !(kind === "gap" && counts.epoch);
}

/** Of all channels' time, with the gaps. NaN if quality was not checked. @param {import("../plots/data.js").Recording} recording */
export function usableOf({ checked, quality: { samples, lostSamples } }) {
  return checked ? checked.usable * (samples ? Math.max(0, 1 - lostSamples / samples) : 1) : NaN;
}

/** @param {import("../plots/data.js").Recording} recording */
function hasHarmfulMains({ checked, quality }) {
  return Boolean(checked?.shares.mains || quality.mainsInBand);
}

/** "Clean" means checked, with nothing found. @param {import("../plots/data.js").Recording} recording @returns {[level: string, state: string]} */
function conditionOf(recording) {
  const { quality, checked } = recording;
  if (quality.error) {
    return ["problem", "error"];
  }
  if (usableOf(recording) < ENOUGH_USABLE || hasHarmfulMains(recording) || checked?.shares.noisy || Object.keys(quality.counts).some((kind) => asksForALook(kind, quality))) {
    return usableOf(recording) < 0.1 ? ["problem", "unusable"] : ["warning", "check"];
  }
  if (!checked) {
    return ["ended", "not checked"];
  }
  const blemishes = { "some artefacts": quality.counts.artefact || checked.shares.artefact, "some left out": checked.usable < 1, "slight mains": quality.counts.mains };
  return ["good", Object.entries(blemishes).find(([, present]) => present)?.[0] ?? "clean"];
}

/** @param {import("../plots/data.js").Recording} recording */
export function levelOf(recording) {
  return conditionOf(recording)[0];
}

/** What may have shaped a recording's figures, in a few words, or nothing. @param {import("../plots/data.js").Recording} recording */
export function doubtsOf(recording) {
  const [checked, counts] = [recording.checked, recording.quality.counts];
  const artefacts = checked?.shares.artefact ?? 0;
  return [
    (counts.noisy || checked?.shares.noisy) && "noisy channels",
    hasHarmfulMains(recording) && "mains",
    artefacts > 0 && `${artefacts < 0.01 ? "under 1" : Math.round(100 * artefacts)}% artefacts`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** @param {import("../plots/data.js").Recording} recording */
function findings(recording) {
  const { error, counts, events } = recording.quality;
  const kinds = Object.entries(counts).filter(([kind]) => !ROUTINE.includes(kind));
  const last = events.findLast((event) => asksForALook(event.kind, recording.quality) || (event.kind === "mains" && hasHarmfulMains(recording)));
  const example = error || (last && [last.channel, last.detail].filter(Boolean).join(": "));
  return el("span", {}, kinds.map(([kind, count]) => `${kind} × ${count}`).join(", ") || NONE, example ? el("div", { class: "note" }, example) : undefined);
}

/** @param {import("../plots/data.js").Recording} recording @param {(title: string) => void} show */
function qualityRow(recording, show) {
  const { samples, rateHz, lostSamples, badChannels, badChannelCount, counts } = recording.quality;
  const name = el(recording.plots ? "a" : "span", recording.plots ? { href: "#recordings" } : {}, titleOf(recording));
  name.addEventListener("click", () => recording.plots && show(titleOf(recording)));
  const more = badChannelCount - badChannels.length;
  return [
    name,
    el("b", {}, badge(...conditionOf(recording))),
    `${recording.checked?.sampled ? "≈ " : ""}${usableShare(usableOf(recording))}`,
    !counts.end ? "unfinished" : counts.epoch ? counted(counts.epoch, "epoch") : rateHz ? duration(samples / rateHz) : counted(samples, "sample"),
    lostSamples ? (samples ? percent(lostSamples / samples) : counted(lostSamples, "sample")) : NONE,
    String(counts.marker ?? 0),
    badChannels.join(", ") + (more ? ` and ${more} more` : "") || NONE,
    findings(recording),
    recording.decisions?.labelled ? `${recording.decisions.correct} of ${recording.decisions.labelled}` : NONE,
  ];
}

/** @param {import("../plots/data.js").Recording[]} recordings @param {(title: string) => void} show */
export function qualityCard(recordings, show) {
  const rank = (/** @type {import("../plots/data.js").Recording} */ recording) => LEVELS.indexOf(levelOf(recording));
  const sorted = recordings.toSorted((a, b) => rank(a) - rank(b) || usableOf(a) - usableOf(b) || natural(titleOf(a), titleOf(b)));
  const headings = ["Recording", "State", "#Usable", "#Length", "#In gaps", "#Markers", "Bad channels", "Events", "#Correct trials"];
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
  const note = [
    recordings.some((each) => each.checked) && "Usable is the share of all channels' time without artefacts, noise or gaps. Unless quality's action is reject, the rest counts in the results too.",
    recordings.some((each) => each.checked?.sampled) && "≈ marks a share that was estimated from evenly spread seconds.",
    recordings.some((each) => !each.checked) && "A recording without a quality file was not checked for noise, artefacts or mains.",
  ];
  const toolbar = recordings.length > FIRST_ROWS && el("div", { class: "toolbar" }, search);
  return el("section", { class: "card" }, toolbar, sheet, all, el("p", { class: "note" }, note.filter(Boolean).join(" ")));
}
