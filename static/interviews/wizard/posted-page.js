// A page of questions that is saved by posting it. Follow-ups open as their gates are answered.

import { Sheet } from "./logic.js";
import { enteredIn, listen, paint } from "./questions.js";
import { requireTwins } from "./twins.js";

requireTwins();

const data = (id) => JSON.parse(document.getElementById(id).textContent);
const form = document.getElementById("answers");
const sheet = new Sheet(data("rules"), data("state").answers);

for (const [id, answer] of enteredIn(form, sheet)) if (sheet.shows(id)) sheet.set(id, answer);
paint(form, sheet);
listen(
  form,
  () => sheet,
  (id, answer) => sheet.set(id, answer),
);

form.addEventListener("formdata", ({ formData }) => {
  formData.set("_followed", "");
  // A browser sends nothing for radios of which none is chosen, which the server takes as no change.
  for (const { dataset } of form.querySelectorAll("[data-item]"))
    if (!formData.has(dataset.item)) formData.set(dataset.item, "");
});
