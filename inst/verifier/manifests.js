// The methods of sample_manifest().
"use strict";

/**
 * @typedef {object} ManifestDesign
 * @property {number} size
 * @property {boolean} replace
 * @property {string} count
 * @property {string} method
 * @property {string[]} id
 */

/** @typedef {{item: number, ticket: string}} Ticket */

/**
 * Items from 1, as Rivest's sampler draws them.
 * @param {string} seed
 * @param {number} n
 * @param {number} k
 * @param {boolean} replace
 */
function rivest(seed, n, k, replace) {
  const sample = [];
  const seen = new Set();
  const hash = hasherAfter(`${seed},`);
  for (let i = 1; sample.length < k; i++) {
    const item = 1 + Number(BigInt(`0x${hexOf(hash(String(i)))}`) % BigInt(n));
    if (replace || !seen.has(item)) sample.push(item);
    seen.add(item);
    progress.tick(sample.length, k);
  }
  return sample;
}

/**
 * The hash in decimal, backwards.
 * @param {string} text
 */
function hashDigits(text) {
  const decimal = BigInt(`0x${sha256Hex(text)}`)
    .toString()
    .padStart(64, "0");
  return [...decimal].reverse().join("");
}

/**
 * The "0." and the nines that start a ticket.
 * @param {string} ticket
 */
function leadingNines(ticket) {
  return ticket.replace(/^(0\.9*).*/, "$1");
}

/** @param {string} ticket */
function nextTicket(ticket) {
  for (let i = 1; ; i++) {
    const candidate = leadingNines(ticket) + hashDigits(`${ticket}:${i}`);
    if (candidate > `${ticket}0`) return candidate;
  }
}

/**
 * The k smallest tickets, the largest first.
 * @param {Ticket[]} tickets
 * @param {number} k
 */
function smallest(tickets, k) {
  return tickets
    .sort((a, b) => byText(a.ticket, b.ticket))
    .slice(0, k)
    .reverse();
}

/**
 * Consistent sampling of every item, as Arlo does it.
 * @param {string} seed
 * @param {string[]} batches Python's text of each batch's tuple.
 * @param {number[]} counts
 * @param {number} k
 * @param {boolean} replace
 */
function arlo(seed, batches, counts, k, replace) {
  const hashedSeed = sha256Hex(seed);
  const total = totalOf(counts);
  /** @type {Ticket[]} */
  let waiting = [];
  let item = 0;
  for (const [row, batch] of batches.entries()) {
    for (let position = 1; position <= counts[row]; position++) {
      waiting.push({ item: ++item, ticket: `0.${hashDigits(`${hashedSeed}(${batch}, ${position})`)}` });
      if (waiting.length > 2 * k + 1000) waiting = smallest(waiting, k);
      progress.tick(item, total);
    }
  }
  waiting = smallest(waiting, k);
  const sample = [];
  while (sample.length < k) {
    const [drawn] = waiting.splice(-1);
    sample.push({ item: drawn.item, ticket: drawn.ticket.slice(0, leadingNines(drawn.ticket).length + 18) });
    if (replace) {
      const ticket = nextTicket(drawn.ticket);
      waiting.splice(
        countWhile(waiting, (other) => other.ticket > ticket),
        0,
        { item: drawn.item, ticket },
      );
    }
  }
  return sample;
}

/**
 * How many of the first items pass a test that no later one passes, by bisection.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} passes
 */
function countWhile(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Table} table
 * @param {ManifestDesign} design
 * @param {number} version
 * @returns {Urn}
 */
