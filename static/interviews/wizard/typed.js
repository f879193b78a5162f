// What a person types, read by the rules of instruments/answers.py.

const NUMBER = /^[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)$/;
// Python's white space is not that of \s and trim(). If the server trimmed more, the next edit would clash.
export const SPACE = String.raw`[\p{White_Space}\x1c-\x1f]`;
const ENDS = new RegExp(`^${SPACE}+|${SPACE}+$`, "gu");

const SIGNS = { "\u2212": "-", "－": "-", "＋": "+", "．": ".", "，": ",", "／": "/", "٫": "." };
const DIGIT = /\p{Nd}/u;

/** Unicode keeps each script's digits in a run from 0 to 9, and some runs follow one another. */
function digitValue(digit) {
  let place = 0;
  while (DIGIT.test(String.fromCodePoint(digit.codePointAt(0) - place - 1))) place += 1;
  return place % 10;
}

/** Digits and signs as an English keyboard types them. */
export const inAscii = (text) =>
  [...text].map((c) => SIGNS[c] ?? (DIGIT.test(c) ? digitValue(c) : c)).join("");

export function toNumber(typed) {
  const text = inAscii(typed);
  return NUMBER.test(text) ? Number(text.replace(",", ".")) : NaN;
}

export const cleanText = (text) =>
  text
    .replace(/[\0\p{Surrogate}]/gu, "")
    .replace(/\r\n/g, "\n")
    .replace(ENDS, "") || null;
