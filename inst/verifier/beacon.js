// drand's quicknet, and RFC 9380's hash to the curve.
"use strict";

const QUICKNET_KEY =
  "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d106451" +
  "0d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a";
const QUICKNET_TAG = "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_";
const G2_GENERATOR =
  "93e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e" +
  "024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8";

// The RFC's curve y^2 = x^3 + Ax + B (section 8.8.1), and the polynomials, lowest power first, whose
// ratio takes its x to ours (appendix E.2).
const NEAR_A = 0x144698a3b8e9433d693a02c96d4982b0ea985383ee66a8d8e8981aefd881ac98936f8da0e0f97f5cf428082d584c1dn;
const NEAR_B = 0x12e2908d11688030018b12e8753eee3b2016c1f0f24f4070a0b9c14fcef35ef55a23215a316ceaa5d1cc48e98e172be0n;
const ISOGENY_TOP = [
  0x11a05f2b1e833340b809101dd99815856b303e88a2d7005ff2627b56cdb4e2c85610c2d5f2e62d6eaeac1662734649b7n,
  0x17294ed3e943ab2f0588bab22147a81c7c17e75b2f6a8417f565e33c70d1e86b4838f2a6f318c356e834eef1b3cb83bbn,
  0xd54005db97678ec1d1048c5d10a9a1bce032473295983e56878e501ec68e25c958c3e3d2a09729fe0179f9dac9edcb0n,
  0x1778e7166fcc6db74e0609d307e55412d7f5e4656a8dbf25f1b33289f1b330835336e25ce3107193c5b388641d9b6861n,
  0xe99726a3199f4436642b4b3e4118e5499db995a1257fb3f086eeb65982fac18985a286f301e77c451154ce9ac8895d9n,
  0x1630c3250d7313ff01d1201bf7a74ab5db3cb17dd952799b9ed3ab9097e68f90a0870d2dcae73d19cd13c1c66f652983n,
  0xd6ed6553fe44d296a3726c38ae652bfb11586264f0f8ce19008e218f9c86b2a8da25128c1052ecaddd7f225a139ed84n,
  0x17b81e7701abdbe2e8743884d1117e53356de5ab275b4db1a682c62ef0f2753339b7c8f8c8f475af9ccb5618e3f0c88en,
  0x80d3cf1f9a78fc47b90b33563be990dc43b756ce79f5574a2c596c928c5d1de4fa295f296b74e956d71986a8497e317n,
  0x169b1f8e1bcfa7c42e0c37515d138f22dd2ecb803a0c5c99676314baf4bb1b7fa3190b2edc0327797f241067be390c9en,
  0x10321da079ce07e272d8ec09d2565b0dfa7dccdde6787f96d50af36003b14866f69b771f8c285decca67df3f1605fb7bn,
  0x6e08c248e260e70bd1e962381edee3d31d79d7e22c837bc23c0bf1bc24c6b68c24b1b80b64d391fa9c8ba2e8ba2d229n,
];
const ISOGENY_BOTTOM = [
  0x8ca8d548cff19ae18b2e62f4bd3fa6f01d5ef4ba35b48ba9c9588617fc8ac62b558d681be343df8993cf9fa40d21b1cn,
  0x12561a5deb559c4348b4711298e536367041e8ca0cf0800c0126c2588c48bf5713daa8846cb026e9e5c8276ec82b3bffn,
  0xb2962fe57a3225e8137e629bff2991f6f89416f5a718cd1fca64e00b11aceacd6a3d0967c94fedcfcc239ba5cb83e19n,
  0x3425581a58ae2fec83aafef7c40eb545b08243f16b1655154cca8abc28d6fd04976d5243eecf5c4130de8938dc62cd8n,
  0x13a8e162022914a80a6f1d5f43e7a07dffdfc759a12062bb8d6b44e833b306da9bd29ba81f35781d539d395b3532a21en,
  0xe7355f8e4e667b955390f7f0506c6e9395735e9ce9cad4d0a43bcef24b8982f7400d24bc4228f11c02df9a29f6304a5n,
  0x772caacf16936190f3e0c63e0596721570f5799af53a1894e2e073062aede9cea73b3538f0de06cec2574496ee84a3an,
  0x14a7ac2a9d64a8b230b3f5b074cf01996e7f63c21bca68a81996e1cdf9822c580fa5b9489d11e2d311f7d99bbdcc5a5en,
  0xa10ecf6ada54f825e920b3dafc7a3cce07f8d1d7161366b74100da67f39883503826692abba43704776ec3a79a1d641n,
  0x95fc13ab9e92ad4476d6e3eb3a56680f682b4ee96f7d03776df533978f31c1593174e4b4b7865002d6384d168ecdd0an,
  0x1n,
];

/**
 * A polynomial's value and derivative.
 * @param {bigint[]} coefficients
 * @param {bigint} x
 */
function valueAndSlope(coefficients, x) {
  return coefficients.reduceRight(([value, slope], next) => [mod(value * x + next), mod(slope * x + value)], [0n, 0n]);
}

/**
 * The simplified SWU map, and then the isogeny, which multiplies y by an eleventh of its slope in x.
 * @param {bigint} u
 * @returns {Point}
 */
function mapToCurve(u) {
  const z = mod(11n * u * u);
  const first = over(-NEAR_B * (z * z + z + 1n), NEAR_A * (z * z + z));
  const height = (/** @type {bigint} */ at) => squareRoot(at ** 3n + NEAR_A * at + NEAR_B);
  const x = height(first) === null ? mod(z * first) : first;
  const root = height(x) ?? 0n;
  const y = root % 2n === u % 2n ? root : -root;
  const [[top, topSlope], [bottom, bottomSlope]] = [valueAndSlope(ISOGENY_TOP, x), valueAndSlope(ISOGENY_BOTTOM, x)];
  return { x: over(top, bottom), y: over(y * (topSlope * bottom - top * bottomSlope), 11n * bottom * bottom) };
}

/** @param {string} message In hexadecimal. */
function hashToG1(message) {
  const hash = (/** @type {string} */ hex) =>
    hexOf(new Sha256().add(bytesOfHex(hex)).add(QUICKNET_TAG).add(Uint8Array.of(QUICKNET_TAG.length)).finish());
  // expand_message_xmd, for 128 bytes.
  const start = BigInt(`0x${hash(`${"00".repeat(64)}${message}008000`)}`);
  const blocks = ["0"];
  for (let i = 1; i <= 4; i++)
    blocks.push(hash(`${(start ^ BigInt(`0x${blocks[i - 1]}`)).toString(16).padStart(64, "0")}0${i}`));
  const [p, q] = [1, 3].map((i) => mapToCurve(mod(BigInt(`0x${blocks[i]}${blocks[i + 1]}`))));
  return repeated(plus(p, q), 0xd201000000010001n, plus);
}

/**
 * @param {number} round
 * @param {string} signature 96 hexadecimal digits.
 */
function isRoundSigned(round, signature) {
  const point = pointOfG1(signature);
  const hashed = point && hashToG1(sha256Hex(bytesOfHex(round.toString(16).padStart(16, "0"))));
  return (
    point !== null && hashed !== null && pairingsAgree(point, pointOfG2(G2_GENERATOR), hashed, pointOfG2(QUICKNET_KEY))
  );
}

/** @param {number} round */
function dueDate(round) {
  return new Date(Date.parse("2023-08-23T15:09:27Z") + 3000 * (round - 1));
}

/** @param {number} round */
function dueText(round) {
  return dueDate(round).toISOString().replace("T", " ").replace(".000Z", " UTC");
}
