// Each design, in words for anyone.
"use strict";

/** @param {Plan["design"]} design */
function unitOf(design) {
  if ("places" in design) return "entrant";
  return "count" in design ? "item" : design.cluster.length > 0 ? "cluster" : "row";
}

/** @param {string} kind */
function placeWords(kind) {
  return kind === "open" ? "open to all" : `reserved for ${theirs(kind)}`;
}

/**
 * @param {LotteryDesign} design
 * @param {Urn} urn
 */
function lotteryMethod(design, { entries, kinds = [] }) {
  const order = design.levels.length > 0 ? `in the order ${listedTheirs(design.levels)}` : "lowest first";
  const places = kinds
    .slice(0, MOST_LISTED)
    .map(
      ({ kind, count, eligible }) =>
        `${commas(count)} ${placeWords(kind)}` +
        (eligible ? ` (${commas(eligible.filter(Boolean).length)} eligible)` : ""),
    );
  return [
    `The seed and each entrant's ${theirs(design.id)} give them a ticket, and the lowest ticket comes first.`,
    entries &&
      `Each has as many tickets as ${theirs(design.entries ?? "")} says, ` +
        `${commas(totalOf(entries))} in all, and their lowest counts.`,
    design.priority !== null && `Priority counts before tickets. It is given by ${theirs(design.priority)}, ${order}.`,
    kinds.some(({ eligible }) => eligible) &&
      `Places go to the best-ranked eligible entrants, in this order: ${places.join("; ")}. ` +
        "Any left over are open to all.",
  ];
}

/** @param {FrameDesign} design */
function frameMethod({ strata, cluster, proportional_to: measure, replace, allocation, size, id = null }) {
  const unit = cluster.length > 0 ? "cluster" : "row";
  const shared =
    allocation === "proportional" && typeof size === "number" ? ", with shares in proportion to their sizes" : "";
  return [
    cluster.length > 0 && `Rows with the same ${listedTheirs(cluster)} make a cluster, and are drawn together.`,
    strata.length > 0 &&
      `The list is split into groups (strata) by ${listedTheirs(strata)}, and each is drawn from separately${shared}.`,
    measure === null
      ? `Every ${unit}${strata.length > 0 ? " in a group" : ""} has the same chance.`
      : `Chances are not equal: they are in proportion to ${theirs(measure)}.`,
    id !== null && `The seed and each ${unit}'s ${theirs(id)} give it a ticket, and the lowest tickets are drawn.`,
    replace ? `A ${unit} can be drawn more than once.` : `No ${unit} can be drawn twice.`,
    measure !== null &&
      !replace &&
      `A large enough ${unit} is certain to be drawn. The order of the result is not a ranking.`,
  ];
}

/** @param {ManifestDesign} design */
function manifestMethod({ count, method, replace, id }) {
  const named =
    method === "arlo"
      ? `Arlo's, with batches named by ${listedTheirs(id)}`
      : method === "rivest"
        ? "Rivest's"
        : "fairdraw's own";
  return [
    `Each row is a batch, with as many items as ${theirs(count)} says. Every item has the same chance.`,
    replace ? "An item can be drawn more than once." : "No item can be drawn twice.",
    `The method is ${named}.`,
  ];
}
