// Makes one folder of what the reader gave: loose files, a zip, or pages with files inside.
"use strict";

/** @typedef {{name: string, size: number, read: () => Promise<Uint8Array<ArrayBuffer>>}} Given */

/**
 * One of the draw's four files.
 * @typedef {object} Held
 * @property {Uint8Array<ArrayBuffer>} bytes
 * @property {string} hash
 * @property {string} origin
 * @property {FileLine} [line] If it was taken from a page.
 */

/**
 * @typedef {object} Folder
 * @property {Map<string, Held>} files
 * @property {Page[]} pages
 * @property {string[]} others The names of all that was given but the four files, pages included.
 * @property {string[]} editions Those of the verifier that this one knows.
 * @property {FileLine[]} own The lines of the page that is open.
 * @property {boolean} complete Whether no more files can come.
 */

/** The draw's files, and the most MiB that each may have. */
const LIMITS = new Map([
  ["plan.json", 16],
  ["frame.csv", 500],
  ["record.json", 64],
  ["sample.csv", 500],
]);
const [PAGE_LIMIT, ALL_PAGES_LIMIT] = [256, 1024];

/** @param {string} name */
function isPageName(name) {
  return /\.html$/i.test(name);
}

/**
 * The paths, with a folder given as one if it has more than 20 files or is only a Mac's notes on them.
 * @param {string[]} paths
 */
function briefly(paths) {
  const tops = paths.map((path) => path.slice(0, path.indexOf("/") + 1));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const top of tops) counts.set(top, (counts.get(top) ?? 0) + 1);
  const isOne = (/** @type {string} */ top) => top === "__MACOSX/" || (top !== "" && (counts.get(top) ?? 0) > 20);
  return [...new Set(paths.map((path, i) => (isOne(tops[i]) ? tops[i] : path)))];
}

/**
 * The `files` in the folder of the zip that holds the draw, and the names of the `rest`.
 * @param {File} zip
 */
