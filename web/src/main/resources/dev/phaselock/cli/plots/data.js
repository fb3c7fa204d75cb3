// The shapes of the data that the Java side writes, and how its numbers unpack.

/** @typedef {[low: number|null, step: number, codes: string]} Packed */
/**
 * @typedef {object} Traces One series of every channel over time.
 * @property {string} name
 * @property {string[]} channels
 * @property {number} allChannels
 * @property {boolean} thinned
 * @property {number[]} t seconds
 * @property {Record<string, Packed[]>} values by column, then by channel
 */
/**
 * @typedef {object} Matrix Pair a < b is cell b(b-1)/2 + a.
 * @property {string} name
 * @property {string} band
 * @property {string} label
 * @property {string[]} nodes
 * @property {boolean} averaged whether a cell is a mean, for which no chance level holds
 * @property {(import("./pair-grid.js").PairGrid & {a: string, b: string})[]} [dyads]
 * @property {boolean} cut
 * @property {number} windows
 * @property {boolean} settled
 * @property {Record<string, Packed>} values
 * @property {number[]} t seconds
 * @property {Packed} mean
 * @property {Packed} chance
 * @property {Packed} above the share of single pairs over their chance level
 * @property {boolean} overChannels whether a cell of one window is a mean too
 * @property {{cell: number, plv: Packed}[]} strongest
 */
/** @typedef {{kind: string, sample: number, length: number, channel: string, detail: string}} Incident */
/**
 * @typedef {object} Quality
 * @property {Record<string, number>} counts
 * @property {number} samples
 * @property {number} lostSamples
 * @property {number} [rateHz]
 * @property {string} error
 * @property {number} badChannelCount
 * @property {string[]} badChannels
 * @property {Incident[]} events
 * @property {Incident[]} [artefacts]
 * @property {string[]} [noRows]
 * @property {boolean} [mainsInBand]
 * @property {{sample: number, text: string}[]} markers
 */
/** @typedef {{sample: number, method: string, target: string, expected: string, score: number, margin: number, probability: number, windowS: number}} Decision */
/** @typedef {{count: number, labelled: number, correct: number, declined: number, rest: number, falseAlarms: number, latest: Decision[]}} Decisions */
/** @typedef {{label: string, hz: number, count: number, length: number, meanDeg: number, phasesDeg: number[]}} Cluster */
/** @typedef {{lead: string, p: number, cut: boolean, targets: Cluster[], subject?: string, measured?: boolean}} Clusters */
/** @typedef {[label: string, hz: number, channel: string, trials: number, itpc: number, chance: number, degrees: number]} Itpc */
/**
 * @typedef {object} Recording A group is one without a recording id.
 * @property {string} subject
 * @property {string} recording
 * @property {Quality} quality
 * @property {{usable: number, shares: Record<string, number>, sampled: boolean}} [checked]
 * @property {import("./quality-map.js").QualityMap} [qualityMap]
 * @property {number} [rateHz]
 * @property {Decisions} [decisions]
 * @property {Clusters} [clusters]
 * @property {Itpc[]} [itpc]
 * @property {import("./hits-card.js").TriggerHits[]} [hits]
 * @property {{phase?: Traces[], comb?: Traces[], analytic?: Traces[], plv?: Matrix[], "inter-plv"?: Matrix[]}} [plots]
 * @property {Record<string, boolean>} [sampled]
 */

const NO_VALUE = 0xffff;

/** @returns {any} what the page was written with */
export function embedded() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "{}");
}

/** @param {Packed|undefined} packed @param {number} count @returns {number[]} NaN where there is no value */
export function unpack(packed, count) {
  const [low, step, codes] = packed ?? [null, 0, ""];
  const bytes = atob(codes);
  return Array.from({ length: count }, (_, i) => {
    const code = bytes ? bytes.charCodeAt(2 * i) + 256 * bytes.charCodeAt(2 * i + 1) : 0;
    return low === null || code === NO_VALUE ? NaN : low + step * code;
  });
}

/** @param {Traces} traces @param {string} measure @param {number} channel */
export function trace(traces, measure, channel) {
  return unpack(traces.values[measure]?.[channel], traces.t.length);
}

/** @param {Matrix} matrix @param {string} measure */
export function triangle(matrix, measure) {
  return unpack(matrix.values[measure], cellOf(0, matrix.nodes.length));
}

/** @param {number} a @param {number} b */
export function cellOf(a, b) {
  const high = Math.max(a, b);
  return (high * (high - 1)) / 2 + Math.min(a, b);
}

/** @param {number} cell @returns {[number, number]} */
export function pairOf(cell) {
  const b = Math.floor((1 + Math.sqrt(1 + 8 * cell)) / 2);
  return [cell - (b * (b - 1)) / 2, b];
}

/** @param {number[]} values @param {number} share @returns {number} NaN if none is a number */
export function quantile(values, share) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[Math.round(share * (sorted.length - 1))] ?? NaN;
}

/** @param {number[]} values */
export function total(values) {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Each channel's median amplitude, of the settled values if there are any. @param {Traces} traces @param {boolean[][]} [marked] values to leave out, by channel */
export function typicalAmplitudes(traces, marked) {
  return traces.channels.map((_, channel) => {
    const amplitudes = trace(traces, "amplitude_uv", channel).map((value, n) => (marked?.[channel][n] ? NaN : value));
    const settled = trace(traces, "settled", channel);
    const firm = amplitudes.filter((_, n) => settled[n] > 0.5);
    return quantile(firm.length ? firm : amplitudes, 0.5);
  });
}
