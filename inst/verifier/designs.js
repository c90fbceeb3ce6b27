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
 * @property {string | null} [id]
 */

/**
 * One draw of a unit.
 * @typedef {object} Draw
 * @property {number} stratum From 0.
 * @property {number} number Within the stratum, from 1.
 * @property {number} key What the record lists.
 * @property {number[]} rows From 0.
 * @property {string} [ticket]
 * @property {(k: number) => number} [prob] In a frame, when the stratum's size is k.
 * @property {number} [position] In a manifest's batch.
 * @property {string} [place] The kind won in a lottery.
 * @property {number} [waiting] The position on a lottery's waiting list.
 */

/**
 * What the checks and the reader need of any design.
 * @typedef {object} Urn
 * @property {string[]} added The names of the added columns.
 * @property {number[]} units How many each stratum has.
 * @property {boolean} extensible
 * @property {(size: Size) => number[]} sizes A size for each stratum, which it can give.
 * @property {(sizes: number[], seed: string) => Draw[]} draw
 * @property {(draw: Draw, row: number, sizes: number[]) => (number | string)[]} addedCells
 * @property {(row: number, sizes: number[]) => string | null} barred Why a row cannot be drawn.
 * @property {(stratum: number) => string[]} [stratumCells]
 * @property {number[] | null} [entries]
 * @property {{kind: string, count: number, eligible: boolean[] | null}[]} [kinds]
 */

/**
 * Each unit's rows.
 * @param {Table} table
 * @param {FrameDesign} design
 * @param {number[]} stratumOf
 */
function readUnits(table, design, stratumOf) {
  if (design.cluster.length === 0) return table.records.map((_, row) => [row]);
  for (const name of design.cluster.filter((own) => !design.strata.includes(own))) {
    readColumn(
      table,
      name,
      "the name of a cluster",
      (cell) => (table.types === null ? cell : cellValue(table, cell)) || undefined,
    );
  }
  const { number, first } = numberGroups(table, design.cluster);
  const stray = number.findIndex((cluster, row) => stratumOf[row] !== stratumOf[first[cluster]]);
  need(stray < 0, `The cluster of row ${commas(stray + 1)} of the list spans strata.`);
  return membersOf(number, first.length);
}

/**
 * Each row's probability in the stages before this one, if there were any.
 * @param {Table} table
 */
function readEarlier(table) {
  if (!table.columns.includes(".prob")) return null;
  const probs = numbers(table, ".prob", "a positive number", (value) => value > 0);
  const weights = table.columns.includes(".weight") ? numbers(table, ".weight", "a number", () => true) : [];
  const wrong = weights.findIndex((weight, row) => Math.abs(weight * probs[row] - 1) > 1e-6);
  need(wrong < 0, `In row ${commas(wrong + 1)} of the list, .weight is not the inverse of .prob.`);
  return probs;
}

/**
 * The units drawn from one stratum, from 0.
 * @param {Stream} stream
 * @param {number[][]} units Each unit's rows.
 * @param {number} k
 * @param {boolean} replace
 * @param {bigint[] | null} measures For every row of the frame.
 * @returns {{unit: number, prob?: Draw["prob"]}[]}
 */
function drawStratum(stream, units, k, replace, measures) {
  if (measures === null) return simpleSample(stream, units.length, k, replace).map((unit) => ({ unit }));
  const sizes = units.map((rows) => sum(rows.map((row) => measures[row])));
  if (!replace) return pivotal(stream, sizes, k).map(({ unit, prob }) => ({ unit, prob: () => prob }));
  const owners = units.flatMap((rows, unit) => rows.map(() => unit));
  const total = sum(sizes);
  const drawn = weightedDraws(
    stream,
    units.flat().map((row) => measures[row]),
    k,
  );
  return drawn.map((i) => ({ unit: owners[i], prob: (size) => nearest(BigInt(size) * sizes[owners[i]], total) }));
}

/**
 * @param {Table} table
 * @param {FrameDesign} design
 * @returns {Urn}
 */
