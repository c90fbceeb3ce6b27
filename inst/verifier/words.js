// How the checks speak. This verifier follows vignette("specification"), and shares no code with
// the package.
"use strict";

/** A reason why the draw cannot be verified, worded for the reader. */
class Failure extends Error {}

/**
 * @param {unknown} holds
 * @param {string | (() => string)} otherwise
 * @returns {asserts holds}
 */
function need(holds, otherwise) {
  if (!holds) throw new Failure(typeof otherwise === "string" ? otherwise : otherwise());
}

// Text from a file reaches the reader only through theirs() or spelt(). They fence it with control
// characters, which they escape in the text itself, and the view sets what is fenced apart.
const [THEIRS_START, THEIRS_END, ESCAPE] = ["\x01", "\x02", "\x03"];

/**
 * @param {string} text
 * @param {RegExp} unusual The characters to show by their code points.
 * @param {number} most
 */
function fenced(text, unusual, most) {
  const start = [...text.slice(0, 2 * most)].slice(0, most).join("");
  const shown = start.replace(unusual, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return `${ESCAPE}U+${code}${ESCAPE}`;
  });
  return THEIRS_START + shown + THEIRS_END + (start.length < text.length ? "… (cut short)" : "");
}

/**
 * Someone else's text, with whatever cannot be seen escaped.
 * @param {string} text
 */
function theirs(text, most = 300) {
  return fenced(text, /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800\u{1d159}]|^ | $| (?= )/gu, most);
}

/**
 * Text whose exact spelling matters, with all but printable ASCII escaped.
 * @param {string} text
 */
function spelt(text, most = 2000) {
  return fenced(text, /[^ -~]|^ | $| (?= )/gu, most);
}

/** @param {number[]} values */
function totalOf(values) {
  return values.reduce((a, b) => a + b, 0);
}

/** @param {number} count */
function commas(count) {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/**
 * @param {number} count
 * @param {string} one
 */
function counted(count, one, many = `${one}s`) {
  return `${commas(count)} ${count === 1 ? one : many}`;
}

/** @param {(string | false | null | undefined)[]} parts */
function present(parts) {
  return parts.flatMap((text) => (text ? [text] : []));
}

/** @param {string[]} parts */
function listed(parts) {
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts[parts.length - 1]}`;
}

/**
 * The first few of some texts, and how many more there are.
 * @param {string[]} names
 * @param {(name: string) => string} show
 */
function listedTheirs(names, most = 50, show = theirs) {
  const more = names.length > most ? [`${commas(names.length - most)} more`] : [];
  return listed([...names.slice(0, most).map((name) => show(name)), ...more]);
}

/** @typedef {[label: string, ...values: string[]]} Fact */
/** @typedef {[label: string, values: (string | false | null | undefined)[]]} Said */

/**
 * Those that have something to say.
 * @param {Said[]} all
 * @returns {Fact[]}
 */
function factsIn(all) {
  return all.flatMap(([label, values]) => (values.some(Boolean) ? [[label, ...present(values)]] : []));
}

/** Long loops say how far they are. */
const progress = {
  /** @type {(task: string, share: number | null) => void} */
  listener: () => {},
  task: "",
  /** @param {string} task */
  begin(task) {
    this.task = task;
    this.listener(task, null);
  },
  /**
   * @param {number} done
   * @param {number} total
   */
  tick(done, total) {
    if (done % 32768 === 32767) this.listener(this.task, done / total);
  },
};
