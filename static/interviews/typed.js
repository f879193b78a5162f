// What a person types, read by the rules of instruments/answers.py.

const NUMBER = /^[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)$/;
const SNELLEN = /^([0-9]{1,4}(?:[.,][0-9]+)?)\s*\/\s*([0-9]{1,4}(?:[.,][0-9]+)?)$/;

const toNumber = (text) => (NUMBER.test(text) ? Number(text.replace(",", ".")) : NaN);

export const cleanText = (text) => text.replace(/[\0\p{Surrogate}]/gu, "").replaceAll("\r\n", "\n").trim() || null;

/** The answer; null for an empty box; undefined for what the item does not take. */
export function readTyped(item, typed) {
  const text = cleanText(typed);
  if (text === null || item.type === "text") return text;
  let number = toNumber(text.replace("\u2212", "-"));
  const fraction = item.snellen && SNELLEN.exec(text);
  if (fraction) number = Math.floor(Math.log10(toNumber(fraction[2]) / toNumber(fraction[1])) * 100 + 0.5) / 100;
  if (!(number >= item.min && number <= item.max)) return undefined;
  if (item.type === "decimal") return Number(number.toFixed(6)) + 0;
  return Number.isInteger(number) ? number + 0 : undefined;
}
