// Every subject and group on one page, with the troubled first.

import { INK, phaseColour } from "../plots/colour.js";
import { badge, el, refill, svg, table, tile } from "../plots/dom.js";
import { NONE, counted, degrees, duration, fixed, natural, significant } from "../plots/format.js";
import { chanceOfBeingRight, verdictOf } from "../plots/log-cards.js";
import { polarPoint } from "../plots/polar.js";
import { usableShare } from "../plots/quality-map.js";

/**
 * @typedef {object} Summary
 * @property {string} subject
 * @property {string} recording
 * @property {string} level
 * @property {string} state
 * @property {string} reason
 * @property {boolean} replay
 * @property {number} quietS
 * @property {number} [delayS]
 * @property {import("../plots/data.js").Decisions} decisions
 * @property {{hz: number, uv: number, deg: number, channel: string}} [tone]
 * @property {number} [members]
 * @property {number} [plv]
 * @property {number} [pairs]
 * @property {number} [above]
 * @property {number} [usable] absent where quality is not checked
 */

const ORDER = ["problem", "warning", "good", "ended"];

/** @param {Summary} summary */
export function delayOf({ delayS, quietS, level }) {
  if (delayS !== undefined) {
    return Math.abs(delayS) < 100 ? `${fixed(delayS, 1)} s` : duration(delayS);
  }
  return level === "problem" || level === "ended" ? `${duration(quietS)} ago` : NONE;
}

/** @param {NonNullable<Summary["tone"]>} tone */
function toneCell({ hz, uv, deg, channel }) {
  const [x2, y2] = polarPoint(Number(deg) || 0, 8);
  const dial = svg(
    "svg",
    { class: "dial", viewBox: "-10 -10 20 20" },
    svg("title", {}, `Phase ${degrees(deg)}`),
    svg("circle", { r: 8.5, fill: "none", stroke: phaseColour(Number(deg) || 0), "stroke-width": 3 }),
    svg("line", { x2, y2, stroke: INK, class: "hand" }),
  );
  return [dial, `${significant(hz, 4)} Hz`, el("small", {}, `${significant(uv, 2)} µV, ${channel}`)];
}

/** @param {HTMLElement} row @param {Summary} summary @param {boolean} ambiguous whether its subject has other rows */
function fillRow(row, summary, ambiguous) {
  const { subject, recording, level, state, reason, replay, tone, decisions, usable } = summary;
  const address = new URLSearchParams({ subject, ...(ambiguous && { recording }) });
  const aside = [ambiguous && recording, replay && "replay"].filter(Boolean).join(", ");
  const [last] = decisions.latest;
  const [name, health, delay, strongest, decided] = row.children;
  row.className = level;
  refill(name, [ambiguous, aside], () => [el("a", { href: `#${address}` }, subject), aside && el("small", {}, aside)]);
  const checked = level === "good" && (usable === undefined ? "quality not checked" : `${usableShare(usable)} usable`);
  refill(health, [level, state, reason, checked], () => [badge(level, state), (reason || checked) && el("small", {}, reason || checked)]);
  refill(delay, delayOf(summary), () => [delayOf(summary)]);
  refill(strongest, tone ?? 0, () => (tone ? toneCell(tone) : [NONE]));
  refill(decided, decisions, () => [
    last ? verdictOf(last) : NONE,
    Number.isFinite(last?.probability) && el("small", { class: "whole" }, `probability ${chanceOfBeingRight(last.probability)}`),
    decisions.labelled > 0 && el("small", { class: "whole" }, `${decisions.correct} of ${decisions.labelled} correct`),
    decisions.rest > 0 && el("small", { class: "whole" }, `${decisions.falseAlarms} of ${decisions.rest} at rest got a target`),
  ]);
}

