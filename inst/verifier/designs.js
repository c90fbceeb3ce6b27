// What every kind of design gives the checks and the page. Each kind has a file of its own.
"use strict";

/**
 * One draw of a unit.
 * @typedef {object} Draw
 * @property {number} stratum From 0.
 * @property {number} number Within the stratum, from 1.
 * @property {number} key What the record lists.
 * @property {number[]} rows From 0.
 * @property {string} [ticket]
 * @property {(k: number) => number} [prob] In a frame, when the stratum's size is k.
 * @property {number} [position] In a manifest's batch.
 * @property {string} [place] The kind won in a lottery.
 * @property {number} [waiting] The position on a lottery's waiting list.
 */

/**
 * What the checks and the reader need of any design.
 * @typedef {object} Urn
 * @property {string[]} added The names of the added columns.
 * @property {number[]} units How many each stratum has.
 * @property {boolean} extensible
 * @property {(size: Size) => number[]} sizes A size for each stratum, which it can give.
 * @property {(sizes: number[], seed: string) => Draw[]} draw
 * @property {(draw: Draw, row: number, sizes: number[]) => (number | string)[]} addedCells
 * @property {(row: number, sizes: number[]) => string | null} barred Why a row cannot be drawn.
 * @property {(stratum: number) => string[]} [stratumCells]
 * @property {number[] | null} [entries]
 * @property {string[] | null} [ids] Those that have tickets, by row.
 * @property {Words} words
 */

/** @typedef {[label: string, say: (draw: Draw, row: number) => string]} GridColumn */

/**
 * How the page speaks of a design.
 * @typedef {object} Words
 * @property {string} unit What is drawn.
 * @property {string | null} id The column that gives each unit its ticket.
 * @property {string[]} columns The others that the design uses.
 * @property {string[]} [results] What a reader would take for the draw's own, as the name of a column.
 * @property {(string | false | null)[]} method
 * @property {(sizes: number[]) => Said[]} facts On who has what chance.
 * @property {(verified: Verified) => string} summary One sentence on the whole draw.
 * @property {boolean} sized Whether it has a size to speak of.
 * @property {(own: Draw[], round: string) => string} outcome For a row that these draws have.
 * @property {(draws: Draw[], cells: GridColumn[]) => {caption: string, draws: Draw[], columns: GridColumn[]}} grid
 * @property {(string | null)[]} [explained] The columns that `entry` speaks for.
 * @property {(row: number, own: Draw[]) => Fact[]} [entry] Further facts on one row.
 * @property {Said[]} [cautions]
 */

/**
 * @typedef {object} Kind
 * @property {(newer: boolean) => Form} form The fields of its design, in format 1 or a newer one.
 * @property {(table: Table, design: any, version: number) => Urn} urn
 */

/**
 * A plan states no kind, so it is known by a field that only that kind has.
 * @param {any} design
 * @returns {Kind}
 */
function kindOf(design) {
  if (design?.places !== undefined) return LOTTERY;
  return design?.count !== undefined ? MANIFEST : FRAME;
}

/** @type {GridColumn} */
const ROW_COLUMN = ["Row", (_, row) => commas(row + 1)];

/**
 * The summary of a draw that has a size.
 * @param {Verified} verified
 * @param {boolean} replace
 */
function sampleSummary({ urn, record, sizes }, replace) {
  const [all, size] = [counted(totalOf(urn.units), urn.words.unit), totalOf(sizes[sizes.length - 1])];
  const drawn = replace ? `${counted(size, "draw")}, with repeats allowed,` : commas(size);
  const verb = record === null ? "will be" : size === 1 ? "was" : "were";
  const planned = sizes.length > 1 ? ` The plan was for ${commas(totalOf(sizes[0]))}.` : "";
  return `${drawn} ${replace ? `${verb} made from ${all}` : `of ${all} ${verb} drawn`}.${planned}`;
}

/**
 * @param {number} count How many units are in every sample.
 * @param {string} unit
 * @returns {Said[]}
 */
function certainFact(count, unit) {
  return [["Certain", [count > 0 && `${counted(count, unit)} would be in the sample whatever the seed.`]]];
}
