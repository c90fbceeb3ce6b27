// Measures, counts and priorities, as people write them.
"use strict";

const CURRENCY = [
  String.raw`[$\\\xa3\xa5\u0e3f\u20a0-\u20bf\u5143\u5186\uc6d0\uffe5\uffe6]|[A-Z]{1,3}[$\xa5]`,
  String.raw`Fr\.|Ft|K\u010d|kr\.?|lei|R|RM|Rp|Rs\.?|TL|z\u0142`,
  "AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KES|KRW|MXN|MYR",
  "NGN|NOK|NZD|PHP|PKR|PLN|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR",
].join("|");

/** Each way to write money, with its sign. C is the currency, and 0 stands for the number. */
const MONEY_FORMS = Object.entries({
  1: "C0 0C",
  "-1": "-0 0- (0) -C0 C-0 C0- -0C (C0) C(0) (0C) (0)C",
  0: "- C- -C",
}).flatMap(([sign, forms]) =>
  forms.split(" ").map((form) => ({
    sign: Number(sign),
    pattern: new RegExp(`^${form.replace(/[()]/g, "\\$&").replace("C", () => `(${CURRENCY})`)}$`),
  })),
);

/**
 * A reader of the cells of one column, which gives NaN for any that is not a number.
 * @param {string} dec
 */
function numberReader(dec) {
  const [mark, other] = dec === "." ? ["\\.", ","] : [",", "."];
  const thousands = String.raw`[1-9]\d{0,2}([${other} '\xa0\u202f\u2019])\d{3}(?:\1\d{3})*`;
  const groups = `(?:${thousands}${dec === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : ""})(?:${mark}\\d*)?`;
  const plain = new RegExp(`^[-+]?(\\d+(${mark}\\d*)?|${mark}\\d+)([eE][-+]?\\d+)?$`);
  const grouped = new RegExp(`^[-+]?${groups}$`);
  const amount = new RegExp(`^(?:${groups}|\\d+(?:${mark}\\d+)?)$`);
  const spacers = new RegExp(`[^-+\\d${mark}]`, "g");
  const ungrouped = (/** @type {string} */ text) => Number(text.replace(spacers, "").replace(dec, "."));
  /** @type {string | undefined} */
  let currency;

  /** @param {string} text */
  function money(text) {
    const digits = /\d(?:[^]*\d)?/.exec(text)?.[0];
    if (digits !== undefined && !amount.test(digits)) return NaN;
    const rest = digits === undefined ? text : text.replace(digits, "0");
    const shape = rest.replace(/[ \xa0\u202f]/g, "").replace(/[\u2013\u2014\u2212]/g, "-");
    for (const { sign, pattern } of MONEY_FORMS) {
      const match = pattern.exec(shape);
      if (match === null) continue;
      currency ??= match[1];
      return match[1] === undefined || match[1] === currency ? sign * ungrouped(digits ?? "0") : NaN;
    }
    return NaN;
  }

  return (/** @type {string} */ cell) => {
    const text = trimmed(cell);
    if (plain.test(text)) return Number(text.replace(",", "."));
    return grouped.test(text) ? ungrouped(text) : money(text);
  };
}

/**
 * A column of finite numbers that pass a test.
 * @param {Table} table
 * @param {string} name
 * @param {string} wanted
 * @param {(value: number) => boolean} allowed
 */
function numbers(table, name, wanted, allowed) {
  const read = numberReader(table.dec);
  return readColumn(table, name, wanted, (cell) => {
    const value = read(cell);
    return Number.isFinite(value) && allowed(value) ? value : undefined;
  });
}
