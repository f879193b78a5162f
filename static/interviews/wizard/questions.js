// Keeps the questions on the screen and a Sheet in step.

import { everyTwin, readTyped, twinOf } from "./twins.js";

export const BOX = "input:not([type=radio]), textarea";
export const boxOf = (question) => question.querySelector(BOX);
export const shownIn = (root) => [...root.querySelectorAll("[data-item]:not([hidden])")];
const questionsIn = (root) => root.querySelectorAll("[data-item]");

function showError(question, message) {
  const error = question.querySelector("[data-error]");
  // An error that is mended keeps its room, or the controls beneath it would jump.
  if (message) Object.assign(error, { textContent: message, hidden: false });
  if (!error.hidden) error.classList.toggle("mended", !message);
  boxOf(question)?.setAttribute("aria-invalid", Boolean(message));
}

/** Show the sheet's answers, and the follow-ups that they open. What is being typed keeps its spelling. */
export function paint(root, sheet, typing = null) {
  for (const question of questionsIn(root)) {
    const item = sheet.items.get(question.dataset.item);
    const answer = sheet.get(item.id);
    const box = boxOf(question);
    if (question.hidden === sheet.shows(item.id)) question.hidden = !question.hidden;
    const chosen = answer?.missing ?? (box ? "" : String(answer));
    for (const radio of question.querySelectorAll(answer === null ? ":checked" : "[type=radio]"))
      radio.checked = radio.value === chosen;
    const typed = box && readTyped(item, box.value);
    const stays = !question.hidden && (typed === undefined || (box === typing && typed === answer));
    if (box && !stays) box.value = answer?.missing ? "" : (answer ?? "");
    twinOf(item).paint(question, item, answer);
  }
}

/** The first question in whose box is something that it does not take. */
export const mistypedIn = (root, sheet) =>
  [...questionsIn(root)].find((question) => {
    const box = boxOf(question);
    return (
      box && !question.hidden && readTyped(sheet.items.get(question.dataset.item), box.value) === undefined
    );
  });

/** Point out anything typed that is no answer. True if there is none. */
export function checkTyped(root, sheet) {
  const question = mistypedIn(root, sheet);
  const box = question && boxOf(question);
  if (!question) return true;
  showError(question, `“${box.value.trim()}” is not ${question.querySelector("[data-takes]").textContent}.`);
  box.focus();
  return false;
}

/** What a question's controls hold now, given the one that was used last. */
function answerIn(item, control) {
  if (control.type !== "radio") return readTyped(item, control.value) ?? null;
  return /^\d+$/.test(control.value) ? Number(control.value) : { missing: control.value };
}

/** Call `answered(id, answer)` for each tap and keystroke under `root`. It must set the answer on the sheet. */
export function listen(root, currentSheet, answered) {
  function give(question, answer, typing) {
    const box = boxOf(question);
    if (box && !typing) box.value = "";
    showError(question, "");
    answered(question.dataset.item, answer, typing);
    paint(root, currentSheet(), typing);
  }

  root.addEventListener("input", ({ target }) => {
    const question = target.closest("[data-item]");
    if (!question) return;
    const answer = answerIn(currentSheet().items.get(question.dataset.item), target);
    give(question, answer, target.type === "radio" ? null : target);
  });

  root.addEventListener("click", (event) => {
    if (!event.target.closest("[name=_clear]")) return;
    event.preventDefault();
    give(event.target.closest("[data-item]"), null, null);
  });

  const itemOf = (question) => currentSheet().items.get(question.dataset.item);
  for (const twin of everyTwin())
    twin.listen(root, itemOf, (question, answer) => give(question, answer, null));
}

/** The answers in controls that were filled before any script ran, as [id, answer]. */
export function* enteredIn(root, sheet, onlyChanged = false) {
  for (const question of questionsIn(root)) {
    const radio = question.querySelector(":checked");
    const box = boxOf(question);
    const touched =
      radio && !radio.defaultChecked ? radio : box && box.value !== box.defaultValue ? box : null;
    const control = touched ?? (onlyChanged ? null : (radio ?? box));
    if (control) yield [question.dataset.item, answerIn(sheet.items.get(question.dataset.item), control)];
  }
}
