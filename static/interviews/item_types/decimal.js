// The twin of instruments/item_types/decimal.py.

import { register } from "../wizard/twins.js";
import { inAscii, SPACE, toNumber } from "../wizard/typed.js";

const LENGTH = "([0-9]{1,4}(?:[.,][0-9]+)?)";
const SNELLEN = new RegExp(`^${LENGTH}${SPACE}*/${SPACE}*${LENGTH}$`, "u");

const logMar = ([, distance, size]) =>
  Math.floor(Math.log10(toNumber(size) / toNumber(distance)) * 100 + 0.5) / 100;

/** Only an odd number of 128ths lies exactly between two millionths, and there Python takes the even one. */
const toSixPlaces = (number) =>
  Math.abs(number * 128) % 2 === 1 ? Math.round(number * 5e5) / 5e5 : Number(number.toFixed(6));

function read({ min, max, snellen }, text) {
  const fraction = snellen && SNELLEN.exec(inAscii(text));
  const number = fraction ? logMar(fraction) : toNumber(text);
  return number >= min && number <= max ? toSixPlaces(number) + 0 : undefined;
}

register("decimal", { read });
