// Spells numbers and names.

export const NONE = "–";

/** Puts "S2" before "S10". */
export const natural = new Intl.Collator("en", { numeric: true }).compare;

/** @param {number|null|undefined} value @param {number} digits significant ones */
export function significant(value, digits = 3) {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    return NONE;
  }
  const rounded = Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace("-", "−");
}

/** @param {number|null|undefined} value @param {number} decimals */
export function fixed(value, decimals = 2) {
  return typeof value === "number" && Number.isFinite(value) ? value.toFixed(decimals).replace("-", "−") : NONE;
}

/** @param {number} angle */
export function degrees(angle) {
  return Number.isFinite(angle) ? `${significant(Math.round(angle))}°` : NONE;
}

/** @param {number} share */
export function percent(share) {
  return Number.isFinite(share) ? `${significant(100 * share)}%` : NONE;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (Math.abs(seconds) < 100) {
    return `${significant(seconds, 2)} s`;
  }
  return seconds < 6000 ? `${significant(seconds / 60, 2)} min` : `${significant(seconds / 3600, 2)} h`;
}

/** @param {number} seconds since 1970 */
export function clockTime(seconds) {
  return Math.abs(seconds) < 2e11 ? new Date(1000 * seconds).toISOString().slice(11, 19) : NONE;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {{subject: string, recording: string}} owner */
export function titleOf({ subject, recording }) {
  return recording && recording !== subject ? `${subject} / ${recording}` : subject;
}