function frameUrn(table, design) {
  const { replace, proportional_to: measured, id = null } = design;
  const added = [".row", ".prob", ".weight", ".fpc", ".draw", ...(id === null ? [] : [".ticket"])];
  const earlier = readEarlier(table);
  if (earlier === null) needUnused(table, added);
  const distinct = [design.strata, design.cluster].every((names) => new Set(names).size === names.length);
  need(distinct, "plan.json names a column twice for its strata or clusters.");
  const stratified = design.strata.length > 0;
  const strata = numberGroups(table, design.strata);
  const units = readUnits(table, design, strata.number);
  const members = membersOf(
    units.map((rows) => strata.number[rows[0]]),
    stratified ? strata.first.length : 1,
  );
  const counts = members.map((own) => own.length);
  const measures = measured === null ? null : numbers(table, measured, "a number, at least 0", (value) => value >= 0);
  const weightless = new Set(
    measures === null ? [] : units.filter((rows) => rows.every((row) => measures[row] === 0)).flat(),
  );
  const drawable = members.map((own) => own.filter((unit) => !weightless.has(units[unit][0])).length);
  const largest = units.reduce((most, rows) => Math.max(most, rows.length), 0);
  const byId = !replace && measured === null && design.cluster.every((name) => name === id);
  need(id === null || byId, "plan.json has a design that cannot be drawn by id.");
  const ids =
    id === null
      ? null
      : readIds(
          table,
          id,
          units.map((rows) => rows[0]),
        );

  /** @param {number} stratum */
  const textsOf = (stratum) => strata.cells(stratum).map((cell) => tieText(table, cell));

  /** @param {Size} size */
  function shareOut(size) {
    if (size === null) return counts;
    if (typeof size === "number") {
      need(size === 0 || units.length > 0, "Nothing can be drawn from an empty list.");
      if (design.allocation === "each") return counts.map(() => size);
      return largestRemainders(size, counts, (i, j) => (ids ? byCodePoints(textsOf(i), textsOf(j)) : 0) || i - j);
    }
    const named = JSON.stringify(size.map((entry) => entry.stratum));
    const found = stratified && JSON.stringify(counts.map((_, j) => strata.cells(j)));
    need(named === found, "The sizes are not for the strata of frame.csv.");
    return size.map((entry) => entry.size);
  }

  /** @param {Size} size */
  function sizes(size) {
    const wanted = shareOut(size);
    const short = wanted.findIndex((k, j) => (replace ? Math.min(k, 1) : k) > drawable[j]);
    need(short < 0, () => `A size of ${commas(wanted[short])} is too large for ${counted(drawable[short], "unit")}.`);
    const total = totalOf(wanted);
    need(total <= MAX_DRAWS && (!replace || total * largest <= 1e7), "The size is above the limit for a public draw.");
    return wanted;
  }

  /** @type {(stratum: number, i: number, unit: number) => Draw} */
  const drawOf = (stratum, i, unit) => ({ stratum, number: i + 1, key: units[unit][0] + 1, rows: units[unit] });

  /** @type {Urn["draw"]} */
  function drawByStream(wanted, seed) {
    const [key, weights] = [keyOf(seed), measures && wholeNumbers(measures)];
    return members.flatMap((own, j) => {
      const stream = new Stream(stratified ? `${key}/${j + 1}` : seed);
      const sample = drawStratum(
        stream,
        own.map((unit) => units[unit]),
        wanted[j],
        replace,
        weights,
      );
      return sample.map(({ unit, prob }, i) => Object.assign(drawOf(j, i, own[unit]), { prob }));
    });
  }

  /** @type {Urn["draw"]} */
  function drawByTicket(wanted, seed) {
    const tickets = lowestTickets(seed, ids ?? [], null);
    const draws = members.flatMap((own, j) => {
      const lowest = [...own].sort((a, b) => byText(tickets[a], tickets[b])).slice(0, wanted[j]);
      return lowest.map((unit, i) => Object.assign(drawOf(j, i, unit), { ticket: tickets[unit] }));
    });
    return draws.sort((a, b) => byText(a.ticket, b.ticket));
  }

  /** @type {Urn["addedCells"]} */
  function addedCells(draw, row, wanted) {
    const [k, n] = [wanted[draw.stratum], counts[draw.stratum]];
    const prob = (draw.prob?.(k) ?? k / n) * (earlier?.[row] ?? 1);
    return [row + 1, prob, 1 / prob, n, draw.number, draw.ticket ?? ""];
  }

  /** @type {Urn["barred"]} */
  function barred(row, wanted) {
    if (wanted[strata.number[row]] === 0) return stratified ? "nothing is drawn from its group" : "the size is 0";
    return weightless.has(row) ? "its measure is 0" : null;
  }

  return {
    added,
    units: counts,
    extensible: measures === null || replace,
    sizes,
    draw: ids === null ? drawByStream : drawByTicket,
    addedCells,
    barred,
    stratumCells: stratified ? strata.cells : undefined,
  };
}