async function filesInZip(zip) {
  const all = (await zipEntries(zip)).filter(({ name, size }) => !name.endsWith("/") || size > 0);
  const entries = all.filter(({ name }) => !/(^|\/)__MACOSX\//.test(name));
  const folders = (/** @type {RegExp} */ ending) =>
    new Set(entries.flatMap(({ name }) => (ending.test(`/${name}`) ? [name.slice(0, name.lastIndexOf("/") + 1)] : [])));
  const planned = folders(/\/plan\.json$/);
  const found = planned.size > 0 ? planned : folders(/\/(plan|report)\.html$/);
  need(found.size > 0, "The zip file holds no draw: it has no plan.json.");
  need(found.size === 1, "The zip file holds several draws. Unpack it, and choose the files of one.");
  const [path] = found;
  const within = all
    .filter(({ name }) => name.startsWith(path))
    .map((entry) => ({ ...entry, name: entry.name.slice(path.length) }));
  const files = within.filter(({ name }) => !name.includes("/"));
  const deeper = within.map(({ name }) => name).filter((name) => name.includes("/"));
  const outside = all.map(({ name }) => name).filter((name) => !name.startsWith(path));
  // Programs differ in which of two they unpack, and many ignore case.
  const seen = new Set();
  for (const { name } of files) {
    need(!seen.has(name.toLowerCase()), `The zip file holds ${theirs(name)} twice.`);
    seen.add(name.toLowerCase());
  }
  return { files, rest: [...briefly(deeper), ...briefly(outside).map((name) => `/${name}`)] };
}

/**
 * The name that a file had before a browser saved it as, say, "plan (1).json".
 * @param {string} name
 */
function usualName(name) {
  const usual = name
    .replace(/ ?(\(\d+\)|-\d+)\./, ".")
    .toLowerCase()
    .replace(/\.htm$/, ".html");
  return LIMITS.has(usual) || OWN_FILES.has(usual) ? usual : name;
}

/**
 * @param {File[]} chosen
 * @returns {Given[]}
 */
function looseFiles(chosen) {
  const exact = new Set(chosen.map((file) => file.name));
  const files = chosen.map((file) => ({
    name: exact.has(usualName(file.name)) ? file.name : usualName(file.name),
    size: file.size,
    read: async () => new Uint8Array(await file.arrayBuffer()),
  }));
  for (const name of LIMITS.keys()) {
    need(files.filter((file) => file.name === name).length <= 1, `You chose two copies of ${name}. Choose one.`);
  }
  return files;
}

/**
 * Takes from a page each file that is still missing.
 * @param {Map<string, Held>} files
 * @param {FileLine[]} lines
 * @param {string} holder
 */
function takeFromPage(files, lines, holder) {
  for (const line of lines) {
    if (files.has(line.name) || !LIMITS.has(line.name) || line.base64 === "") continue;
    files.set(line.name, { bytes: bytesInLine(line, holder), hash: line.hash, origin: `inside ${holder}`, line });
  }
}

/**
 * @param {File[]} chosen
 * @param {FileLine[]} own
 * @param {string[]} editions
 * @returns {Promise<Folder>}
 */
async function gather(chosen, own, editions) {
  progress.begin("Reading the files");
  const loose = looseFiles(chosen);
  const isOurs = (/** @type {Given} */ { name }) => LIMITS.has(name) || isPageName(name);
  const zips = loose.some(isOurs) ? [] : chosen.filter(({ name }) => /\.zip$/i.test(name));
  need(zips.length <= 1, "You chose several zip files. Choose one.");
  const { files: given, rest } = zips.length > 0 ? await filesInZip(zips[0]) : { files: loose, rest: [] };
  const beside = zips.length > 0 ? chosen.filter((file) => file !== zips[0]) : [];
  const others = [...given.filter(({ name }) => !LIMITS.has(name)), ...beside].map(({ name }) => name).concat(rest);
  /** @type {Map<string, Held>} */
  const files = new Map();
  for (const { name, size, read } of given) {
    const limit = LIMITS.get(name);
    if (limit === undefined) continue;
    need(size <= limit * 2 ** 20, `${name} is too large: the limit here is ${limit} MiB.`);
    const bytes = await read();
    files.set(name, {
      bytes,
      hash: sha256Hex(bytes),
      origin: zips.length > 0 ? "from your zip file" : "chosen by you",
    });
  }
  const html = given.filter(({ name }) => isPageName(name));
  const sizes = html.map(({ size }) => size / 2 ** 20);
  const fit = sizes.every((size) => size <= PAGE_LIMIT) && totalOf(sizes) <= ALL_PAGES_LIMIT;
  need(
    fit,
    `The pages are too large: the limit here is ${PAGE_LIMIT} MiB each, and ${commas(ALL_PAGES_LIMIT)} MiB in all.`,
  );
  const pages = [];
  for (const { name, read } of html) pages.push(readPage(name, await read()));

  // A page's copy must not hide that a folder has lost a file.
  const isFolder = files.size > 0;
  for (const { name, lines } of pages) {
    if (!isFolder || lines.some((line) => line.base64 === "")) takeFromPage(files, lines, theirs(name));
  }
  const complete = zips.length > 0 && isFolder;
  if (!complete) takeFromPage(files, own, "this page");
  return { files, pages, others, editions, own, complete };
}

/**
 * The files that are still needed.
 * @param {Folder} folder
 */
function missingFiles({ files, pages, own }) {
  const named = [...files.keys(), ...[own, ...pages.map((page) => page.lines)].flat().map((line) => line.name)];
  const drawn =
    named.includes("record.json") || named.includes("sample.csv") || pages.some(({ name }) => name === "report.html");
  return [...LIMITS.keys()].slice(0, drawn ? 4 : 2).filter((name) => !files.has(name));
}
