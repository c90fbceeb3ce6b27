// Lists a zip file, and unpacks a file of it on demand. No file may grow past its stated size.
"use strict";

const DAMAGED_ZIP = "The zip file is damaged, or is not a zip file.";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

/**
 * Some of the zip's bytes, with a reader of the little-endian numbers in them.
 * @param {Blob} zip
 * @param {number} start
 * @param {number} length
 */
async function zipPart(zip, start, length) {
  need(start >= 0 && start + length <= zip.size && length <= 2 ** 26, DAMAGED_ZIP);
  const bytes = new Uint8Array(await zip.slice(start, start + length).arrayBuffer());
  /** @type {(at: number, width: number) => number} */
  const number = (at, width) => {
    need(at >= 0 && at + width <= length, DAMAGED_ZIP);
    return bytes.subarray(at, at + width).reduceRight((high, byte) => 256 * high + byte, 0);
  };
  /** @type {(at: number, width: number) => string} */
  const text = (at, width) => new TextDecoder().decode(bytes.subarray(at, at + width));
  return { length, number, text };
}

/** @param {Blob} zip */
async function zipDirectory(zip) {
  const length = Math.min(zip.size, 2 ** 16 + 42);
  const tail = await zipPart(zip, zip.size - length, length);
  let end = length - 22;
  while (tail.number(end, 4) !== 0x06054b50) end--;
  if (end < 20 || tail.number(end - 20, 4) !== 0x07064b50)
    return zipPart(zip, tail.number(end + 16, 4), tail.number(end + 12, 4));
  const wide = await zipPart(zip, tail.number(end - 12, 8), 56);
  return zipPart(zip, wide.number(48, 8), wide.number(40, 8));
}

/**
 * @param {Blob} packed
 * @param {number} size
 */
async function inflated(packed, size) {
  let stream;
  try {
    stream = packed.stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  } catch {
    throw new Failure("This browser cannot open zip files. Unpack it, and choose its files.");
  }
  const bytes = new Uint8Array(size);
  try {
    for (let at = 0, part; !(part = await stream.read()).done; at += part.value.length) bytes.set(part.value, at);
  } catch {
    stream.cancel().catch(() => {});
    throw new Failure(DAMAGED_ZIP);
  }
  return bytes;
}

/**
 * @param {Blob} zip
 * @param {{name: string} & Record<"flags" | "method" | "crc" | "size" | "packed" | "offset", number>} entry
 */
async function unzipped(zip, { name, flags, method, crc, size, packed, offset }) {
  need((flags & 1) === 0, "The zip file has a password. Unpack it, and choose its files.");
  need(method === 0 || method === 8, "This page cannot unpack that kind of zip file. Unpack it, and choose its files.");
  const header = await zipPart(zip, offset, 30);
  const named = await zipPart(zip, offset + 30, header.number(26, 2));
  need(header.number(0, 4) === 0x04034b50 && named.text(0, named.length) === name, DAMAGED_ZIP);
  need(method === 8 || packed === size, DAMAGED_ZIP);
  const start = offset + 30 + named.length + header.number(28, 2);
  const data = zip.slice(start, start + packed);
  const bytes = method === 8 ? await inflated(data, size) : new Uint8Array(await data.arrayBuffer());
  need(crc32(bytes) === crc, DAMAGED_ZIP);
  return bytes;
}

/**
 * The zip's files, named by their paths.
 * @param {Blob} zip
 * @returns {Promise<Given[]>}
 */
async function zipEntries(zip) {
  const { length, number, text } = await zipDirectory(zip);
  const entries = [];
  for (let at = 0; at < length;) {
    need(number(at, 4) === 0x02014b50, DAMAGED_ZIP);
    const name = text(at + 46, number(at + 28, 2));
    let extra = at + 46 + number(at + 28, 2);
    const end = extra + number(at + 30, 2);
    // Numbers that do not fit follow in turn, in the extra field of type 1.
    while (extra + 4 <= end && number(extra, 2) !== 1) extra += 4 + number(extra + 2, 2);
    let wide = 0;
    const [size, packed, offset] = [24, 20, 42].map((field) =>
      number(at + field, 4) < 0xffffffff ? number(at + field, 4) : number(extra + 4 + 8 * wide++, 8),
    );
    const entry = {
      name,
      flags: number(at + 8, 2),
      method: number(at + 10, 2),
      crc: number(at + 16, 4),
      size,
      packed,
      offset,
    };
    entries.push({ name: name.replaceAll("\\", "/").replace(/^(\.\/)+/, ""), size, read: () => unzipped(zip, entry) });
    at = end + number(at + 32, 2);
  }
  return entries;
}
