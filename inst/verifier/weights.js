// Samples in proportion to size. All of the arithmetic is in whole numbers.
"use strict";

const DIGIT = 2 ** 20;

/** @param {bigint[]} values */
function sum(values) {
  return values.reduce((total, value) => total + value, 0n);
}

/**
 * The doubles, all multiplied by one power of two that makes them whole.
 * @param {number[]} values
 */
function wholeNumbers(values) {
  const view = new DataView(new ArrayBuffer(8));
  const parts = values.map((value) => {
    view.setFloat64(0, Math.abs(value));
    const bits = view.getBigUint64(0);
    const exponent = Number(bits >> 52n);
    const mantissa = (bits % 2n ** 52n) + (exponent > 0 ? 2n ** 52n : 0n);
    return { mantissa, exponent: Math.max(exponent, 1) };
  });
  const lowest = parts.reduce((low, x) => (x.mantissa > 0n ? Math.min(low, x.exponent) : low), 2047);
  return parts.map((x) => x.mantissa << BigInt(x.exponent - lowest));
}

/**
 * The double nearest to top / bottom.
 * @param {bigint} top
 * @param {bigint} bottom
 */
function nearest(top, bottom) {
  const shift = 64 + Math.max(0, bitLength(bottom) - bitLength(top));
  const scaled = top << BigInt(shift);
  // An odd last bit stands for a remainder, so that it cannot be mistaken for a tie.
  const quotient = (scaled / bottom) | (scaled % bottom > 0n ? 1n : 0n);
  return (Number(quotient) / 2 ** 64) * 2 ** (64 - shift);
}

/**
 * True with the chance top / bottom.
 * @param {bigint} top
 * @param {bigint} bottom
 * @param {() => number} digit
 */
function chance(top, bottom, digit) {
  while (top > 0n && top < bottom) top = top * BigInt(DIGIT) - BigInt(digit()) * bottom;
  return top > 0n;
}

/**
 * The units that are `certain`, and the others that are `open`, with their `places` and `total` size.
 * @param {bigint[]} sizes
 * @param {number} k
 */
function withoutCertain(sizes, k) {
  let open = [...sizes.keys()].filter((unit) => sizes[unit] > 0n);
  let places = BigInt(k);
  let total = sum(sizes);
  /** @type {number[]} */
  let certain = [];
  for (;;) {
    const full = open.filter((unit) => places * sizes[unit] >= total);
    if (full.length === 0) return { certain, open, places, total };
    open = open.filter((unit) => places * sizes[unit] < total);
    certain = certain.concat(full);
    places -= BigInt(full.length);
    total -= sum(full.map((unit) => sizes[unit]));
  }
}

/**
 * How many units have an inclusion probability whose nearest double is 1.
 * @param {bigint[]} sizes
 * @param {number} k
 */
function countCertain(sizes, k) {
  const { certain, open, places, total } = withoutCertain(sizes, k);
  return certain.length + open.filter((unit) => (total - places * sizes[unit]) << 54n <= total).length;
}

/**
 * The units drawn by the pivotal method, from 0, and their inclusion probabilities.
 * @param {Stream} stream
 * @param {bigint[]} sizes
 * @param {number} k
 */
function pivotal(stream, sizes, k) {
  const { certain, open, places, total } = withoutCertain(sizes, k);
  const sample = certain.sort((a, b) => a - b).map((unit) => ({ unit, prob: 1 }));
  if (places === 0n) return sample;

  const digit = () => stream.below(DIGIT);
  let holder = -1;
  let a = 0n;
  for (const [done, place] of simpleSample(stream, open.length, open.length, false).entries()) {
    progress.tick(done, open.length);
    const newcomer = open[place];
    const b = places * sizes[newcomer];
    if (a + b < total) {
      if (chance(b, a + b, digit)) holder = newcomer;
      a += b;
    } else {
      const holderWins = chance(total - b, 2n * total - a - b, digit);
      const unit = holderWins ? holder : newcomer;
      sample.push({ unit, prob: nearest(places * sizes[unit], total) });
      if (holderWins) holder = newcomer;
      a += b - total;
    }
  }
  return sample;
}

/**
 * The weights as units, rounded up, and as the fractions that were rounded.
 * @param {bigint[]} weights
 * @param {number} scale
 */
function inUnits(weights, scale) {
  const one = 1n << BigInt(Math.max(0, -scale));
  return weights.map((weight) => {
    const scaled = weight << BigInt(Math.max(0, scale));
    return { units: Number((scaled + one - 1n) / one), fraction: scaled % one, one };
  });
}

/**
 * k draws with replacement, from 0.
 * @param {Stream} stream
 * @param {bigint[]} weights
 * @param {number} k
 */
function weightedDraws(stream, weights, k) {
  if (k === 0) return [];
  const largest = weights.reduce((a, b) => (a > b ? a : b), 0n);
  const n = weights.length;
  const rough = 32 - bitLength(largest);
  const roughSum = sum(inUnits(weights, rough).map((item) => BigInt(item.units)));
  let d = -64;
  while (roughSum << BigInt(64 + d) < BigInt((n + 1) * DIGIT) << 64n) d++;
  const items = inUnits(weights, rough + d);

  // Column n is the padding. A column's own units lie below those of its donor.
  const own = items.map((item) => item.units);
  const total = totalOf(own);
  const columns = Math.max(n + 1, Math.ceil(total / DIGIT));
  own.push(columns * DIGIT - total);
  while (own.length < columns) own.push(0);
  const donor = own.map(() => -1);
  const light = [...own.keys()].filter((i) => own[i] <= DIGIT);
  const heavy = [...own.keys()].filter((i) => own[i] > DIGIT);
  while (heavy.length > 0) {
    const [taker] = light.splice(-1);
    donor[taker] = heavy[heavy.length - 1];
    own[donor[taker]] -= DIGIT - own[taker];
    if (own[donor[taker]] <= DIGIT) light.push(...heavy.splice(-1));
  }

  const digit = () => stream.below(columns * DIGIT) % DIGIT;
  const sample = [];
  while (sample.length < k) {
    const u = stream.below(columns * DIGIT);
    const [at, height] = [Math.floor(u / DIGIT), u % DIGIT];
    const item = height < own[at] ? at : donor[at];
    if (item >= n) continue;
    const { fraction, one } = items[item];
    const rounded = height === 0 && item === at && fraction > 0n;
    if (!rounded || chance(fraction, one, digit)) sample.push(item);
    progress.tick(sample.length, k);
  }
  return sample;
}
