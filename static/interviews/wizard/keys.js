// Typing in a paper form: a digit chooses the printed code, and Enter goes on.

import { BOX, boxOf, shownIn } from "./questions.js";
import { inAscii } from "./typed.js";

const REASONS = { r: "refused", u: "unable" };
const MODIFIERS = ["shift", "capslock", "altgraph", "dead"];
const root = document.getElementById("screen");
const shown = () => shownIn(root);
const after = (question) => shown()[shown().indexOf(question) + 1];
const before = (question) => shown()[shown().indexOf(question) - 1];
const isCharacter = (key) => key.trim().length === 1;

// The digits typed so far for one question, and the follow-up to which they have just moved the focus.
let digits = {};
let movedTo = null;
// The box or answer that a finger or a mouse has pressed, and the question that was used last.
let tapped = null;
let lastUsed = null;
// The last key was no code, so a Backspace after it has nothing to take back.
let wasStray = false;

/** Call at each turn, so that nothing keyed or tapped on one page bears on the next. */
export function restartKeys() {
  digits = {};
  movedTo = tapped = lastUsed = null;
  wasStray = false;
}

/** The question that has the focus, or else the page's last to be used, or its first. */
export function questionInHand() {
  const focused = document.activeElement.closest("[data-item]:not([hidden])");
  return focused ?? shown().find((question) => question === lastUsed) ?? shown()[0];
}

function writeOn(box) {
  box.focus();
  box.setSelectionRange(box.value.length, box.value.length);
}

/** A number's box takes the focus only with its first digit, so that R and U work there too. */
function enter(question) {
  const box = question.querySelector("textarea");
  if (box) writeOn(box);
  else question.querySelector(":is(h1, h2)").focus();
  question.scrollIntoView({ block: "nearest" });
}

function choose(question, key) {
  const rows = [...question.querySelectorAll(".options label")];
  const codes = new Map(
    rows.map((row) => [row.querySelector("b").textContent.toLowerCase(), row.firstElementChild]),
  );
  const beginning = (text) => [...codes.keys()].filter((code) => code.startsWith(text));
  const longer = digits.question === question ? digits.typed + key : key;
  const typed = beginning(longer).length ? longer : key;
  const radio = codes.get(typed) ?? question.querySelector(`[value=${REASONS[key] ?? "none"}]`);
  digits = { question, typed };
  wasStray = !radio;
  if (wasStray) return;
  radio.focus();
  radio.click();
  if (!after(question) || beginning(typed).some((code) => code !== typed)) return;
  movedTo = after(question);
  enter(movedTo);
  // A page that is keyed in again replaces its text, as it does its codes.
  movedTo.querySelector("textarea")?.select();
}

function clear(question) {
  digits = {};
  question.querySelector("[name=_clear]").click();
  enter(question);
}

/** A tapped answer leads on to its follow-up, as a keyed one does. So does Tab from a filled box. */
function questionFor(key, target) {
  const question = questionInHand();
  if (tapped === target) return question;
  const isPastBox = boxOf(question)?.value && target.matches("[data-item] :is([type=radio], button)");
  const isAnswered = isPastBox || (question.contains(tapped) && tapped.matches(".option"));
  tapped = null;
  if (isAnswered && isCharacter(key) && after(question)) enter(after(question));
  return questionInHand();
}

/** True if the key has been dealt with, and the browser should do no more. */
function press(key, { target, shiftKey, repeat }, goOn) {
  const question = questionFor(key, target);
  const box = boxOf(question);
  const justMoved = movedTo === question;
  // Whoever has tapped into a box is writing, and means by Enter and Backspace what they mean anywhere.
  const isWriting = target.matches(BOX) && (target === tapped || document.body.matches(".by-resident"));
  const breaksLine = target.matches("textarea") && (shiftKey || isWriting);
  const isEmpty = !box?.value && !question.querySelector(":checked");
  const isEdit = key === "backspace" || (key === " " && !target.matches("input, button, summary"));
  const undoesStray = wasStray && key === "backspace";
  movedTo = null;
  wasStray = false;
  if (undoesStray) digits = {};
  else if (key === "enter" && !breaksLine && !target.matches("button, a, summary")) {
    digits = {};
    // Some press Enter after every code and some only after the page's last. Neither skips a follow-up.
    if (!justMoved && !repeat) after(question) ? enter(after(question)) : goOn();
  } else if (key === "backspace" && (justMoved || isEmpty) && before(question) && !isWriting) {
    if (!repeat) clear(before(question));
  } else if (target.matches(BOX)) return false;
  else if (box?.matches("textarea") && (isEdit ? box.value : isCharacter(key))) {
    writeOn(box);
    return false;
  } else if (key === "backspace") clear(question);
  else if (box && /^[\d.,-]$/.test(key)) {
    box.focus();
    box.select();
    return false;
  } else if (/^[\dnru]$/.test(key)) choose(question, key);
  else {
    wasStray = isCharacter(key);
    return false;
  }
  return true;
}

export function listenToKeys(isAsking, goOn) {
  // A click that a key makes has no `detail`, and one that the guard ignores never comes here.
  root.addEventListener("click", ({ target, detail }) => {
    if (!detail || !target.closest("[data-item]")) return;
    restartKeys();
    tapped = target.closest(`${BOX}, .option`);
  });
  for (const type of ["focusin", "click"]) {
    root.addEventListener(type, ({ target }) => (lastUsed = target.closest("[data-item]") ?? lastUsed));
  }

  document.addEventListener("keydown", (event) => {
    const { target } = event;
    const key = inAscii(event.key?.toLowerCase() ?? "");
    // Safari marks the Enter that ends a composed word only by its code.
    const isComposing = event.isComposing || event.keyCode === 229;
    if (!questionInHand() || !isAsking() || MODIFIERS.includes(key)) return;
    if (event.ctrlKey || event.metaKey || event.altKey || isComposing || target.closest("dialog")) return;
    if (target.name === "_note") {
      if (key === "escape") enter(questionInHand());
    } else if (press(key, event, goOn)) event.preventDefault();
  });
}
