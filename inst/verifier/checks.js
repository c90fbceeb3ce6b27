// Redoes a draw from its four files, and stops at the first difference.
"use strict";

/** The files, and the most MiB that each may have. */
const LIMITS = new Map([["plan.json", 16], ["frame.csv", 500], ["record.json", 64], ["sample.csv", 500]]);

/**
 * @param {Map<string, File>} files
 * @param {string} name
 */
async function bytesOf(files, name) {
  const [file, limit] = [files.get(name), LIMITS.get(name) ?? 0];
  need(file, `${name} is missing.`);
  need(file.size <= limit * 2 ** 20, `${name} is too large: the limit here is ${limit} MiB.`);
  return new Uint8Array(await file.arrayBuffer());
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {Plan["frame"]} planned
 */
async function checkFrame(bytes, planned) {
  if ((await sha256Hex(bytes)) !== planned.sha256) {
    need((await sha256Hex(withLf(bytes))) !== planned.sha256_lf, onlyLineEndings("frame.csv"));
    throw new Failure("frame.csv has been changed since the plan was made.");
  }
  const table = readTable(bytes, planned);
  const rows = table.records.length;
  need(rows === planned.rows, `frame.csv has ${rows} rows, but plan.json says ${planned.rows}.`);
  return table;
}

/**
 * @param {Urn} urn
 * @param {DrawRecord} record
 */
async function checkDraws(urn, record) {
  const sizes = record.rounds.map((round) => urn.sizes(round.size));
  sizes.slice(1).forEach((after, i) => {
    const grows = after.every((k, j) => k >= sizes[i][j]) && after.some((k, j) => k > sizes[i][j]);
    need(urn.extensible && grows, `Round ${i + 2} in record.json does not extend the round before.`);
  });
  const last = sizes[sizes.length - 1];
  need(last.reduce((a, b) => a + b, 0) <= MAX_DRAWS, "record.json has more draws than the limit.");
  const draws = await urn.draw(last, record.seed);
  record.rounds.forEach((round, r) => {
    const added = (/** @type {Draw} */ draw) =>
      draw.number > (r === 0 ? 0 : sizes[r - 1][draw.stratum]) && draw.number <= sizes[r][draw.stratum];
    const keys = draws.filter(added).map((draw) => draw.key);
    for (let i = 0; i < Math.max(keys.length, round.draws.length); i++) {
      if (keys[i] === round.draws[i]) continue;
      throw new Failure(
        `Draw ${i + 1} of round ${r + 1} is ${round.draws[i] ?? "nothing"} in record.json, but the ` +
          `seed gives ${keys[i] ?? "nothing"}. The seed or the record has been changed.`,
      );
    }
  });
  return draws;
}

/**
 * @param {Uint8Array} bytes
 * @param {Table} table
 * @param {string[]} added
 * @param {Draw[]} draws
 */
function checkSample(bytes, table, added, draws) {
  const names = [...table.columns, ...added.filter((name) => !table.columns.includes(name))];
  const places = added.map((name) => names.indexOf(name));
  const expected = draws.flatMap((draw) => draw.rows).map(({ row, added: values }) =>
    names.map((_, j) => values[places.indexOf(j)] ?? guarded(table.records[row][j] ?? "")),
  );
  expected.unshift(names.map(guarded));
  const found = splitRows(decode(bytes, "UTF-8", "sample.csv"), ",");
  expected.forEach((cells, i) => {
    const where = i === 0 ? "its header" : `row ${i}`;
    need(found[i]?.length === cells.length, `sample.csv has been changed: ${where} is missing or cut.`);
    cells.forEach((cell, j) => {
      const text = found[i][j];
      if (cell === (typeof cell === "number" ? Number(text.replace("Inf", "Infinity")) : text)) return;
      throw new Failure(`sample.csv has been changed: ${where} has "${text}" where the draw gives "${cell}".`);
    });
  });
  need(found.length === expected.length, "sample.csv has been changed: it has more rows than were drawn.");
}

/**
 * Throws a Failure at the first check that does not hold.
 * @param {Map<string, File>} files
 * @param {string} published The fingerprint, or "" if the reader has none.
 * @param {(text: string) => void} passed Hears of each check that holds.
 * @param {(text: string) => void} show Hears of progress.
 */
async function verify(files, published, passed, show) {
  const planBytes = await bytesOf(files, "plan.json");
  /** @type {Plan} */
  const plan = readDocument(planBytes, "plan");
  await checkChecksum(planBytes, "plan.json");
  const fingerprint = await sha256Hex(planBytes);
  need(["", fingerprint].includes(published), `The fingerprint of plan.json is ${fingerprint}, not the one you gave.`);
  passed(`The plan has the fingerprint ${fingerprint}${published ? ", as published" : ""}.`);

  const table = await checkFrame(await bytesOf(files, "frame.csv"), plan.frame);
  const urn = "count" in plan.design ? manifestUrn(table, plan.design, show) : frameUrn(table, plan.design);
  passed(`The list is the planned one, of ${table.records.length.toLocaleString("en")} rows.`);

  const recordBytes = await bytesOf(files, "record.json");
  /** @type {DrawRecord} */
  const record = readDocument(recordBytes, "record");
  need(record.plan === fingerprint, "record.json is for another plan. One of them has been changed.");
  const planned = JSON.stringify(record.rounds[0].size) === JSON.stringify(plan.design.size);
  need(planned, "The size of the first round in record.json is not the one in plan.json.");
  const draws = await checkDraws(urn, record);
  passed(`The seed "${record.seed}" gives all ${draws.length.toLocaleString("en")} draws in the record.`);

  const sampleBytes = await bytesOf(files, "sample.csv");
  checkSample(sampleBytes, table, urn.added, draws);
  await checkChecksum(recordBytes, "record.json");
  const written = record.rounds[record.rounds.length - 1].sample_sha256;
  if ((await sha256Hex(sampleBytes)) !== written) {
    need((await sha256Hex(withLf(sampleBytes))) !== written, onlyLineEndings("sample.csv"));
    throw new Failure("sample.csv has been changed since it was written, though its cells are the same.");
  }
  passed("The sample holds just the rows drawn.");
  const keys = draws.flatMap((draw) => draw.rows.map(({ row }) => ("count" in plan.design ? draw.key : row + 1)));
  return { fingerprint, seed: record.seed, keys };
}
