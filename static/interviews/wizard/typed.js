// What a person types, read by the rules of instruments/answers.py.

const NUMBER = /^[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)$/;
// Python's white space is not that of \s and trim(). If the server trimmed more, the next edit would clash.
const SPACE = String.raw`[\p{White_Space}\x1c-\x1f]`, LENGTH = "([0-9]{1,4}(?:[.,][0-9]+)?)";
const ENDS = new RegExp(`^${SPACE}+|${SPACE}+$`, "gu");
const SNELLEN = new RegExp(`^${LENGTH}${SPACE}*/${SPACE}*${LENGTH}$`, "u");

const SIGNS = { "\u2212": "-", "－": "-", "＋": "+", "．": ".", "，": ",", "／": "/", "٫": "." }, DIGIT = /\p{Nd}/u;

/** Unicode keeps each script's digits in a run from 0 to 9, and some runs follow one another. */
function digitValue(digit) {
  let place = 0;
  while (DIGIT.test(String.fromCodePoint(digit.codePointAt(0) - place - 1))) place += 1;
  return place % 10;
}

/** Digits and signs as an English keyboard types them. */
export const inAscii = (text) => [...text].map((c) => SIGNS[c] ?? (DIGIT.test(c) ? digitValue(c) : c)).join("");

const toNumber = (text) => (NUMBER.test(text) ? Number(text.replace(",", ".")) : NaN);

/** Only an odd number of 128ths lies exactly between two millionths, and there Python takes the even one. */
const toSixPlaces = (number) => (Math.abs(number * 128) % 2 === 1 ? Math.round(number * 5e5) / 5e5 : Number(number.toFixed(6)));

export const cleanText = (text) => text.replace(/[\0\p{Surrogate}]/gu, "").replace(/\r\n/g, "\n").replace(ENDS, "") || null;

/** The answer; null for an empty box; undefined for what the item does not take. */
export function readTyped(item, typed) {
  const text = cleanText(typed);
  if (text === null || item.type === "text") return text;
  let number = toNumber(inAscii(text));
  const fraction = item.snellen && SNELLEN.exec(inAscii(text));
  if (fraction) number = Math.floor(Math.log10(toNumber(fraction[2]) / toNumber(fraction[1])) * 100 + 0.5) / 100;
  if (!(number >= item.min && number <= item.max)) return undefined;
  if (item.type === "decimal") return toSixPlaces(number) + 0;
  return Number.isInteger(number) ? number + 0 : undefined;
}
