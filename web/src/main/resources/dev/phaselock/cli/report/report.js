// The report's page: a summary, and then a section for each kind of result that there is.

import { SIGNIFICANT, clusterCard } from "../plots/cluster-card.js";
import { embedded, total } from "../plots/data.js";
import { card, chooser, el, tile } from "../plots/dom.js";
import { counted, natural, percent, titleOf } from "../plots/format.js";
import { groupView } from "../plots/group-view.js";
import { recordingView } from "../plots/recording-view.js";
import { amplitudeSeries, amplitudesCard } from "./amplitudes.js";
import { accuracyOf, confusionCard, evaluationCards, majorityOf, nameOfVariant } from "./decoding.js";
import { levelOf, qualityCard } from "./quality.js";

/**
 * @type {{recordings: import("../plots/data.js").Recording[], groups: import("../plots/data.js").Recording[],
 *   evaluation: import("./decoding.js").Variant[], confusion: import("./decoding.js").Confusion,
 *   clusters: import("../plots/data.js").Clusters[], problems: string[],
 *   configuration: string, madeBy: string, reportedBy: string}}
 */
const report = embedded();

/**
 * A view of one item at a time, with a menu of them all.
 * @template T @param {string} label @param {T[]} items @param {(item: T) => string} nameOf
 * @param {(menu: HTMLElement) => {node: HTMLElement, draw: (item: T) => void}} makeView
 */
function browsable(label, items, nameOf, makeView) {
  const sorted = items.toSorted((a, b) => natural(nameOf(a), nameOf(b)));
  const menu = chooser(label, redraw, 1);
  const view = makeView(menu.node);
  function redraw() {
    view.draw(sorted[menu.offer(sorted.map(nameOf))]);
  }
  redraw();
  return { node: view.node, show: menu.pick };
}

/** The decoders that ran, as far as the listed decisions show. */
function methodsRun() {
  const methods = report.recordings.flatMap((each) => each.decisions?.latest.map((decision) => decision.method) ?? []);
  return [...new Set(methods)].join(", ") || "the job's decoder";
}

function summaryTiles() {
  const { recordings, groups, evaluation } = report;
  const [errors, doubts] = ["problem", "warning"].map((level) => recordings.filter((each) => levelOf(each) === level).length);
  const subjects = new Set([...recordings.map((each) => each.subject), ...evaluation.flatMap((each) => each.subjects.map((score) => score[0]))]);
  const [labelled, correct] = /** @type {const} */ (["labelled", "correct"]).map((count) => total(recordings.map((each) => each.decisions?.[count] ?? 0)));
  const best = evaluation.toSorted((a, b) => accuracyOf(b) - accuracyOf(a))[0];
  /** @param {number} count @param {string} noun */
  const countTile = (count, noun) => count > 0 && tile(String(count), count === 1 ? noun : `${noun}s`);
  return el(
    "div",
    { class: "tiles" },
    countTile(subjects.size, "subject"),
    countTile(recordings.length, "recording"),
    countTile(groups.length, "group"),
    recordings.length > 0 && tile(String(errors), "with errors", errors ? "problem" : ""),
    recordings.length > 0 && tile(String(doubts), "with events to check", doubts ? "warning" : ""),
    labelled > 0 && tile(percent(correct / labelled), `correct with ${methodsRun()}`),
    best && tile(percent(accuracyOf(best)), `correct with ${nameOfVariant(best)}${evaluation.length > 1 ? ", the best tried" : ""}`),
    best?.byPlv && tile(percent(majorityOf(best)), "correct with the majority class"),
  );
}

function decodingSection() {
  const cards = [
    ...(report.evaluation.length ? evaluationCards(report.evaluation) : []),
    ...(report.confusion.length ? [confusionCard([{ name: methodsRun(), cells: report.confusion }], 0)] : []),
  ];
  return cards.length ? [el("div", { class: "cards halves" }, ...cards)] : [];
}

/** Among the markers of any experiment, only clusters that chance does not explain are worth a section. */
function clusterSection() {
  const shown = report.clusters.filter((each) => each.measured || each.p < SIGNIFICANT);
  const makeView = (/** @type {HTMLElement} */ menu) => {
    const view = clusterCard();
    return { node: el("div", {}, el("div", { class: "toolbar" }, menu), view.node), draw: view.draw };
  };
  return shown.length ? [browsable("Subject", shown, (each) => each.subject ?? "", makeView).node] : [];
}

/** @param {number} shown @param {number} all @param {string} noun */
function selectionNote(shown, all, noun) {
  const text = `The first ${shown} of ${counted(all, noun)} have plots. For more: phaselock report DIR --detail N`;
  return shown < all ? [el("p", { class: "quiet" }, text)] : [];
}

function configurationCard() {
  const box = card(`Phaselock ${report.madeBy || "of an unknown version"}`, el("pre", {}, report.configuration));
  box.describe(
    "",
    !report.configuration && "The folder does not state its configuration; results collected from Kafka come without it.",
    report.madeBy !== report.reportedBy && `This report was written by version ${report.reportedBy}.`,
  );
  return box.node;
}

function showReport() {
  const [detailed, groups] = [report.recordings, report.groups].map((all) => all.filter((each) => each.plots).sort((a, b) => natural(titleOf(a), titleOf(b))));
  const browser = detailed.length ? browsable("Recording", detailed, titleOf, (menu) => recordingView(false, menu)) : undefined;
  const selection = selectionNote(detailed.length, report.recordings.length, "recording");
  const groupBrowser = groups.length ? [browsable("Group", groups, titleOf, (menu) => groupView(false, menu)).node] : [];
  const sections = Object.entries({
    Amplitude: detailed.some((each) => amplitudeSeries(each).size) ? [...selection.map((note) => note.cloneNode(true)), amplitudesCard(detailed)] : [],
    "Phase clusters": clusterSection(),
    Decoding: decodingSection(),
    Groups: [...selectionNote(groups.length, report.groups.length, "group"), ...groupBrowser],
    Recordings: [...selection, ...(browser ? [browser.node] : [])],
    "Data quality": report.recordings.length ? [qualityCard(report.recordings, (title) => browser?.show(title))] : [],
    Configuration: [configurationCard()],
  }).filter(([, nodes]) => nodes.length);
  const idOf = (/** @type {string} */ title) => title.toLowerCase().replace(" ", "-");
  const links = sections.map(([title]) => el("a", { href: `#${idOf(title)}` }, title));
  document.body.append(
    el("header", {}, el("div", {}, el("span", { class: "brand" }, "Phaselock report"), el("nav", {}, ...links), el("span", {}, `version ${report.reportedBy}`))),
    el(
      "main",
      {},
      ...report.problems.slice(0, 20).map((problem) => el("p", { class: "banner problem" }, problem)),
      report.problems.length > 20 && el("p", { class: "banner problem" }, `${report.problems.length - 20} more files cannot be read.`),
      summaryTiles(),
      ...sections.flatMap(([title, nodes]) => [el("h2", { id: idOf(title) }, title), ...nodes]),
    ),
  );
}

showReport();
