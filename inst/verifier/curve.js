// Just enough of the curve BLS12-381 to check a signature. Nothing here is secret, so it is written
// to be read, and not for speed.
"use strict";

/** @typedef {{x: bigint, y: bigint} | null} Point On y^2 = x^3 + 4, where null is zero. */
/** @typedef {[bigint, bigint]} Complex A real part and a multiple of i, the root of -1. */
/** @typedef {{x: Complex, y: Complex}} TwistPoint On y^2 = x^3 + 4(1 + i). */
/** @typedef {bigint[]} Polynomial Twelve coefficients of w, the lowest first, where w^6 = 1 + i. */

const PRIME = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const ORDER = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

/** @param {bigint} value */
function mod(value) {
  const rest = value % PRIME;
  return rest < 0n ? rest + PRIME : rest;
}

/**
 * @template T
 * @param {T} base
 * @param {bigint} exponent At least 1.
 * @param {(a: T, b: T) => T} times
 */
function repeated(base, exponent, times) {
  let result = base;
  for (const bit of exponent.toString(2).slice(1)) {
    result = times(result, result);
    if (bit === "1") result = times(result, base);
  }
  return result;
}

/**
 * By Euclid's algorithm.
 * @param {bigint} top
 * @param {bigint} bottom
 */
function over(top, bottom) {
  let [a, b, s, t] = [PRIME, mod(bottom), 0n, 1n];
  while (b > 0n) [a, b, s, t] = [b, a % b, t, s - (a / b) * t];
  return mod(top * s);
}

/** @param {bigint} value */
function squareRoot(value) {
  const root = repeated(mod(value), (PRIME + 1n) / 4n, (a, b) => mod(a * b));
  return mod(root * root - value) === 0n ? root : null;
}

/**
 * The slope of the line through two points, or null if it is vertical.
 * @param {NonNullable<Point>} p
 * @param {NonNullable<Point>} q
 */
function slopeOf(p, q) {
  if (p.x !== q.x) return over(q.y - p.y, q.x - p.x);
  return mod(p.y + q.y) === 0n ? null : over(3n * p.x * p.x, 2n * p.y);
}

/** @type {(p: Point, q: Point) => Point} */
function plus(p, q) {
  if (p === null || q === null) return p ?? q;
  const slope = slopeOf(p, q);
  if (slope === null) return null;
  const x = mod(slope * slope - p.x - q.x);
  return { x, y: mod(slope * (p.x - x) - p.y) };
}

/**
 * The three flags and the number in 48 bytes of a compressed point.
 * @param {string} hex
 */
function unpacked(hex) {
  const all = BigInt(`0x${hex}`);
  return { flags: all >> 381n, x: BigInt.asUintN(381, all) };
}

/**
 * The point of G1 that these 96 digits stand for, or null if it is zero or there is none.
 * @param {string} hex
 * @returns {Point}
 */
function pointOfG1(hex) {
  const { flags, x } = unpacked(hex);
  const root = squareRoot(x ** 3n + 4n);
  if (flags >> 1n !== 2n || x >= PRIME || root === null) return null;
  const point = { x, y: 2n * root > PRIME === (flags === 5n) ? root : mod(-root) };
  // Outside the subgroup there are other points that pass the pairing, and each would be another seed.
  return repeated(/** @type {Point} */ (point), ORDER, plus) === null ? point : null;
}

/**
 * A compressed point of G2 that is known to be sound.
 * @param {string} hex
 * @returns {TwistPoint}
 */
function pointOfG2(hex) {
  const { flags, x: b } = unpacked(hex.slice(0, 96));
  const a = BigInt(`0x${hex.slice(96)}`);
  const [real, imaginary] = [a ** 3n - 3n * a * b * b + 4n, 3n * a * a * b - b ** 3n + 4n];
  const norm = squareRoot(real * real + imaginary * imaginary) ?? 0n;
  const c = squareRoot(over(real + norm, 2n)) ?? squareRoot(over(real - norm, 2n)) ?? 0n;
  const d = over(imaginary, 2n * c);
  return { x: [a, b], y: 2n * d > PRIME === (flags === 5n) ? [c, d] : [mod(-c), mod(-d)] };
}

/** @type {(f: Polynomial, g: Polynomial) => Polynomial} */
function product(f, g) {
  const h = new Array(23).fill(0n);
  for (let i = 0; i < 12; i++) for (let j = 0; j < 12; j++) h[i + j] += f[i] * g[j];
  // w^12 = 2 w^6 - 2.
  for (let i = 22; i >= 12; i--) {
    h[i - 6] += 2n * h[i];
    h[i - 12] -= 2n * h[i];
  }
  return h.slice(0, 12).map(mod);
}

/**
 * Miller's function of p for Tate's pairing, at q untwisted, which is (x / w^2, y / w^3). Each line
 * is multiplied by w^3, and vertical ones are left out: the final power removes both.
 * @param {NonNullable<Point>} p
 * @param {TwistPoint} q
 */
function miller(p, { x, y }) {
  /** @typedef {{point: Point, value: Polynomial}} Step */
  /** @type {(s: Step, t: Step) => Step} */
  const join = (s, t) => {
    const joined = { point: plus(s.point, t.point), value: product(s.value, t.value) };
    const slope = s.point && t.point && slopeOf(s.point, t.point);
    if (s.point === null || slope === null) return joined;
    const line = new Array(12).fill(0n);
    [line[0], line[6]] = [y[0] - y[1], y[1]];
    [line[1], line[7]] = [slope * (x[1] - x[0]), -slope * x[1]];
    line[3] = slope * s.point.x - s.point.y;
    return { point: joined.point, value: product(joined.value, line) };
  };
  return repeated({ point: p, value: [1n, ...new Array(11).fill(0n)] }, ORDER, join).value;
}

/**
 * Whether e(p, q) = e(r, s).
 * @param {NonNullable<Point>} p
 * @param {TwistPoint} q
 * @param {NonNullable<Point>} r
 * @param {TwistPoint} s
 */
function pairingsAgree(p, q, r, s) {
  const ratio = product(miller(p, q), miller({ x: r.x, y: mod(-r.y) }, s));
  return repeated(ratio, (PRIME ** 12n - 1n) / ORDER, product).every((value, i) => value === (i === 0 ? 1n : 0n));
}
