// Who wins or loses a lottery whatever the seed.
"use strict";

const [SURE, HOPELESS, MOST_KINDS] = [1, -1, 16];

/** @typedef {[least: number, most: number]} Bounds */

/** Some entrants, as how many of them may have both of each two kinds of place. */
class Crowd {
  /** @param {number} kinds */
  constructor(kinds) {
    this.size = 0;
    this.both = Array.from({ length: kinds }, () => new Array(kinds).fill(0));
  }

  /**
   * @param {number[]} own The kinds that these entrants may have.
   * @param {number} count
   */
  add(own, count) {
    this.size += count;
    for (const i of own) for (const j of own) this.both[i][j] += count;
  }

  /**
   * How many places of each kind they take, in any order, and how many then remain.
   * @param {Bounds[]} left
   */
  take(left) {
    /** @type {[Bounds[], Bounds[]]} */
    const [taken, remain] = [[], []];
    left.forEach(([least, most], j) => {
      const shared = this.both[j];
      const gone = totalOf(taken.map((earlier, i) => Math.min(earlier[1], shared[i])));
      const surelyGone = totalOf(taken.map((earlier, i) => Math.max(0, earlier[0] - this.both[i][i] + shared[i])));
      const [few, many] = [Math.max(0, shared[j] - gone), Math.max(0, shared[j] - surelyGone)];
      taken.push([Math.min(least, few), Math.min(most, many)]);
      remain.push([Math.max(0, least - many), Math.max(0, most - few)]);
    });
    return { least: totalOf(taken.map((it) => it[0])), most: totalOf(taken.map((it) => it[1])), remain };
  }
}

/**
 * SURE, HOPELESS or 0 for each entrant.
 * @param {number[][]} tiers The rows of each priority, the best first.
 * @param {Places[]} kinds
 */
function prospectsOf(tiers, kinds) {
  const found = new Int8Array(totalOf(tiers.map((rows) => rows.length)));
  if (kinds.length > MOST_KINDS) return found;
  const all = [...kinds.keys()];
  const kindsOf = (/** @type {number} */ row) => all.filter((j) => kinds[j].eligible?.[row] ?? true);
  const [equals, behind] = [new Crowd(kinds.length), new Crowd(kinds.length)];
  for (const row of found.keys()) behind.add(kindsOf(row), 1);
  /** @type {Bounds[]} */
  let left = kinds.map(({ count }) => [count, count]);
  let spare = totalOf(kinds.map(({ count }) => count));

  /** @param {number[]} own */
  function winsLast(own) {
    equals.add(own, -1);
    const { remain } = equals.take(left);
    equals.add(own, 1);
    if (own.some((j) => remain[j][0] > 0)) return true;
    for (const j of own) remain[j] = [0, 0];
    return Math.min(behind.take(remain).most, behind.size) < spare - (equals.size - 1);
  }

  tiers.forEach((rows, done) => {
    progress.tick(done, tiers.length);
    const noneOver = behind.take(left).least >= spare;
    const owns = rows.map(kindsOf);
    for (const own of owns) {
      equals.add(own, 1);
      behind.add(own, -1);
    }
    /** @type {Map<string, number>} */
    const known = new Map();
    owns.forEach((own, i) => {
      const hopeless = noneOver && own.every((j) => left[j][1] === 0);
      found[rows[i]] = hopeless ? HOPELESS : (known.get(String(own)) ?? (winsLast(own) ? SURE : 0));
      known.set(String(own), found[rows[i]]);
    });
    [left, spare] = [equals.take(left).remain, spare - rows.length];
    for (const own of owns) equals.add(own, -1);
  });
  return found;
}
