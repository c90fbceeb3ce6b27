// The generator, and simple samples from it.
"use strict";

/** @param {number | bigint} value */
function bitLength(value) {
  if (typeof value === "number" && value < 2 ** 32) return 32 - Math.clz32(value);
  return value > 0 ? value.toString(2).length : 0;
}

/** The `sha256` generator: the hashes of "seed,0", "seed,1" and so on. */
class Stream {
  /** @param {string} seed */
  constructor(seed) {
    this.hash = hasherAfter(`${seed},`);
    this.words = 0;
    /** @type {Int32Array} */
    this.block = FIRST_STATE;
  }

  /** The next four bytes, as a big-endian number. */
  word() {
    if (this.words % 8 === 0) this.block = this.hash(String(this.words / 8));
    return this.block[this.words++ % 8] >>> 0;
  }

  /**
   * An integer below m, by mask-and-reject.
   * @param {number} m
   */
  below(m) {
    const bits = bitLength(m - 1);
    while (bits > 0) {
      const high = this.word();
      const candidate = bits <= 32 ? high >>> (32 - bits) : high * 2 ** (bits - 32) + (this.word() >>> (64 - bits));
      if (candidate < m) return candidate;
    }
    return 0;
  }
}

/**
 * The key of strata and tickets. Eight integers below 2^32 are the stream's first hash.
 * @param {string} seed
 */
function keyOf(seed) {
  return sha256Hex(`${seed},0`);
}

/**
 * A sample of k from 0, ..., n - 1.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} k
 * @param {boolean} replace
 */
function simpleSample(stream, n, k, replace) {
  /** @type {Map<number, number>} Place j holds j, unless it is listed here. */
  const moved = new Map();
  const sample = [];
  for (let m = n; sample.length < k; m -= replace ? 0 : 1) {
    const j = stream.below(m);
    sample.push(moved.get(j) ?? j);
    if (!replace) moved.set(j, moved.get(m - 1) ?? m - 1);
    progress.tick(sample.length, k);
  }
  return sample;
}
