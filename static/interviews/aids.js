// For a resident who sees poorly: show cards, reading aloud, and the tablet's display settings.

import { questionInHand } from "./keys.js";
import { element } from "./notices.js";

const byId = (id) => document.getElementById(id);
const speech = window.speechSynthesis;

/** The question that is being asked: the first that waits for an answer. */
function asking() {
  const waiting = [...document.querySelectorAll("#screen [data-item]:not([hidden])")].find((question) => !question.querySelector(":checked"));
  return waiting ?? questionInHand();
}

const optionsOf = (question) => [...(question?.querySelectorAll(".options label") ?? [])].map((row) => [row.querySelector("b").textContent, row.lastElementChild.textContent]);

function showCard() {
  const question = asking(), card = byId("card"), list = card.querySelector("ul");
  const ends = [...question.querySelectorAll(".scale > span")].map((end) => ["", end.textContent]);
  list.replaceChildren(...[...optionsOf(question), ...ends].map(([code, label]) => element("li", {}, element("b", {}, code), label)));
  card.showModal();
  // As large as the screen allows.
  let size = 96;
  do list.style.fontSize = `${size}px`;
  while ((list.scrollHeight > list.clientHeight || list.scrollWidth > list.clientWidth) && (size -= 4) >= 32);
}

/** A voice that runs on the device, so that nothing is sent to anyone, in the form's language. */
function voice() {
  const language = byId("card").querySelector("ul").lang.split("-")[0];
  const voices = speech?.getVoices().filter(({ localService, lang }) => localService && lang.split(/[-_]/)[0] === language) ?? [];
  return voices.find((one) => one.default) ?? voices[0];
}

function readAloud() {
  if (speech.speaking) return speech.cancel();
  const question = asking(), above = question.matches(".follow-up") ? [] : document.querySelectorAll("#screen .section [data-speak]");
  const texts = [...above, ...question.querySelectorAll("[data-speak]")].map((part) => part.textContent);
  for (const text of [...texts, ...optionsOf(question).map(([code, label]) => label || code)]) {
    const utterance = Object.assign(new SpeechSynthesisUtterance(text), { rate: 0.9, lang: voice().lang });
    utterance.voice = voice();
    speech.speak(utterance);
  }
}

let canSpeak = false;

/** Call after each turn of the page. */
export function offerAids() {
  if (canSpeak && speech.speaking) speech.cancel();
  byId("show-card").hidden = !document.querySelector("#screen :is(.options, .scale)");
  byId("read-aloud").hidden = !canSpeak || !questionInHand();
}

export function listenToAids() {
  const settings = byId("display").querySelector("form"), { dataset } = document.documentElement;
  const findVoice = () => {
    canSpeak = Boolean(voice());
    offerAids();
  };
  speech?.addEventListener?.("voiceschanged", findVoice);
  findVoice();
  byId("show-card").addEventListener("click", showCard);
  byId("read-aloud").addEventListener("click", readAloud);
  byId("open-display").hidden = false;
  byId("open-display").addEventListener("click", () => byId("display").showModal());
  settings.elements.size.value = dataset.size;
  for (const name of ["contrast", "advance"]) settings.elements[name].checked = dataset[name] === "on";
  settings.addEventListener("change", () => window.chooseDisplay(Object.fromEntries(new FormData(settings))));
  // Enter should go on with the interview afterwards, not open the dialog again.
  for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", () => asking()?.querySelector(":is(h1, h2)").focus());
}