function manifestUrn(table, design, version) {
  const { method, replace } = design;
  const byTicket = method === "arlo";
  const added = [".row", ".position", ".item", ".ticket"];
  needUnused(table, added);
  need(byTicket === design.id.length > 0, "plan.json must name ids for Arlo's method, and for no other.");
  const counts = numbers(
    table,
    design.count,
    "a whole number, at least 0",
    (value) => Number.isInteger(value) && value >= 0,
  );
  let total = 0;
  const ends = counts.map((count) => (total += count));
  need(total <= (byTicket ? 1e10 : Number.MAX_SAFE_INTEGER), "The counts in frame.csv come to more than the limit.");
  const batches = byTicket ? batchTuples(table, design.id, version) : [];
  need(new Set(batches).size === batches.length, "Two batches in frame.csv have the same id.");

  /** @param {Size} size */
  function sizes(size) {
    const reach = !replace ? total : total * (byTicket ? 1e4 : MAX_DRAWS);
    need(typeof size === "number" && size <= reach, `A size is too large for ${counted(total, "item")}.`);
    return [size];
  }

  /** @type {(k: number, seed: string) => {item: number, ticket?: string}[]} */
  function drawItems(k, seed) {
    if (byTicket) return arlo(seed, batches, counts, k, replace);
    if (method === "rivest") return rivest(seed, total, k, replace).map((item) => ({ item }));
    return simpleSample(new Stream(seed), total, k, replace).map((i) => ({ item: i + 1 }));
  }

  /** @type {Urn["draw"]} */
  function draw([k], seed) {
    return drawItems(k, seed).map(({ item, ticket }, i) => {
      const row = countWhile(ends, (end) => end < item);
      return { stratum: 0, number: i + 1, key: item, rows: [row], ticket, position: item - (ends[row] - counts[row]) };
    });
  }

  return {
    added: added.slice(0, byTicket ? 4 : 3),
    units: [total],
    extensible: true,
    sizes,
    draw,
    addedCells: (drawn, row) => [row + 1, drawn.position ?? 0, drawn.key, drawn.ticket ?? ""],
    barred: (row, [k]) => (k === 0 ? "the size is 0" : counts[row] === 0 ? "its count is 0" : null),
    words: manifestWords(table, design, version, total),
  };
}

/**
 * @param {Table} table
 * @param {ManifestDesign} design
 * @param {number} version
 * @param {number} total The number of items.
 * @returns {Words}
 */
function manifestWords(table, { count, method, replace, id }, version, total) {
  const named =
    method === "arlo"
      ? `Arlo's, with batches named by ${listedTheirs(id)}`
      : method === "rivest"
        ? "Rivest's"
        : "fairdraw's own";
  /** @type {GridColumn} */
  const position = ["Item in batch", (draw) => commas(draw.position ?? 0)];
  const isPadded = (/** @type {string} */ name) =>
    batchIds(table, name, version).some((text) => text !== null && text !== pythonStripped(text));
  const padded =
    "Some batches' ids have space around them or a CR in them. " +
    "This format hashes them as they stand, so Arlo itself would draw other items.";
  return {
    unit: "item",
    id: null,
    columns: [...id, count],
    method: [
      `Each row is a batch, with as many items as ${theirs(count)} says. Every item has the same chance.`,
      replace ? "An item can be drawn more than once." : "No item can be drawn twice.",
      `The method is ${named}.`,
    ],
    facts: ([k]) => certainFact((replace ? total === 1 && k > 0 : k === total) ? total : 0, "item"),
    summary: (verified) => sampleSummary(verified, replace),
    sized: true,
    outcome(own, round) {
      const items = own.slice(0, MOST_LISTED).map((draw) => String(draw.position));
      if (own.length > items.length) items.push("more");
      return `Drawn from this batch${round}: ${own.length > 1 ? "items" : "item"} ${listed(items)}`;
    },
    grid: (draws, cells) => ({ caption: "The rows drawn", draws, columns: [ROW_COLUMN, position, ...cells] }),
    cautions: [["padded_ids", [version === 1 && id.some(isPadded) && padded]]],
  };
}

/** @type {Kind} */
const MANIFEST = {
  urn: manifestUrn,
  form: () => ({
    size: isDrawCount,
    replace: isFlag,
    count: isText,
    method: oneOf("indices", "rivest", "arlo"),
    id: listOf(isText),
  }),
};
