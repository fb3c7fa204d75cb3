// The report's page: a summary, and then a section for each kind of result that there is.

import { SIGNIFICANT, clusterCard } from "../plots/cluster-card.js";
import { embedded, total } from "../plots/data.js";
import { card, chooser, el, tile } from "../plots/dom.js";
import { counted, natural, percent, titleOf } from "../plots/format.js";
import { groupView } from "../plots/group-view.js";
import { noRowsBanner } from "../plots/log-cards.js";
import { usableShare } from "../plots/quality-map.js";
import { recordingView } from "../plots/recording-view.js";
import { amplitudeSeries, amplitudesCard } from "./amplitudes.js";
import { meanOf } from "./conditions.js";
import { accuracyOf, confusionCard, evaluationCards, majorityOf, nameOfVariant } from "./decoding.js";
import { doubtsOf, levelOf, qualityCard, usableOf } from "./quality.js";
import { timeFrequencyCard } from "./time-frequency.js";
import { summaryView } from "./verdicts.js";

/**
 * @type {{recordings: import("../plots/data.js").Recording[], groups: import("../plots/data.js").Recording[],
 *   evaluation: import("./decoding.js").Variant[], confusion: import("./decoding.js").Confusion,
 *   clusters: import("../plots/data.js").Clusters[], problems: string[], truncations: string[],
 *   within?: import("./verdicts.js").SummaryTable, between?: import("./verdicts.js").SummaryTable,
 *   epochs: Record<"channels"|"pairs", import("./time-frequency.js").EpochMaps[]>,
 *   configuration: string, madeBy: string, reportedBy: string}}
 */
const report = embedded();
const MAX_BANNERS = 8;

/** @template {{subject: string}} T @param {T[]} items */
function bySubject(items) {
  /** @type {Map<string, T[]>} */
  const lists = new Map();
  items.forEach((item) => lists.set(item.subject, lists.get(item.subject) ?? []).get(item.subject)?.push(item));
  return lists;
}

const [RECORDINGS_BY_SUBJECT, VERDICTS_BY_GROUP] = [bySubject(report.recordings), bySubject(report.between?.verdicts ?? [])];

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
  const [unchecked, usable] = [recordings.filter((each) => !each.checked).length, meanOf(recordings.map(usableOf))];
  const subjects = new Set([...recordings.map((each) => each.subject), ...evaluation.flatMap((each) => each.subjects.map((score) => score[0]))]);
  const [labelled, correct, rest, falseAlarms] = /** @type {const} */ (["labelled", "correct", "rest", "falseAlarms"]).map((count) => total(recordings.map((each) => each.decisions?.[count] ?? 0)));
  const best = evaluation.toSorted((a, b) => accuracyOf(b) - accuracyOf(a))[0];
  const [bestRest, bestAlarms] = /** @type {const} */ ([6, 7]).map((part) => total(best?.subjects.map((score) => score[part]) ?? []));
  /** @param {number} count @param {string} noun */
  const countTile = (count, noun) => count > 0 && tile(String(count), count === 1 ? noun : `${noun}s`);
  return el(
    "div",
    { class: "tiles" },
    countTile(subjects.size, "subject"),
    countTile(recordings.length, "recording"),
    countTile(groups.length, "group"),
    recordings.length > 0 && tile(String(errors), "with errors or unusable", errors ? "problem" : ""),
    recordings.length > 0 && tile(String(doubts), "to check", doubts ? "warning" : ""),
    Number.isFinite(usable) && tile(usableShare(usable), "of the signal is usable"),
    unchecked > 0 && tile(String(unchecked), "not checked for artefacts"),
    labelled > 0 && tile(percent(correct / labelled), `correct with ${methodsRun()}`),
    rest > 0 && tile(percent(falseAlarms / rest), "of rest trials got a target"),
    best && tile(percent(accuracyOf(best)), `correct with ${nameOfVariant(best)}${evaluation.length > 1 ? ", the best tried" : ""}`),
    bestRest > 0 && tile(percent(bestAlarms / bestRest), "of its rest trials got a target"),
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

/** One banner for each cause, with those whom it concerns. */
function emptySectionBanners() {
  /** @type {Map<string, string[]>} */
  const owners = new Map();
  for (const owner of [...report.groups, ...report.recordings]) {
    owner.quality.noRows?.forEach((detail) => owners.set(detail, owners.get(detail) ?? []).get(detail)?.push(titleOf(owner)));
  }
  const banners = [...owners].slice(0, MAX_BANNERS).map(([detail, titles]) => {
    const named = titles.slice(0, 3).join(", ") + (titles.length > 3 ? ` and ${titles.length - 3} more` : "");
    return noRowsBanner(detail, named);
  });
  return [...banners, owners.size > MAX_BANNERS && el("p", { class: "banner" }, `${owners.size - MAX_BANNERS} more sections have no results. The events of kind no-rows say why.`)];
}

/** @param {string} subject @param {string} recording empty for all of the subject's */
function doubtsAbout(subject, recording = "") {
  const own = (RECORDINGS_BY_SUBJECT.get(subject) ?? []).filter((each) => !recording || each.recording === recording);
  return own.toSorted((a, b) => usableOf(a) - usableOf(b)).map(doubtsOf).find(Boolean) ?? "";
}

/** @param {import("./verdicts.js").Verdict} verdict */
function doubtsAboutVerdict({ subject, recording, members }) {
  const ofMembers = members?.map((member, m) => [member, doubtsAbout(member, m ? "" : recording)]).filter(([, doubt]) => doubt);
  return ofMembers ? ofMembers.map((each) => each.join(": ")).join("; ") : doubtsAbout(subject, recording);
}

/** @type {import("../plots/group-view.js").GroupContext} */
const GROUP_CONTEXT = {
  doubtOf: doubtsAbout,
  testOf: (group, { band, label }, members) => {
    const own = (VERDICTS_BY_GROUP.get(group) ?? []).filter((each) => each.band === band && !each.regions && members.every((member) => each.members?.includes(member)));
    const labelled = own.filter((each) => each.label === label);
    // The summary may give labels to windows that have none of their own.
    const tallies = (labelled.length || label ? labelled : own).map((each) => each.tallies.plv);
    return { tested: total(tallies.map((tally) => tally[1])), found: total(tallies.map((tally) => tally[2])) };
  },
};

function epochsSection() {
  const { channels, pairs } = report.epochs;
  const cards = [channels.length > 0 && timeFrequencyCard("Each channel", "Channel", channels, doubtsAbout), pairs.length > 0 && timeFrequencyCard("Between channels", "Pair", pairs, doubtsAbout)];
  return cards.some(Boolean) ? [el("div", { class: "cards" }, ...cards)] : [];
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
  const groupBrowser = groups.length ? [browsable("Group", groups, titleOf, (menu) => groupView(GROUP_CONTEXT, menu)).node] : [];
  const sections = Object.entries({
    "Between subjects": report.between ? [summaryView(report.between, doubtsAboutVerdict)] : [],
    "Within subjects": report.within ? [summaryView(report.within, doubtsAboutVerdict)] : [],
    "Across trials": epochsSection(),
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
      ...report.truncations.map((detail) => el("p", { class: "banner" }, el("b", {}, "Some samples never reached the disk. "), detail)),
      ...emptySectionBanners(),
      summaryTiles(),
      ...sections.flatMap(([title, nodes]) => [el("h2", { id: idOf(title) }, title), ...nodes]),
    ),
  );
}

showReport();
