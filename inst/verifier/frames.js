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

  /** @param {number[]} wanted */
  function countSure(wanted) {
    const weights = replace ? null : measures && wholeNumbers(measures);
    const each = members.map((own, j) => {
      if (replace) return Number(drawable[j] === 1 && wanted[j] > 0);
      if (wanted[j] === drawable[j]) return drawable[j];
      const sizes = weights && own.map((unit) => sum(units[unit].map((row) => weights[row])));
      return sizes ? countCertain(sizes, wanted[j]) : 0;
    });
    return totalOf(each);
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
    ids: id === null ? null : column(table, id).map((cell) => cellValue(table, cell) ?? ""),
    words: frameWords(design, countSure),
  };
}

/**
 * @param {FrameDesign} design
 * @param {(sizes: number[]) => number} countSure
 * @returns {Words}
 */
function frameWords({ strata, cluster, proportional_to: measure, replace, allocation, size, id = null }, countSure) {
  const unit = cluster.length > 0 ? "cluster" : "row";
  const shared =
    allocation === "proportional" && typeof size === "number" ? ", with shares in proportion to their sizes" : "";
  const method = [
    cluster.length > 0 && `Rows with the same ${listedTheirs(cluster)} make a cluster, and are drawn together.`,
    strata.length > 0 &&
      `The list is split into groups (strata) by ${listedTheirs(strata)}, and each is drawn from separately${shared}.`,
    measure === null
      ? `Every ${unit}${strata.length > 0 ? " in a group" : ""} has the same chance.`
      : `Chances are not equal: they are in proportion to ${theirs(measure)}.`,
    id !== null && `The seed and each ${unit}'s ${theirs(id)} give it a ticket, and the lowest tickets are drawn.`,
    replace ? `A ${unit} can be drawn more than once.` : `No ${unit} can be drawn twice.`,
    measure !== null &&
      !replace &&
      `A large enough ${unit} is certain to be drawn. The order of the result is not a ranking.`,
  ];
  return {
    unit,
    id,
    columns: [...strata, ...cluster, ...(measure === null ? [] : [measure])],
    method,
    facts: (sizes) => certainFact(countSure(sizes), unit),
    summary: (verified) => sampleSummary(verified, replace),
    sized: true,
    outcome: (own, round) => `Drawn${own.length > 1 ? ` ${counted(own.length, "time")}` : ""}${round}`,
    grid: (draws, cells) => ({ caption: "The rows drawn", draws, columns: [ROW_COLUMN, ...cells] }),
  };
}

/** @type {Kind} */
const FRAME = {
  urn: frameUrn,
  form: (newer) => ({
    size: isSize,
    replace: isFlag,
    strata: listOf(isText),
    cluster: listOf(isText),
    proportional_to: orNull(isText),
    allocation: oneOf("each", "proportional"),
    ...(newer && { id: orNull(isText) }),
  }),
};
