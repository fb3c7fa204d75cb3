// Which pairs are above chance over a whole recording, as the summary's surrogates have it.

import { total } from "../plots/data.js";
import { badge, card, chooser, el, fill, table } from "../plots/dom.js";
import { counted, fixed, natural, titleOf } from "../plots/format.js";
import { heatmap } from "../plots/heatmap.js";
import { measuresAmong, nameOfMeasure, scaleOf } from "../plots/measures.js";
import { cutSentence, lookUp, nameOfPair } from "../plots/pair-grid.js";
import { conditionsCard, topOf } from "./conditions.js";

/** @typedef {[pairs: number, tested: number, found: number, mean: number, surrogate: number]} Tally */
/**
 * @typedef {object} Verdict On one recording, or on two members of a group, which is then the subject.
 * @property {string} subject
 * @property {string} recording
 * @property {string[]} [members]
 * @property {boolean} [pseudo]
 * @property {string} label
 * @property {string} band
 * @property {boolean} regions
 * @property {number} windows
 * @property {Record<string, Tally>} tallies by measure
 * @property {Record<string, string>} [condition] by the way of telling conditions apart
 * @property {import("../plots/pair-grid.js").PairGrid} [grid]
 */
/** @typedef {{cut: boolean, verdicts: Verdict[], conditions: Record<string, import("./conditions.js").ConditionGrid[]>}} SummaryTable */
/** @typedef {{band: string, regions: boolean, measure: string}} Selection */

const LISTED_VERDICTS = 200;

/** @param {Verdict} verdict */
function titleOfVerdict(verdict) {
  const { subject, recording, members, label } = verdict;
  const whose = members ? `${subject}: ${members.join(" – ")}${recording && recording !== members[0] ? ` / ${recording}` : ""}` : titleOf(verdict);
  return [whose, label].filter(Boolean).join(", ");
}

/** @param {Tally} tally */
function verdictBadge([pairs, tested, found]) {
  const untested = pairs > tested ? `, ${pairs - tested} untested` : "";
  return tested ? badge(found ? "found" : "ended", `${found} of ${tested}${untested}`) : el("span", { class: "quiet" }, "too short to test");
}

