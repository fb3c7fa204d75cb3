// The dashboard's frame: picks the page by the address, and keeps asking the server for its data.

import { embedded } from "../plots/data.js";
import { badge, el, fill, refill } from "../plots/dom.js";
import { counted } from "../plots/format.js";
import { groupView } from "../plots/group-view.js";
import { closeup } from "./closeup.js";
import { overview } from "./overview.js";
import { subjectView } from "./subject-view.js";

/** @typedef {{link: "connected"|"connecting"|"no_topics"|"lost", cause: string, deadLetters: number, deadReason: string, unreadable: number, unreadableReason: string, truncation: string, truncatedMs: number}} Notices */
/** @typedef {{title: string, source: string, everyMs: number, view: {node: HTMLElement, draw: (data: any) => void}}} Route */

const PATIENCE_MS = 8000;
const RETRY_MS = 2000;

const linkState = el("span", { role: "status" });
const banners = el("div", { role: "alert" });
const content = el("div");
/** @type {Route} */
let route;

/** @returns {Route} */
function routeOfAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const [subject, recording, group] = ["subject", "recording", "group"].map((key) => address.get(key));
  if (subject !== null) {
    const query = new URLSearchParams({ name: subject, ...(recording !== null && { recording }) });
    return { title: subject, source: `api/subject?${query}`, everyMs: 500, view: closeup(subject, subjectView()) };
  }
  if (group !== null) {
    const query = new URLSearchParams({ name: group });
    return { title: group, source: `api/group?${query}`, everyMs: 1000, view: closeup(`Group ${group}`, groupView(undefined)) };
  }
  return { title: "Overview", source: "api/overview", everyMs: 1000, view: overview() };
}

/** @param {string} level @param {string} state @param {(string|false)[]} messages the first is as grave as the level */
function announce(level, state, messages) {
  refill(linkState, state, () => [badge(level, state)]);
  refill(banners, messages, () => messages.map((text, i) => text && el("p", { class: `banner ${i ? "" : level}` }, text)));
  content.classList.toggle("stale", level === "problem");
}

/** @param {Notices} notices */
function announceNotices({ link, cause, deadLetters, deadReason, unreadable, unreadableReason, truncation, truncatedMs }) {
  const [level, state, message] = {
    connected: ["good", "Live", ""],
    connecting: ["warning", "Connecting to Kafka", ""],
    no_topics: ["warning", "Waiting for the job", "Kafka has no result topics yet. Start the job, or check --topic-prefix."],
    lost: ["problem", "Kafka is away", `${cause}. What is shown is the last that was known. The dashboard reconnects by itself.`],
  }[link];
  announce(level, state, [
    message,
    truncation && `Some samples never reached the disk, as the job found on ${new Date(truncatedMs).toLocaleString()}. ${truncation}`,
    deadLetters > 0 && `The job refused ${counted(deadLetters, "record")} of samples; see the dead-letter topic. The last: ${deadReason}`,
    unreadable > 0 && `${counted(unreadable, "record")} on the result topics cannot be read. The last: ${unreadableReason}`,
  ]);
}

/** @param {string} source @returns {Promise<any>} undefined if the server does not answer */
async function ask(source) {
  const stale = "What is shown is the last that was known.";
  try {
    const response = await fetch(source, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok) {
      return await response.json();
    }
    announce("problem", "Refused", [`${await response.text()} ${stale}`]);
  } catch {
    announce("problem", "Disconnected", [`The dashboard's server does not answer. ${stale} This page reconnects by itself.`]);
  }
  return undefined;
}

/** The next question waits for the last answer, so a slow browser asks less often. @param {Route} mine */
async function follow(mine) {
  if (mine !== route) {
    return;
  }
  const data = document.hidden ? undefined : await ask(mine.source);
  setTimeout(() => follow(mine), data || document.hidden ? mine.everyMs : RETRY_MS);
  if (data && mine === route) {
    announceNotices(data.notices);
    if (!mine.view.node.isConnected) {
      fill(content, mine.view.node);
    }
    mine.view.draw(data);
  }
}

function navigate() {
  route = routeOfAddress();
  document.title = `${route.title} – Phaselock`;
  fill(content);
  follow(route);
}

// The server has put the token into a cookie, so it can leave the address and the history.
history.replaceState(null, "", location.pathname + location.hash);
const brand = el("a", { class: "brand", href: "#", title: `Version ${embedded().version}` }, "Phaselock");
document.body.append(el("header", {}, el("div", {}, brand, el("nav", {}, el("a", { href: "#" }, "Overview")), linkState)), el("main", {}, banners, content));
addEventListener("hashchange", navigate);
navigate();
