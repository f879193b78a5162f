import { register } from "../wizard/twins.js";

function read(_item, text) {
  const found = /^([01]?[0-9]|2[0-3])[:.]([0-5][0-9])$/.exec(text);
  return found ? `${found[1].padStart(2, "0")}:${found[2]}` : undefined;
}

register("clock", { read });
