// The generator, and simple samples from it. This verifier follows vignette("specification"), and
// shares no code with the package. The hash is the browser's own.
"use strict";

/** A reason why the draw cannot be verified, worded for the reader. */
class Failure extends Error {}

/**
 * @param {unknown} holds
 * @param {string} otherwise
 * @returns {asserts holds}
 */
function need(holds, otherwise) {
  if (!holds) throw new Failure(otherwise);
}

/** @param {string | Uint8Array<ArrayBuffer>} message */
async function sha256(message) {
  const bytes = typeof message === "string" ? new TextEncoder().encode(message) : message;
  return new DataView(await crypto.subtle.digest("SHA-256", bytes));
}

/** @param {string | Uint8Array<ArrayBuffer>} message */
async function sha256Hex(message) {
  const digest = await sha256(message);
  return [0, 8, 16, 24].map((at) => digest.getBigUint64(at).toString(16).padStart(16, "0")).join("");
}

/** @param {number | bigint} value */
function bitLength(value) {
  return value > 0 ? value.toString(2).length : 0;
}

/** The `sha256` generator: the hashes of "seed,0", "seed,1" and so on. */
class Stream {
  /** @param {string} seed */
  constructor(seed) {
    this.seed = seed;
    this.words = 0;
    this.block = new DataView(new ArrayBuffer(32));
  }

  /** The next four bytes, as a big-endian number. */
  async word() {
    if (this.words % 8 === 0) this.block = await sha256(`${this.seed},${this.words / 8}`);
    return BigInt(this.block.getUint32(4 * (this.words++ % 8)));
  }

  /**
   * An integer below m, by mask-and-reject.
   * @param {number} m
   */
  async below(m) {
    const bits = bitLength(m - 1);
    while (bits > 0) {
      let word = await this.word();
      if (bits > 32) word = (word << 32n) | (await this.word());
      const candidate = Number(word >> BigInt((bits > 32 ? 64 : 32) - bits));
      if (candidate < m) return candidate;
    }
    return 0;
  }
}

/**
 * A sample of k from 0, ..., n - 1.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} k
 * @param {boolean} replace
 */
async function simpleSample(stream, n, k, replace) {
  need(k === 0 || (replace ? n > 0 : k <= n), `The size ${k} is too large for ${n} units.`);
  /** @type {Map<number, number>} Place j holds j, unless it is listed here. */
  const moved = new Map();
  const sample = [];
  for (let m = n; sample.length < k; m -= replace ? 0 : 1) {
    const j = await stream.below(m);
    sample.push(moved.get(j) ?? j);
    if (!replace) moved.set(j, moved.get(m - 1) ?? m - 1);
  }
  return sample;
}
