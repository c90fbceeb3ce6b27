// The designs of sample_frame().
"use strict";

/** @typedef {null | number | {stratum: string[], size: number}[]} Size */

/**
 * @typedef {object} FrameDesign
 * @property {Size} size
 * @property {boolean} replace
 * @property {string[]} strata
 * @property {string[]} cluster
 * @property {string | null} proportional_to
 * @property {string} allocation
 */

/**
 * One draw of a unit.
 * @typedef {object} Draw
 * @property {number} stratum From 0.
 * @property {number} number Within the stratum, from 1.
 * @property {number} key What the record lists.
 * @property {{row: number, added: (number | string)[]}[]} rows From 0, with the added columns.
 */

/**
 * What the checks need of any design.
 * @typedef {object} Urn
 * @property {string[]} added The names of the added columns.
 * @property {boolean} extensible
 * @property {(size: Size) => number[]} sizes A size for each stratum.
 * @property {(sizes: number[], seed: string) => Promise<Draw[]>} draw
 */

/**
 * The items in groups with equal keys, in order of first appearance.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string[]} key
 * @returns {T[][]}
 */
function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    const name = JSON.stringify(key(item));
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(item);
  }
  return [...groups.values()];
}

/**
 * @param {number} total
 * @param {number[]} counts
 */
function largestRemainders(total, counts) {
  const all = sum(counts.map(BigInt)) || 1n;
  const quotas = counts.map((count) => BigInt(total) * BigInt(count));
  const shares = quotas.map((quota) => Number(quota / all));
  const left = total - shares.reduce((a, b) => a + b, 0);
  const order = [...counts.keys()].sort((i, j) => Number((quotas[j] % all) - (quotas[i] % all)) || i - j);
  for (const i of order.slice(0, left)) shares[i]++;
  return shares;
}

/**
 * The units drawn from one stratum, from 0, and their probabilities.
 * @param {Stream} stream
 * @param {number[][]} units Each unit's rows.
 * @param {number} k
 * @param {boolean} replace
 * @param {bigint[] | null} measures For every row of the frame.
 */
async function drawStratum(stream, units, k, replace, measures) {
  if (measures === null) {
    const sample = await simpleSample(stream, units.length, k, replace);
    return sample.map((unit) => ({ unit, prob: k / units.length }));
  }
  const sizes = units.map((rows) => sum(rows.map((row) => measures[row])));
  if (!replace) return pivotal(stream, sizes, k);
  const owners = units.flatMap((rows, unit) => rows.map(() => unit));
  const total = sum(sizes);
  const drawn = await weightedDraws(stream, units.flat().map((row) => measures[row]), k);
  return drawn.map((i) => ({ unit: owners[i], prob: nearest(BigInt(k) * sizes[owners[i]], total) }));
}

/**
 * @param {Table} table
 * @param {FrameDesign} design
 * @returns {Urn}
 */
function frameUrn(table, design) {
  const stratumOf = cellsOf(table, design.strata);
  const clusterOf = cellsOf(table, design.cluster);
  const rows = [...table.records.keys()];
  const units = design.cluster.length > 0 ? groupBy(rows, (row) => clusterOf[row]) : rows.map((row) => [row]);
  const whole = (/** @type {number[]} */ unit) => groupBy(unit, (row) => stratumOf[row]).length === 1;
  need(design.cluster.length === 0 || units.every(whole), "A cluster in frame.csv spans strata.");
  const stratified = design.strata.length > 0;
  const strata = stratified ? groupBy(units, (unit) => stratumOf[unit[0]]) : [units];
  const counts = strata.map((members) => members.length);
  const measured = design.proportional_to;
  const measures = measured === null ? null : wholeNumbers(numbers(table, measured));
  const earlier = table.columns.includes(".prob") ? numbers(table, ".prob") : null;

  /** @param {Size} size */
  function sizes(size) {
    if (size === null) return counts;
    if (typeof size === "number") {
      return design.allocation === "each" ? counts.map(() => size) : largestRemainders(size, counts);
    }
    const named = JSON.stringify(size.map((entry) => entry.stratum));
    const found = stratified && JSON.stringify(strata.map((members) => stratumOf[members[0][0]]));
    need(named === found, "The sizes are not for the strata of frame.csv.");
    return size.map((entry) => entry.size);
  }

  /** @type {Urn["draw"]} */
  async function draw(wanted, seed) {
    const main = new Stream(seed);
    let key = "";
    while (stratified && key.length < 64) key += (await main.below(2 ** 32)).toString(16).padStart(8, "0");
    /** @type {Draw[]} */
    const draws = [];
    for (const [j, members] of strata.entries()) {
      const stream = stratified ? new Stream(`${key}/${j + 1}`) : main;
      const sample = await drawStratum(stream, members, wanted[j], design.replace, measures);
      sample.forEach(({ unit, prob }, i) => {
        const described = members[unit].map((row) => {
          const overall = earlier === null ? prob : prob * earlier[row];
          return { row, added: [row + 1, overall, 1 / overall, members.length, i + 1] };
        });
        draws.push({ stratum: j, number: i + 1, key: members[unit][0] + 1, rows: described });
      });
    }
    return draws;
  }

  const added = [".row", ".prob", ".weight", ".fpc", ".draw"];
  return { added, extensible: measures === null || design.replace, sizes, draw };
}
