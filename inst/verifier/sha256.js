// SHA-256, from FIPS 180-4. The browser's own takes a promise for each hash, which is too slow for a
// hash for each entrant, and is withheld from pages that are served without https.
"use strict";

const ENCODER = new TextEncoder();
const HEX_CODES = ENCODER.encode("0123456789abcdef");

/**
 * The first 32 bits of the fractional parts of the roots of the first primes.
 * @param {number} count
 * @param {bigint} degree
 */
function rootBits(count, degree) {
  /** @type {bigint[]} */
  const primes = [];
  for (let n = 2n; primes.length < count; n++) if (primes.every((prime) => n % prime > 0n)) primes.push(n);
  return Int32Array.from(primes, (prime) => {
    let root = 0n;
    for (let bit = 1n << 36n; bit > 0n; bit >>= 1n) if ((root + bit) ** degree <= prime << (32n * degree)) root += bit;
    return Number(BigInt.asIntN(32, root));
  });
}

const [FIRST_STATE, ROUND_CONSTANTS] = [rootBits(8, 2n), rootBits(64, 3n)];
const SCHEDULE = new Int32Array(64);

/**
 * Takes the 64 bytes from `at` into the state.
 * @param {Int32Array} state
 * @param {Uint8Array} bytes
 * @param {number} at
 */
function compress(state, bytes, at) {
  const w = SCHEDULE;
  for (let i = 0; i < 16; i++, at += 4) {
    w[i] = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  }
  for (let i = 16; i < 64; i++) {
    const x = w[i - 15], y = w[i - 2];
    const s0 = ((x >>> 7) | (x << 25)) ^ ((x >>> 18) | (x << 14)) ^ (x >>> 3);
    const s1 = ((y >>> 17) | (y << 15)) ^ ((y >>> 19) | (y << 13)) ^ (y >>> 10);
    w[i] = (w[i - 16] + s0 + w[i - 7] + s1) | 0;
  }
  let a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
  for (let i = 0; i < 64; i++) {
    const s0 = ((a >>> 2) | (a << 30)) ^ ((a >>> 13) | (a << 19)) ^ ((a >>> 22) | (a << 10));
    const s1 = ((e >>> 6) | (e << 26)) ^ ((e >>> 11) | (e << 21)) ^ ((e >>> 25) | (e << 7));
    const t = (h + s1 + ((e & f) ^ (~e & g)) + ROUND_CONSTANTS[i] + w[i]) | 0;
    const next = (t + s0 + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    h = g; g = f; f = e; e = (d + t) | 0;
    d = c; c = b; b = a; a = next;
  }
  state[0] += a; state[1] += b; state[2] += c; state[3] += d;
  state[4] += e; state[5] += f; state[6] += g; state[7] += h;
}

class Sha256 {
  state = FIRST_STATE.slice();
  block = new Uint8Array(64);
  length = 0;

  /** @param {number} byte */
  addByte(byte) {
    const at = this.length++ & 63;
    this.block[at] = byte;
    if (at === 63) compress(this.state, this.block, 0);
  }

  /** @param {string | Uint8Array} message */
  add(message) {
    let at = 0;
    if (typeof message === "string") {
      const ascii = message.length < 256 ? message.length : 0;
      while (at < ascii && message.charCodeAt(at) < 128) this.addByte(message.charCodeAt(at++));
      if (at < message.length) this.add(ENCODER.encode(message.slice(at)));
      return this;
    }
    while (at < message.length && this.length % 64 > 0) this.addByte(message[at++]);
    for (; at + 64 <= message.length; at += 64, this.length += 64) compress(this.state, message, at);
    while (at < message.length) this.addByte(message[at++]);
    return this;
  }

  /**
   * Starts again from all that another has taken in.
   * @param {Sha256} other
   */
  resume(other) {
    this.state.set(other.state);
    this.block.set(other.block);
    this.length = other.length;
    return this;
  }

  /** The hash, as eight words that hold until resume(). */
  finish() {
    const bits = 8 * this.length;
    this.addByte(128);
    while ((this.length & 63) !== 56) this.addByte(0);
    for (let shift = 24; shift >= 0; shift -= 8) this.addByte((bits / 2 ** 32) >>> shift);
    for (let shift = 24; shift >= 0; shift -= 8) this.addByte(bits >>> shift);
    return this.state;
  }
}

const HEX_DIGITS = new Array(64).fill(0);

/** @param {Int32Array} words */
function hexOf(words) {
  for (let i = 0; i < 64; i++) HEX_DIGITS[i] = HEX_CODES[(words[i >> 3] >>> (28 - 4 * (i & 7))) & 15];
  return String.fromCharCode.apply(null, HEX_DIGITS);
}

/** @param {string} hex */
function bytesOfHex(hex) {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/**
 * A function that hashes this start followed by its argument. Each result holds until the next.
 * @param {string} start
 * @returns {(rest: string | Uint8Array) => Int32Array}
 */
function hasherAfter(start) {
  const [begun, work] = [new Sha256().add(start), new Sha256()];
  return (rest) => work.resume(begun).add(rest).finish();
}

const hashWords = hasherAfter("");

/** @param {string | Uint8Array} message */
function sha256Hex(message) {
  return hexOf(hashWords(message));
}
