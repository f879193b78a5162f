// Typing in a paper form: a digit chooses the printed code, and Enter goes on.

import { inAscii } from "./typed.js";

const root = document.getElementById("screen");
const shown = () => [...root.querySelectorAll("[data-item]:not([hidden])")];
const isTextBox = (control) => control.matches("textarea, input:not([type=radio])");
const REASONS = { r: "refused", u: "unable" };

/** The question that has the focus, or else the page's first. */
export const questionInHand = () => document.activeElement.closest("[data-item]:not([hidden])") ?? shown()[0];

/** A number's box takes the focus only with its first digit, so that R and U work there too. */
function enter(question) {
  (question.querySelector("textarea") ?? question.querySelector(":is(h1, h2)")).focus();
  question.scrollIntoView({ block: "nearest" });
}

export function listenToKeys(isAsking, goOn) {
  // The digits typed so far for one question, and the follow-up to which they have just moved the focus.
  let digits = { question: null, typed: "" }, movedTo = null;
  // Whoever taps into a box is writing, and means a new line by Enter.
  let tapped = null;
  root.addEventListener("click", ({ target }) => (tapped = target));
  root.addEventListener("focusout", () => (tapped = null));

  function choose(question, key) {
    const codes = new Map([...question.querySelectorAll(".options label")].map((row) => [row.querySelector("b").textContent.toLowerCase(), row.firstElementChild]));
    const begins = (text) => [...codes.keys()].some((code) => code.startsWith(text));
    const longer = digits.question === question ? digits.typed + key : key, typed = begins(longer) ? longer : key;
    const radio = codes.get(typed) ?? question.querySelector(`[value=${REASONS[key] ?? "none"}]`);
    digits = { question, typed };
    if (!radio) return;
    radio.focus();
    radio.click();
    const next = shown()[shown().indexOf(question) + 1], mayGrow = [...codes.keys()].some((code) => code !== typed && code.startsWith(typed));
    if (next && !mayGrow) enter((movedTo = next));
  }

  document.addEventListener("keydown", (event) => {
    const { target } = event, key = inAscii(event.key?.toLowerCase() ?? ""), question = questionInHand();
    if (!question || !isAsking()) return;
    // Safari marks the Enter that ends a composed word only by its code.
    const isComposing = event.isComposing || event.keyCode === 229;
    if (event.ctrlKey || event.metaKey || event.altKey || isComposing || target.closest("dialog")) return;
    const justMoved = movedTo === question, box = question.querySelector("input:not([type=radio]), textarea");
    movedTo = null;
    const isWriting = target === tapped || target !== box || document.body.matches(".by-resident");
    const breaksLine = target.matches("textarea") && (event.shiftKey || isWriting);
    if (key === "enter" && !breaksLine && !target.matches("button, a, summary")) {
      const next = shown()[shown().indexOf(question) + 1];
      digits = {};
      // Some press Enter after every code and some only after the page's last. Neither skips a follow-up.
      if (!justMoved && !event.repeat) next ? enter(next) : goOn();
    } else if (isTextBox(target)) return;
    else if (key === "backspace") {
      const cleared = justMoved ? shown()[shown().indexOf(question) - 1] : question;
      digits = {};
      cleared.querySelector("[name=_clear]").click();
      enter(cleared);
    } else if (box?.matches("textarea") && key.trim().length === 1) return box.focus();
    else if (box && /^[\d.,-]$/.test(key)) return box.focus(), box.select();
    else if (/^[\dnru]$/.test(key)) choose(question, key);
    else return;
    event.preventDefault();
  });
}