/** The links stay in place while the figures beside them change. @param {HTMLElement} tiles @param {Summary[]} groups */
function fillGroups(tiles, groups) {
  const names = groups.map((group) => group.subject);
  refill(tiles, names, () =>
    names.map((group) => el("div", { class: "tile" }, el("a", { href: `#${new URLSearchParams({ group })}` }, `Group ${group}`), el("div"))),
  );
  groups.forEach(({ level, state, reason, members, plv, pairs = 0, above }, g) => {
    const figures = members === undefined ? "" : `${counted(members, "member")}, mean PLV ${fixed(plv)}, ${above} of ${counted(pairs, "channel pair")} above chance`;
    refill(tiles.children[g].children[1], [state, reason, figures], () => [badge(level, state), el("small", {}, figures), level === "problem" && el("p", { class: "note" }, reason)]);
  });
}

/** @param {Summary[]} recordings */
function countTiles(recordings) {
  const [problems, warnings, good, ended] = ORDER.map((level) => recordings.filter((each) => each.level === level).length);
  return [
    tile(String(problems), "in alert, stalled, failed or unusable", problems ? "problem" : ""),
    tile(String(warnings), "to check", warnings ? "warning" : ""),
    tile(String(good), "good"),
    tile(String(ended), "ended"),
  ];
}

export function overview() {
  const search = /** @type {HTMLInputElement} */ (el("input", { type: "search", placeholder: "Find a subject", "aria-label": "Find a subject" }));
  const [counts, groups] = [el("div", { class: "tiles" }), el("div", { class: "tiles groups" })];
  const roster = table(["Subject", "Health", "#Delay", "Strongest tone", "Last decision"], []);
  roster.classList.add("roster");
  const body = roster.children[1];
  const note = el("p", { class: "note" }, "Delay is the age of the signal in the newest result when the job sent it. A replay counts from its smallest delay so far.");
  const unmatched = el("p", { class: "empty" }, "No subject's name has that in it.");
  const sheet = el("section", { class: "card" }, el("div", { class: "toolbar" }, search), roster, unmatched, note);
  const empty = el(
    "section",
    { class: "card empty" },
    el("h3", {}, "No subjects yet"),
    el("p", {}, "They appear here as soon as the job has their first samples. To try it with a simulated one:"),
    el("code", {}, "phaselock bridge sim: ", el("span", { class: "whole" }, "--subject test --kafka HOST:PORT")),
  );
  /** @type {Map<string, HTMLElement>} */
  let rows = new Map();
  /** @type {Summary[]} */
  let sorted = [];

  /** Rows are kept and moved, not rebuilt, so that a click or a selection survives. */
  function drawRows() {
    const uses = new Map();
    sorted.forEach(({ subject }) => uses.set(subject, (uses.get(subject) ?? 0) + 1));
    const wanted = search.value.toLowerCase();
    const next = new Map();
    for (const summary of sorted.filter(({ subject }) => subject.toLowerCase().includes(wanted))) {
      const key = JSON.stringify([summary.subject, summary.recording]);
      const row = rows.get(key) ?? el("tr", {}, el("td"), el("td"), el("td", { class: "number" }), el("td"), el("td"));
      fillRow(row, summary, uses.get(summary.subject) > 1);
      next.set(key, row);
    }
    rows.forEach((row, key) => next.has(key) || row.remove());
    rows = next;
    unmatched.hidden = rows.size > 0;
    let place = body.firstElementChild;
    for (const row of rows.values()) {
      if (row === place) {
        place = row.nextElementSibling;
      } else {
        body.insertBefore(row, place);
      }
    }
  }
  search.addEventListener("input", drawRows);

  /** @param {{recordings: Summary[], groups: Summary[]}} lab */
  function draw(lab) {
    /** @param {Summary} a @param {Summary} b */
    const troubledFirst = (a, b) => ORDER.indexOf(a.level) - ORDER.indexOf(b.level) || natural(a.subject, b.subject) || natural(a.recording, b.recording);
    sorted = lab.recordings.toSorted(troubledFirst);
    empty.hidden = sorted.length > 0;
    counts.hidden = sheet.hidden = sorted.length === 0;
    groups.hidden = lab.groups.length === 0;
    refill(counts, sorted.map((each) => each.level), () => countTiles(sorted));
    fillGroups(groups, lab.groups.toSorted(troubledFirst));
    drawRows();
  }
  return { node: el("div", {}, counts, groups, sheet, empty), draw };
}
