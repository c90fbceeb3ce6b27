// Redoes a draw from its folder, and stops at the first difference.
"use strict";

/**
 * A draw that has passed every check that needs nothing from the reader.
 * @typedef {object} Verified
 * @property {Plan} plan
 * @property {string} fingerprint
 * @property {Table} table
 * @property {Urn} urn
 * @property {DrawRecord | null} record
 * @property {number[][]} sizes Each stratum's, in each round. Before the draw there are just the plan's.
 * @property {Draw[]} draws
 * @property {PageKinds} pageKinds The names of the pages of each kind.
 */

/**
 * @param {Held} file
 * @param {Plan["frame"]} planned
 */
function checkFrame({ bytes, hash }, planned) {
  if (hash !== planned.sha256) {
    need(sha256Hex(withLf(bytes)) !== planned.sha256_lf, onlyLineEndings("frame.csv"));
    throw new Failure("frame.csv has been changed since the plan was made.");
  }
  const table = readTable(bytes, planned);
  const rows = table.records.length;
  need(rows === planned.rows, `frame.csv has ${counted(rows, "row")}, but plan.json says ${commas(planned.rows)}.`);
  return table;
}

/**
 * @param {DrawRecord} record
 * @param {Verified} planned
 */
function checkBelongs(record, { plan, fingerprint }) {
  need(record.plan === fingerprint, "record.json is for another plan. One of them has been changed.");
  need(record.version === plan.version, "record.json is not in the format of plan.json.");
  const [first, wanted] = [record.rounds[0].size, plan.design.size].map((size) =>
    JSON.stringify(size, ["stratum", "size"]),
  );
  need(first === wanted, "The size of the first round in record.json is not the one in plan.json.");
}

/**
 * The round that adds a draw, from 0.
 * @param {Draw} draw
 * @param {number[][]} sizes
 */
function roundOf(draw, sizes) {
  return countWhile(sizes, (round) => round[draw.stratum] < draw.number);
}

/**
 * @param {Urn} urn
 * @param {DrawRecord} record
 */
function checkDraws(urn, record) {
  const sizes = record.rounds.map((round) => urn.sizes(round.size));
  sizes.slice(1).forEach((after, i) => {
    const grows = after.every((k, j) => k >= sizes[i][j]) && after.some((k, j) => k > sizes[i][j]);
    need(urn.extensible && grows, `Round ${i + 2} in record.json does not extend the round before.`);
  });
  const draws = urn.draw(sizes[sizes.length - 1], record.seed);
  const added = membersOf(
    draws.map((draw) => roundOf(draw, sizes)),
    sizes.length,
  );
  record.rounds.forEach((round, r) => {
    const keys = added[r].map((i) => draws[i].key);
    for (let i = 0; i < Math.max(keys.length, round.draws.length); i++) {
      if (keys[i] === round.draws[i]) continue;
      throw new Failure(
        `Draw ${i + 1} of round ${r + 1} is ${round.draws[i] ?? "nothing"} in record.json, but the ` +
          "seed gives something else. The seed or the record has been changed.",
      );
    }
  });
  return { sizes, draws };
}

/**
 * Says where sample.csv differs from these lines. It quotes neither, as they would look like a result.
 * @param {Uint8Array} bytes
 * @param {Iterable<string>} lines
 */
function sampleDifference(bytes, lines) {
  const found = withLf(bytes);
  let [at, row] = [0, 0];
  for (const line of lines) {
    if (!withLf(ENCODER.encode(line)).every((byte) => found[at++] === byte)) {
      const where = row === 0 ? "its header" : `row ${commas(row)}`;
      return `sample.csv has been changed: ${where} is not what the draw gives.`;
    }
    row++;
  }
  return at < found.length
    ? "sample.csv has been changed: it goes on after the rows drawn."
    : onlyLineEndings("sample.csv");
}

/**
 * @param {Held} file
 * @param {DrawRecord} record
 * @param {Verified} drawn
 */
function checkSample(file, record, { table, urn, draws, sizes }) {
  const hashes = sizes.map((round, r) => {
    progress.begin(sizes.length > 1 ? `Comparing the result of round ${r + 1}` : "Comparing the result");
    const hash = new Sha256();
    for (const line of sampleLines(table, urn, draws, round)) hash.add(line);
    return hexOf(hash.finish());
  });
  const last = sizes.length - 1;
  need(file.hash === hashes[last], () => sampleDifference(file.bytes, sampleLines(table, urn, draws, sizes[last])));
  const wrong = record.rounds.findIndex((round, r) => round.sample_sha256 !== hashes[r]);
  need(wrong < 0, `record.json has been changed: its hash of sample.csv after round ${wrong + 1} is wrong.`);
}

/**
 * Throws a Failure at the first check that does not hold.
 * @param {Folder} folder
 * @returns {Verified}
 */
function verify(folder) {
  const held = (/** @type {string} */ name) => {
    const file = folder.files.get(name);
    need(file, `${name} is missing.`);
    return file;
  };
  const { bytes, hash: fingerprint } = held("plan.json");
  /** @type {Plan} */
  const plan = readDocument(bytes, "plan");
  checkChecksum(bytes, "plan.json");
  progress.begin("Reading the list");
  const table = checkFrame(held("frame.csv"), plan.frame);
  const urn = kindOf(plan.design).urn(table, plan.design, plan.version);
  const sizes = [urn.sizes(plan.design.size)];
  const pageKinds = { known: [], unknown: [], tabled: [], other: [] };
  /** @type {Verified} */
  let verified = { plan, fingerprint, table, urn, record: null, sizes, draws: [], pageKinds };

  if (folder.files.has("record.json") || missingFiles(folder).length > 0) {
    /** @type {DrawRecord} */
    const record = readDocument(held("record.json").bytes, "record");
    checkBelongs(record, verified);
    checkSeed(plan, record);
    progress.begin("Redoing the draw");
    verified = { ...verified, record, ...checkDraws(urn, record) };
    checkSample(held("sample.csv"), record, verified);
    checkChecksum(held("record.json").bytes, "record.json");
  }
  for (const page of folder.pages) verified.pageKinds[checkPage(page, folder, verified)].push(page.name);
  checkLines(folder.own, "this page", folder.files);
  return verified;
}
