// Builds elements. Text always goes in as text nodes, so users' names can never become markup.

/** @typedef {Node|string|false|undefined} Child */

/** @template {Element} E @param {E} node @param {Record<string, string|number>} attributes @param {Child[]} children */
function furnished(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  fill(node, ...children);
  return node;
}

/** @param {string} tag @param {Record<string, string|number>} attributes @param {...Child} children */
export function el(tag, attributes = {}, ...children) {
  return furnished(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Record<string, string|number>} attributes @param {...Child} children */
export function svg(tag, attributes = {}, ...children) {
  return furnished(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces the children. @param {Element} node @param {...Child} children */
export function fill(node, ...children) {
  node.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

const shownKeys = new WeakMap();

/**
 * Rebuilds the children only when `data` has changed, which spares a selection or a click.
 * @param {Element} node @param {unknown} data @param {() => Child[]} build
 */
export function refill(node, data, build) {
  const key = JSON.stringify(data);
  if (shownKeys.get(node) !== key) {
    shownKeys.set(node, key);
    fill(node, ...build());
  }
}

/** A titled box, with a note below its contents. @param {string} title @param {...Child} children */
export function card(title, ...children) {
  const about = el("span", { class: "about" });
  const note = el("p", { class: "note" });
  const node = el("section", { class: "card" }, el("h3", {}, title, about), ...children, note);
  /** @param {string} what @param {...(string|false|undefined)} sentences */
  const describe = (what, ...sentences) => {
    refill(about, what, () => [what]);
    refill(note, sentences, () => [sentences.filter(Boolean).join(" ")]);
  };
  return { node, describe };
}

/** A heading that starts with "#" stands over numbers. @param {string[]} headings @param {Child[][]} rows */
export function table(headings, rows) {
  const align = headings.map((heading) => ({ class: heading.startsWith("#") ? "number" : "" }));
  const head = headings.map((heading, c) => el("th", align[c], heading.replace(/^#/, "")));
  const body = el("tbody");
  rows.forEach((row) => body.append(el("tr", {}, ...row.map((cell, c) => el("td", align[c], cell)))));
  return el("table", {}, el("thead", {}, el("tr", {}, ...head)), body);
}

/**
 * A menu that keeps the user's choice while its options change.
 * @param {string} label @param {() => void} onChange @param {number} fewest options at which it shows
 */
export function chooser(label, onChange, fewest = 2) {
  const select = /** @type {HTMLSelectElement} */ (el("select"));
  const node = el("label", { class: "chooser", hidden: "" }, label, select);
  /** @type {string[]} */
  let offered = [];
  /** @type {string|undefined} */
  let chosen;
  select.addEventListener("change", () => pick(offered[select.selectedIndex]));
  /** @param {string} option */
  function pick(option) {
    chosen = option;
    onChange();
  }
  /** @param {string[]} options @param {() => number} preferred @returns {number} the chosen index, or -1 */
  function offer(options, preferred = () => 0) {
    offered = options;
    refill(select, options, () => options.map((option) => el("option", {}, option)));
    node.hidden = options.length < fewest;
    if (options.length && !options.includes(chosen ?? "")) {
      chosen = options[Math.max(0, preferred())];
    }
    const index = options.indexOf(chosen ?? "");
    if (select.selectedIndex !== index) {
      select.selectedIndex = index;
    }
    return index;
  }
  return { node, offer, pick };
}

/** A state, told by its shape as well as its colour. @param {string} level @param {string} text */
export function badge(level, text) {
  return el("span", { class: `badge ${level}` }, text);
}

/** A large figure over its meaning. @param {string} figure @param {string} meaning @param {string} level */
export function tile(figure, meaning, level = "") {
  return el("div", { class: `tile ${level}` }, el("strong", {}, figure), el("span", {}, meaning));
}

/** Calls `draw` whenever the node gets another width. @param {HTMLElement} node @param {() => void} draw */
export function onResize(node, draw) {
  let width = 0;
  new ResizeObserver(() => {
    if (node.clientWidth !== width) {
      width = node.clientWidth;
      requestAnimationFrame(draw);
    }
  }).observe(node);
}
