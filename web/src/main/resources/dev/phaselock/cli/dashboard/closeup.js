// The page of one subject or group: its health, above its plots.

import { badge, el, refill } from "../plots/dom.js";
import { delayOf } from "./overview.js";

/** @param {string} title @param {{node: HTMLElement, draw: (data: any) => void}} view */
export function closeup(title, view) {
  const status = el("span", { class: "heading" });
  const reason = el("p", { hidden: "" });
  const unknown = el("p", { class: "card empty" }, "Nothing recent is known under this name. Its plots appear here as soon as results arrive.");
  const node = el("div", {}, el("div", { class: "heading" }, el("h1", {}, title), status), reason, unknown, view.node);

  /** @param {Partial<import("./overview.js").Summary>} data */
  function draw(data) {
    const { level, state = "", recording, replay, delayS } = data;
    unknown.hidden = Boolean(level);
    view.node.hidden = status.hidden = !level;
    reason.hidden = !data.reason;
    if (level) {
      const delay = delayOf(/** @type {import("./overview.js").Summary} */ (data));
      const facts = [recording && `${replay ? "replay of" : "recording"} ${recording}`, `${delayS === undefined ? "last heard" : "delay"} ${delay}`];
      refill(status, [level, state, facts], () => [badge(level, state), ...facts.map((fact) => fact && el("span", { class: "quiet" }, fact))]);
      refill(reason, data.reason ?? "", () => [data.reason]);
      reason.className = `banner ${level}`;
      view.draw(data);
    }
  }
  return { node, draw };
}
