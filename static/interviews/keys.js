// Typing in a paper form: a digit chooses the printed code, and Enter goes on.

import { inAscii } from "./typed.js";

const root = document.getElementById("screen");
const shown = () => [...root.querySelectorAll("[data-item]:not([hidden])")];
const isTextBox = (control) => control.matches("textarea, input:not([type=radio])");
const REASONS = { r: "refused", u: "unable" };
const after = (question) => shown()[shown().indexOf(question) + 1];
let lastUsed = null;

/** The question that has the focus, or else the page's last to be used, or its first. */
export function questionInHand() {
  const focused = document.activeElement.closest("[data-item]:not([hidden])");
  return focused ?? shown().find(({ dataset }) => dataset.item === lastUsed) ?? shown()[0];
}

/** A number's box takes the focus only with its first digit, so that R and U work there too. */
function enter(question) {
  (question.querySelector("textarea") ?? question.querySelector(":is(h1, h2)")).focus();
  question.scrollIntoView({ block: "nearest" });
}

export function listenToKeys(isAsking, goOn) {
  // The digits typed so far for one question, and the follow-up to which they have just moved the focus.
  let digits = { question: null, typed: "" }, movedTo = null;
  // What a finger or a mouse last pressed, while that still tells what a key means.
  let tapped = null;
  document.addEventListener("pointerup", ({ target }) => (tapped = target.closest("#screen :is(textarea, .option)")));
  for (const type of ["focusin", "click"]) {
    root.addEventListener(type, ({ target }) => (lastUsed = target.closest("[data-item]")?.dataset.item ?? lastUsed));
  }

  function choose(question, key) {
    const codes = new Map([...question.querySelectorAll(".options label")].map((row) => [row.querySelector("b").textContent.toLowerCase(), row.firstElementChild]));
    const begins = (text) => [...codes.keys()].some((code) => code.startsWith(text));
    const longer = digits.question === question ? digits.typed + key : key, typed = begins(longer) ? longer : key;
    const radio = codes.get(typed) ?? question.querySelector(`[value=${REASONS[key] ?? "none"}]`);
    digits = { question, typed };
    if (!radio) return;
    radio.focus();
    radio.click();
    const next = after(question), mayGrow = [...codes.keys()].some((code) => code !== typed && code.startsWith(typed));
    if (next && !mayGrow) enter((movedTo = next));
  }

  document.addEventListener("keydown", (event) => {
    const { target } = event, key = inAscii(event.key?.toLowerCase() ?? "");
    let question = questionInHand();
    // Safari marks the Enter that ends a composed word only by its code.
    const isComposing = event.isComposing || event.keyCode === 229;
    if (!question || !isAsking() || key === "shift") return;
    if (event.ctrlKey || event.metaKey || event.altKey || isComposing || target.closest("dialog")) return;
    if (tapped !== target) {
      // A tapped answer leads on to its follow-up, as a keyed one does.
      const isAnswered = question.contains(tapped) && tapped.matches(".option");
      if (isAnswered && key.trim().length === 1 && after(question)) enter((question = after(question)));
      tapped = null;
    }
    const justMoved = movedTo === question, box = question.querySelector("input:not([type=radio]), textarea");
    const takesText = box?.matches("textarea"), takesBack = key === "backspace" && justMoved && !(takesText && box.value);
    // Whoever has tapped into a box is writing, and means a new line by Enter.
    const isWriting = target === tapped || target !== box || document.body.matches(".by-resident");
    const breaksLine = target.matches("textarea") && (event.shiftKey || isWriting);
    const isEdit = key === "backspace" ? box?.value : key.length === 1 && !(key === " " && target.matches("input, button, summary"));
    movedTo = null;
    if (key === "enter" && !breaksLine && !target.matches("button, a, summary")) {
      digits = {};
      // Some press Enter after every code and some only after the page's last. Neither skips a follow-up.
      if (!justMoved && !event.repeat) after(question) ? enter(after(question)) : goOn();
    } else if (isTextBox(target) && !(takesBack && takesText && target === box)) return;
    else if (takesText && isEdit) return box.focus();
    else if (key === "backspace") {
      const cleared = takesBack ? shown()[shown().indexOf(question) - 1] : question;
      digits = {};
      cleared.querySelector("[name=_clear]").click();
      enter(cleared);
    } else if (box && /^[\d.,-]$/.test(key)) return box.focus(), box.select();
    else if (/^[\dnru]$/.test(key)) choose(question, key);
    else return;
    event.preventDefault();
  });
}
