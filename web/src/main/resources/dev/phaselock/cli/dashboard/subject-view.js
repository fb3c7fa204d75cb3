// A subject's page: the raw signal first, and then what the job made of it.

import { el } from "../plots/dom.js";
import { recordingView } from "../plots/recording-view.js";
import { rawCards } from "./raw-cards.js";

/**
 * @typedef {import("../plots/data.js").Recording & import("./overview.js").Summary
 *   & {signal?: import("./raw-cards.js").RawSignal, notices: {samplesFailure: string}}} SubjectPage
 */

/** Why the traces stand still, or nothing. @param {SubjectPage} page */
function standstillOf({ level, state, notices }) {
  if (level === "ended" || state === "stalled") {
    return `No samples arrive, since the recording has ${level === "ended" ? "ended" : "stalled"}.`;
  }
  return notices.samplesFailure && `The samples cannot be read: ${notices.samplesFailure}`;
}

export function subjectView() {
  const [raw, results] = [rawCards(), recordingView(true)];
  const unchecked = el("p", { class: "quiet" }, "The job reports no quality for this recording, so its health says nothing about noise, artefacts or mains.");
  const node = el("div", {}, unchecked, el("div", { class: "cards signal" }, ...raw.nodes), results.node);

  /** @param {SubjectPage} page */
  function draw(page) {
    unchecked.hidden = page.usable !== undefined;
    raw.draw(page.signal, page.qualityMap, standstillOf(page));
    results.draw(page);
  }
  return { node, draw };
}