/** @param {boolean} between @param {(recording: Verdict) => string} doubtOf */
function verdictCards(between, doubtOf) {
  const [list, map, legend, menu] = [el("div", { class: "scroll long" }), heatmap("Each pair over the whole recording"), el("div"), chooser("Show", drawGrid)];
  const cards = [card("Above chance", list), card(between ? "Channel by channel" : "Each pair", menu.node, map.node, legend)];
  /** @type {{gridded: Verdict[], measure: string, about: string}} */
  let current;

  function drawGrid() {
    const { gridded, measure, about } = current;
    const verdict = gridded[menu.offer(gridded.map(titleOfVerdict))];
    cards[1].node.hidden = !verdict;
    if (!verdict?.grid) {
      return;
    }
    const { grid, members } = verdict;
    const [valueAt, surrogateAt, foundAt] = [measure, `surrogate_${measure}`, `found_${measure}`].map((name) => lookUp(grid, name));
    const scale = scaleOf(measure, topOf(gridded.flatMap((each) => each.grid ?? []), measure));
    const [, tested, found] = verdict.tallies[measure];
    map.draw({
      rows: grid.rows,
      columns: grid.columns,
      rowTitle: members?.[0],
      columnTitle: members?.[1],
      cell: (row, column) => scale.cell(valueAt(row, column), !(foundAt(row, column) > 0.5)),
      describe: (row, column) => {
        const outcome = Number.isFinite(foundAt(row, column)) ? (foundAt(row, column) > 0.5 ? "q < 0.05" : "not above chance") : "untested";
        return Number.isFinite(valueAt(row, column)) ? `${nameOfPair(grid, row, column)}: ${fixed(valueAt(row, column))}, surrogates ${fixed(surrogateAt(row, column))}, ${outcome}` : "";
      },
    });
    fill(legend, scale.bar());
    cards[1].describe(
      `${titleOfVerdict(verdict)}, ${about}`,
      tested ? `${found} of ${counted(tested, "pair")} above chance (q < 0.05)${found < grid.pairs ? "; the others are faint" : ""}.` : "No pair could be tested, so all are faint.",
      doubtOf(verdict) && `Mind the signal (${doubtOf(verdict)}).`,
      cutSentence(grid),
    );
  }

  /** @param {Verdict[]} verdicts @param {Selection} selection @param {boolean} cut */
  function draw(verdicts, { band, regions, measure }, cut) {
    const about = `${band}, ${nameOfMeasure(measure)}`;
    const listed = verdicts.slice(0, LISTED_VERDICTS);
    const rows = listed.map((verdict) => {
      const tally = verdict.tallies[measure];
      const name = el("span", {}, titleOfVerdict(verdict), doubtOf(verdict) && el("small", { class: "doubt" }, doubtOf(verdict)));
      return [name, verdictBadge(tally), fixed(tally[3]), fixed(tally[4]), String(verdict.windows)];
    });
    fill(list, table([between ? "Members" : "Recording", "Pairs", "#Mean", "#Surrogates", "#Windows"], rows));
    const sentences = [false, true].map((pseudo) => {
      const tallies = verdicts.filter((each) => Boolean(each.pseudo) === pseudo).map((each) => each.tallies[measure]);
      const [tested, found] = [1, 2].map((part) => total(tallies.map((tally) => tally[part])));
      const pairs = counted(tested, regions ? "region pair" : "channel pair");
      return tested > 0 && `${pseudo ? "Among the pseudo-pairs, " : ""}${found.toLocaleString("en")} of ${pairs} above chance (q < 0.05).`;
    });
    cards[0].describe(
      about,
      ...sentences,
      "Each row is tested by itself against its surrogates, so one row in twenty may have such a pair by chance.",
      between ? "A stimulus that both people see, or an artefact that they share, also beats the surrogates." : "Volume conduction and a shared reference also beat the surrogates.",
      (cut || listed.length < verdicts.length) && `The first ${listed.length} are listed${cut ? ", and only the first recordings counted" : ""}; the summary's CSV file has all.`,
    );
    current = { gridded: verdicts.filter((each) => each.grid), measure, about };
    drawGrid();
  }
  return { nodes: cards.map((each) => each.node), draw };
}

/** @param {SummaryTable} summary @param {(verdict: Verdict) => string} doubtOf what is wrong with its signals, or nothing */
export function summaryView(summary, doubtOf) {
  const all = summary.verdicts.toSorted((a, b) => Number(a.pseudo ?? 0) - Number(b.pseudo ?? 0) || natural(titleOfVerdict(a), titleOfVerdict(b)));
  const [bands, levels, measures] = [chooser("Band", redraw), chooser("Pairs of", redraw), chooser("Measure", redraw)];
  const [verdicts, conditions] = [verdictCards(Boolean(all[0].members), doubtOf), conditionsCard(summary)];

  function redraw() {
    const [bandNames, kinds] = [[...new Set(all.map((each) => each.band))].sort(natural), [false, true].filter((kind) => all.some((each) => each.regions === kind))];
    const offered = measuresAmong(Object.keys(all[0].tallies));
    const selection = {
      band: bandNames[bands.offer(bandNames)],
      regions: kinds[levels.offer(kinds.map((kind) => (kind ? "regions" : "channels")))],
      measure: offered[measures.offer(offered.map(nameOfMeasure))],
    };
    const chosen = all.filter((each) => each.band === selection.band && each.regions === selection.regions);
    verdicts.draw(chosen, selection, summary.cut);
    conditions.draw(chosen, selection);
  }
  redraw();
  return el("div", {}, el("div", { class: "toolbar" }, bands.node, levels.node, measures.node), el("div", { class: "cards halves" }, ...verdicts.nodes, conditions.node));
}
