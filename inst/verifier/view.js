// Makes elements. Nothing is ever set as HTML, and text from a file is always set apart.
"use strict";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 */
function element(tag, children = [], className = "") {
  const made = document.createElement(tag);
  made.append(...children);
  if (className) made.className = className;
  return made;
}

/**
 * The nodes for text that may hold what theirs() and spelt() give.
 * @param {string} text
 */
function prose(text) {
  return text.split(new RegExp(`[${THEIRS_START}${THEIRS_END}]`)).map((part, i) => {
    if (i % 2 === 0) return part;
    const pieces = part.split(ESCAPE).map((piece, j) => (j % 2 === 0 ? piece : element("span", [piece], "escape")));
    return element("bdi", pieces, /^([0-9a-f]{4} ?){4,}$/.test(part) ? "code" : "");
  });
}

/** @param {Fact[]} facts */
function factList(facts) {
  const items = facts.flatMap(([label, ...values]) => [
    element("dt", prose(label)),
    ...values.map((value) => element("dd", prose(value))),
  ]);
  return element("dl", items);
}

/**
 * A table that shows its first rows, more at each press of a button, and all that it has in print.
 * @param {Grid} grid
 * @param {string} rest Where the rows are that the grid lacks.
 */
function gridView({ caption, head, rows, total }, rest) {
  const body = element("tbody");
  const heading = element("thead", [
    element(
      "tr",
      head.map((label) => Object.assign(element("th", prose(label)), { scope: "col" })),
    ),
  ]);
  const [note, more] = [element("span"), element("button", ["Show more"], "controls")];
  /** @param {number} count */
  const extend = (count) => {
    const added = rows.slice(body.rows.length, body.rows.length + count);
    body.append(
      ...added.map((cells) =>
        element(
          "tr",
          cells.map((cell) => element("td", prose(cell))),
        ),
      ),
    );
    more.hidden = body.rows.length === rows.length;
    note.textContent =
      body.rows.length < total
        ? `These are the first ${commas(body.rows.length)} of ${commas(total)}. ${more.hidden ? rest : ""}`
        : "";
  };
  extend(rows.length <= 25 ? 25 : 15);
  more.addEventListener("click", () => extend(200));
  const scroller = Object.assign(element("div", [element("table", [heading, body])], "scroll"), {
    tabIndex: 0,
    role: "region",
    ariaLabel: caption,
  });
  const view = element("figure", [element("figcaption", [caption]), scroller, element("p", [note, more], "small")]);
  view.addEventListener("unfold", () => extend(rows.length));
  return view;
}

/** @param {Entry} entry */
function entryView({ name, outcome, unlike, facts, others, commands }) {
  // The outcome of a row that may be someone else's is not its headline.
  const view = element(
    "article",
    [
      element("h3", prose(unlike ? `${unlike}: ${name}` : `${name}: ${outcome}`)),
      factList(unlike ? [["That entry", outcome], ...facts] : facts),
    ],
    unlike ? "unlike" : "",
  );
  if (others.length > 0) view.append(element("p", ["The organiser's list also says:"], "small"), factList(others));
  if (commands === null) return view;
  const steps = [
    element("summary", ["Work out this ticket yourself"]),
    element("p", [
      "In a Linux terminal, the first command turns the seed into a key. On a Mac, write shasum -a 256 for sha256sum.",
    ]),
    element("pre", [commands.key]),
    element("p", ["The second starts with that key, and gives the ticket. With several entries it gives the lowest."]),
    element("pre", [commands.ticket]),
  ];
  view.append(element("details", steps));
  return view;
}

/** @param {Fact} caution */
function cautionView([name, text]) {
  const view = element("li", [element("b", ["Caution. "]), ...prose(text)]);
  view.dataset.name = name;
  return view;
}

/** @param {File} file */
function downloadLink(file) {
  return Object.assign(element("a", [file.name]), { href: URL.createObjectURL(file), download: file.name });
}
