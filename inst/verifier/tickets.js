// Tickets, by which lotteries and samples by id are drawn.
"use strict";

/**
 * Compares texts by their UTF-16 units, which is right for tickets.
 * @param {string} a
 * @param {string} b
 */
function byText(a, b) {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * The id in each of these rows.
 * @param {Table} table
 * @param {string} name
 * @param {number[]} rows
 */
function readIds(table, name, rows) {
  const all = readColumn(table, name, "an id", (cell) => {
    const id = cellValue(table, cell);
    return id === null || isBlank(id) ? undefined : id;
  });
  /** @type {Map<string, number>} */
  const seen = new Map();
  return rows.map((row) => {
    const earlier = seen.get(all[row]);
    if (earlier !== undefined) {
      throw new Failure(
        `Rows ${commas(earlier + 1)} and ${commas(row + 1)} of the list have the same id, ${theirs(all[row])}.`,
      );
    }
    seen.set(all[row], row);
    return all[row];
  });
}

/**
 * Each id's lowest ticket.
 * @param {string} seed
 * @param {string[]} ids
 * @param {number[] | null} entries
 */
function lowestTickets(seed, ids, entries) {
  const hash = hasherAfter(keyOf(seed));
  const total = entries === null ? ids.length : totalOf(entries);
  let done = 0;
  return ids.map((id, i) => {
    let [lowest, start] = ["g", Infinity];
    for (let entry = 1; entry <= (entries?.[i] ?? 1); entry++) {
      const words = hash(entry === 1 ? `,${id}` : `/${entry},${id}`);
      progress.tick(done++, total);
      if (words[0] >>> 0 > start) continue;
      const ticket = hexOf(words);
      if (ticket < lowest) [lowest, start] = [ticket, words[0] >>> 0];
    }
    return lowest;
  });
}

/**
 * A shell command that prints `start` and then exactly this text. Only harmless characters are
 * written as they stand, so the text can neither run nor change in being copied.
 * @param {string} start
 * @param {string} text
 */
function printCommand(start, text) {
  const written = Array.from(ENCODER.encode(text), (byte, i) => {
    const character = String.fromCharCode(byte);
    const harmless = /[\w.,:@/+#= -]/.test(character) && (start !== "" || i > 0 || character !== "-");
    return harmless ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `printf '${start}${written.join("")}'`;
}

/**
 * The commands that give the key from the seed, and an id's lowest ticket from the key.
 * @param {string} seed
 * @param {string} id
 * @param {number} entries
 */
function ticketCommands(seed, id, entries) {
  const key = keyOf(seed);
  const first = `${printCommand(`${key},`, id)} | sha256sum`;
  const others = `for i in $(seq 2 ${entries}); do ${printCommand(`${key}/%s,`, id)} "$i" | sha256sum; done`;
  return {
    key: `${printCommand("", `${seed},0`)} | sha256sum`,
    ticket: entries === 1 ? first : `(${first}; ${others}) | LC_ALL=C sort | head -n 1`,
  };
}
