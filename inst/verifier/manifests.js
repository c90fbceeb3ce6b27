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
async function rivest(seed, n, k, replace) {
  const sample = [];
  const seen = new Set();
  for (let i = 1; sample.length < k; i++) {
    const item = 1 + Number(BigInt(`0x${await sha256Hex(`${seed},${i}`)}`) % BigInt(n));
    if (replace || !seen.has(item)) sample.push(item);
    seen.add(item);
  }
  return sample;
}

/**
 * Python's text of a string or of None.
 * @param {string | null} text
 */
function pythonText(text) {
  if (text === null) return "None";
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  /** @type {Record<string, string>} */
  const short = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", [quote]: `\\${quote}` };
  const written = [...text].map((character) => {
    if (character in short) return short[character];
    if (character === " " || !/[\p{C}\p{Z}]/u.test(character)) return character;
    const hex = (character.codePointAt(0) ?? 0).toString(16);
    if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
    return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
  });
  return quote + written.join("") + quote;
}

/**
 * The hash in decimal, backwards.
 * @param {string} text
 */
async function hashDigits(text) {
  const decimal = BigInt(`0x${await sha256Hex(text)}`).toString().padStart(64, "0");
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
async function nextTicket(ticket) {
  for (let i = 1; ; i++) {
    const candidate = leadingNines(ticket) + (await hashDigits(`${ticket}:${i}`));
    if (candidate > `${ticket}0`) return candidate;
  }
}

/**
 * The k smallest tickets, the largest first.
 * @param {Ticket[]} tickets
 * @param {number} k
 */
function smallest(tickets, k) {
  return tickets.sort((a, b) => (a.ticket < b.ticket ? -1 : 1)).slice(0, k).reverse();
}

/**
 * Consistent sampling of every item, as Arlo does it.
 * @param {string} seed
 * @param {string[]} batches Python's text of each batch's tuple.
 * @param {number[]} counts
 * @param {number} k
 * @param {boolean} replace
 * @param {(text: string) => void} show
 */
async function arlo(seed, batches, counts, k, replace, show) {
  const hashedSeed = await sha256Hex(seed);
  /** @type {Ticket[]} */
  let waiting = [];
  let item = 0;
  for (const [row, batch] of batches.entries()) {
    for (let position = 1; position <= counts[row]; position++) {
      waiting.push({ item: ++item, ticket: `0.${await hashDigits(`${hashedSeed}(${batch}, ${position})`)}` });
      if (waiting.length > 2 * k + 1000) waiting = smallest(waiting, k);
      if (item % 20000 === 0) show(`Checking: ${item.toLocaleString("en")} items hashed.`);
    }
  }
  waiting = smallest(waiting, k);
  const sample = [];
  while (sample.length < k) {
    const [drawn] = waiting.splice(-1);
    sample.push({ item: drawn.item, ticket: drawn.ticket.slice(0, leadingNines(drawn.ticket).length + 18) });
    if (replace) {
      const ticket = await nextTicket(drawn.ticket);
      waiting.splice(countWhile(waiting, (other) => other.ticket > ticket), 0, { item: drawn.item, ticket });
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
 * @param {(text: string) => void} show
 * @returns {Urn}
 */
function manifestUrn(table, design, show) {
  const { method, replace } = design;
  const counts = numbers(table, design.count);
  let total = 0;
  const ends = counts.map((count) => (total += count));
  const most = method === "arlo" ? 1e10 : Number.MAX_SAFE_INTEGER;
  need(counts.every(Number.isInteger) && total <= most, "The counts in frame.csv are not valid.");

  /** @param {Size} size */
  function sizes(size) {
    const reach = !replace ? total : total * (method === "arlo" ? 1e4 : 1e6);
    need(typeof size === "number" && size <= reach, `A size is too large for ${total} items.`);
    return [size];
  }

  /**
   * @param {number} k
   * @param {string} seed
   * @returns {Promise<{item: number, ticket?: string}[]>}
   */
  async function drawItems(k, seed) {
    if (method === "rivest") return (await rivest(seed, total, k, replace)).map((item) => ({ item }));
    if (method === "indices") {
      return (await simpleSample(new Stream(seed), total, k, replace)).map((i) => ({ item: i + 1 }));
    }
    const batches = cellsOf(table, design.id).map((cells) => {
      const texts = cells.map((cell) => pythonText(cellValue(table, cell)));
      return `(${texts.join(", ")}${texts.length === 1 ? "," : ""})`;
    });
    need(new Set(batches).size === batches.length, "Two batches in frame.csv have the same id.");
    return arlo(seed, batches, counts, k, replace, show);
  }

  /** @type {Urn["draw"]} */
  async function draw([k], seed) {
    return (await drawItems(k, seed)).map(({ item, ticket }, i) => {
      const row = countWhile(ends, (end) => end < item);
      const added = [row + 1, item - (ends[row] - counts[row]), item, ...(ticket ? [ticket] : [])];
      return { stratum: 0, number: i + 1, key: item, rows: [{ row, added }] };
    });
  }

  const added = [".row", ".position", ".item", ...(method === "arlo" ? [".ticket"] : [])];
  return { added, extensible: true, sizes, draw };
}
