// Keeps the questions on the screen and a Sheet in step.

import { readTyped } from "./typed.js";

const boxOf = (question) => question.querySelector("input:not([type=radio]), textarea");
const questionsIn = (root) => root.querySelectorAll("[data-item]");

function markThermometer(question, item, answer) {
  const marker = question.querySelector(".marker");
  if (!marker) return;
  const known = typeof answer === "number";
  marker.setAttribute("visibility", known ? "visible" : "hidden");
  if (known) marker.setAttribute("transform", `translate(0 ${(500 * (item.max - answer)) / (item.max - item.min)})`);
}

function showError(question, message) {
  const error = question.querySelector("[data-error]");
  error.textContent = message;
  error.hidden = !message;
  boxOf(question)?.setAttribute("aria-invalid", Boolean(message));
}

/** Show the sheet's answers, and the follow-ups that they open. What is being typed is left alone. */
export function paint(root, sheet, typing = null) {
  for (const question of questionsIn(root)) {
    const item = sheet.items.get(question.dataset.item), answer = sheet.get(item.id), box = boxOf(question);
    if (question.hidden === sheet.shows(item.id)) question.hidden = !question.hidden;
    const chosen = answer?.missing ?? (box ? "" : String(answer));
    for (const radio of question.querySelectorAll(answer === null ? ":checked" : "[type=radio]")) radio.checked = radio.value === chosen;
    const mistyped = box && !question.hidden && readTyped(item, box.value) === undefined;
    if (box && (box !== typing || question.hidden) && !mistyped) box.value = answer?.missing ? "" : (answer ?? "");
    markThermometer(question, item, answer);
  }
}

/** Point out anything typed that is no answer. True if there is none. */
export function checkTyped(root, sheet) {
  for (const question of questionsIn(root)) {
    const box = boxOf(question);
    if (box && !question.hidden && readTyped(sheet.items.get(question.dataset.item), box.value) === undefined) {
      showError(question, `“${box.value.trim()}” is not ${question.querySelector("[data-takes]").textContent}.`);
      box.focus();
      return false;
    }
  }
  return true;
}

/** What a question's controls hold now, given the one that was used last. */
export function answerIn(question, item, control) {
  if (control.type !== "radio") return readTyped(item, control.value) ?? null;
  return /^\d+$/.test(control.value) ? Number(control.value) : { missing: control.value };
}

/** Call `answered(id, answer)` for each tap and keystroke under `root`. It must set the answer on the sheet. */
export function listen(root, currentSheet, answered) {
  function give(question, answer, typing) {
    const box = boxOf(question);
    if (box && !typing) box.value = "";
    showError(question, "");
    const closed = [...root.querySelectorAll("[data-item][hidden]")];
    answered(question.dataset.item, answer, typing);
    paint(root, currentSheet(), typing);
    closed.find((followUp) => !followUp.hidden)?.scrollIntoView({ block: "nearest" });
  }

  root.addEventListener("input", ({ target }) => {
    const question = target.closest("[data-item]");
    if (!question) return;
    const answer = answerIn(question, currentSheet().items.get(question.dataset.item), target);
    give(question, answer, target.type === "radio" ? null : target);
  });

  root.addEventListener("click", (event) => {
    const question = event.target.closest("[data-item]"), scale = event.target.closest("[data-thermometer]");
    if (event.target.closest("[name=_clear]")) {
      event.preventDefault();
      give(question, null, null);
    } else if (scale) {
      const { min, max } = currentSheet().items.get(question.dataset.item);
      const tube = scale.querySelector(".tube").getBoundingClientRect();
      const share = Math.min(1, Math.max(0, (tube.bottom - event.clientY) / tube.height));
      give(question, Math.round(min + share * (max - min)), null);
    }
  });
}

/** The answers in controls that were filled before any script ran, as [id, answer]. */
export function* enteredIn(root, sheet, onlyChanged = false) {
  for (const question of questionsIn(root)) {
    const radio = question.querySelector(":checked"), box = boxOf(question);
    const touched = radio && !radio.defaultChecked ? radio : box && box.value !== box.defaultValue ? box : null;
    const control = touched ?? (onlyChanged ? null : (radio ?? box));
    if (control) yield [question.dataset.item, answerIn(question, sheet.items.get(question.dataset.item), control)];
  }
}
