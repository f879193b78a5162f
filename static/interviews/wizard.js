// The wizard with JavaScript: pages turn on the tablet, and each tap goes to the outbox.

import { listenToAids, offerAids } from "./aids.js";
import { Interview } from "./interview.js";
import { listenToKeys } from "./keys.js";
import { Outbox } from "./outbox.js";
import { checkTyped, enteredIn, listen } from "./questions.js";
import { showSaveState } from "./save-state.js";
import * as screens from "./screens.js";
import { closeForNextUser, keepBlanks, memory, remember, worksOffline } from "./tablet.js";
import { cleanText } from "./typed.js";

const ADVANCE_AFTER = 450, SETTLE_AFTER = 50, WAIT_FOR_SERVER = 6000;
const byId = (id) => document.getElementById(id);
const data = (id) => JSON.parse(byId(id).textContent);
const form = byId("answers"), screen = byId("screen"), { body } = document;
const query = new URLSearchParams(location.search);
const isPractice = "practice" in body.dataset, isBlank = "blank" in body.dataset;
const progress = { finishing: false, leaving: false, reason: byId("reason")?.value ?? "" };
let interview, advancing, settling;

/** The form that the server sent with this page or, in a blank wizard, the one that the tablet holds. */
async function openInterview() {
  const rules = data("rules"), sent = data("state");
  if (isPractice) return new Interview(rules, sent);
  if (!isBlank) {
    if (memory.get("signedOut") === body.dataset.user) return location.replace("/");
    memory.set("user", body.dataset.user);
    memory.set("handedOver", body.matches(".by-resident") && sent.id);
  }
  const user = body.dataset.user ?? memory.get("user"), handedOver = body.matches(".by-resident") ? sent.id : memory.get("handedOver");
  if (!user) return location.replace("/offline/");
  const outbox = new Outbox(user, handedOver);
  if (isBlank) await outbox.read();
  else if (!(await outbox.update((held, stores) => remember(user, sent, held, stores)))) outbox.stale.add(sent.id);
  const held = outbox.held.forms.find(({ id }) => id === (sent.id ?? handedOver ?? query.get("form")));
  if (!held || (isBlank && held.blank !== location.pathname)) return location.replace("/offline/");
  if (isBlank) outbox.stale.add(held.id);
  body.classList.toggle("by-resident", Boolean(handedOver));
  byId("participant").textContent = held.number;
  byId("conflict").querySelector("a").href = `/forms/${held.id}/conflicts/`;
  return new Interview(rules, held, outbox);
}

function turnTo(id) {
  clearTimeout(advancing);
  screens.show(id, interview);
  if (id === screens.SUMMARY) byId("reason").value = progress.reason;
  query.set("at", id);
  clearTimeout(settling);
  settling = setTimeout(settle, SETTLE_AFTER);
}

/** What can wait until the new question has been painted. */
function settle() {
  if (progress.leaving) return;
  screens.announce(interview);
  if (interview.outbox) showSaveState(interview, progress);
  offerAids();
  try {
    history.replaceState(null, "", `?${query}`);
  } catch {
    // Safari allows only so many of these in a row, and the address is a mere convenience.
  }
}

/** Go to the server's next page if it has everything, or else to the desk. With neither in reach, stay. */
async function leave() {
  const { outbox } = interview;
  form.inert = document.querySelector("footer").inert = true;
  await Promise.race([outbox.flush(), new Promise((resolve) => setTimeout(resolve, outbox.trouble ? 1000 : WAIT_FOR_SERVER))]);
  progress.leaving = true;
  form.inert = false;
  screen.inert = document.querySelector("footer").inert = interview.isFinished;
  update();
}

function update() {
  const { outbox, unsent } = interview, byResident = body.matches(".by-resident");
  if (interview.refresh()) screens.fill(interview);
  showSaveState(interview, progress);
  if (!progress.leaving) return;
  if (outbox.changes.some(({ refused, kind }) => refused && kind === "finish") && progress.finishing) {
    progress.leaving = progress.finishing = screen.inert = document.querySelector("footer").inert = false;
  } else if (!unsent.length && !progress.gone) {
    progress.gone = true;
    location.assign(`/forms/${interview.form.id}/interview/?leave`);
  } else if (worksOffline() && outbox.durable && !byResident && !progress.gone) {
    progress.gone = true;
    location.assign("/offline/");
  } else if (!interview.isFinished && !progress.gone) {
    progress.leaving = false;
    alert(byResident ? "Please give the tablet back to a member of staff." : "There is no network, so no other page can open yet. Leave this page open: the answers are sent when the network is back.");
  }
}

async function finish() {
  const reason = body.matches(".by-resident") ? "Left open by the resident." : (cleanText(progress.reason) ?? "");
  if (interview.sheet.gaps().length && !reason) {
    screen.querySelector("[data-error]").textContent = "Answer the open questions, or give a reason.";
    return byId("reason").focus();
  }
  progress.finishing = document.querySelector("footer").inert = true;
  await interview.finish(reason);
  await leave();
}

function go(where) {
  const { sheet } = interview, here = screens.current();
  if (!checkTyped(screen, sheet)) return;
  if (where === "next" && here !== screens.SUMMARY) turnTo(screens.after(sheet, here));
  else if (where === "back") turnTo(screens.before(sheet, here));
  else if (where === "summary") turnTo(screens.SUMMARY);
  else if (where === "finish") finish();
  else if (where === "pause") leave();
}

function listenToPage() {
  listen(screen, () => interview.sheet, (id, answer, typing) => interview.answer(id, answer, Boolean(typing)));
  listenToKeys(() => go("next"));
  listenToAids();
  screens.watch(interview);
  screen.addEventListener("input", ({ target }) => {
    if (target.name === "_note") interview.note(screens.current(), cleanText(target.value));
    if (target.name === "_reason") progress.reason = target.value;
  });
  screen.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='?at='], [name=_jump]");
    if (link) {
      event.preventDefault();
      turnTo(screens.find(interview.sheet, link.value ?? link.search.slice(4)));
    }
  });
  screen.addEventListener("pointerup", ({ target }) => {
    clearTimeout(advancing);
    if (document.documentElement.dataset.advance !== "on" || !target.closest(".option")) return;
    advancing = setTimeout(() => {
      const items = [...screen.querySelectorAll("[data-item]:not([hidden])")];
      if (items.every(({ dataset }) => interview.sheet.answers.has(dataset.item))) go("next");
    }, ADVANCE_AFTER);
  });
  // The commonest press by far need not go the long way round, through the form.
  byId("next").addEventListener("click", (event) => {
    if (event.target.value !== "next") return;
    event.preventDefault();
    go("next");
  });
  form.addEventListener("submit", (event) => {
    const where = event.submitter?.value ?? "next";
    if (isPractice && ["finish", "pause"].includes(where)) {
      form.elements._answers.value = JSON.stringify(Object.fromEntries(interview.sheet.answers));
      form.elements._page.value = screens.SUMMARY;
      return;
    }
    event.preventDefault();
    go(where);
  });
}

function listenToOutbox() {
  const { outbox } = interview;
  outbox.addEventListener("change", update);
  closeForNextUser(outbox);
  addEventListener("beforeunload", (event) => outbox.unsent.length && (!outbox.durable || outbox.writing) && event.preventDefault());
  byId("hand-over")?.addEventListener("submit", async (event) => {
    event.preventDefault();
    outbox.stale.add(interview.form.id);
    await outbox.flush();
    if (outbox.trouble) alert("Handing over needs the server, which keeps the tablet to this one form. Read the questions aloud instead.");
    else event.target.submit();
  });
  progress.finishing = progress.leaving = screen.inert = interview.isFinished;
  update();
  outbox.flush();
  keepBlanks([interview.form.blank]);
}

// Until the store has opened, a press of a button waits: posting the page would overtake the queue.
let pressed = null;
const holdPress = (event) => {
  event.preventDefault();
  pressed = event.submitter;
};
form.addEventListener("submit", holdPress);
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

interview = await openInterview();
if (interview) {
  const early = [...enteredIn(screen, interview.sheet, true)], note = screen.querySelector("[name=_note]");
  const touched = early.length || pressed || note?.value !== note?.defaultValue;
  for (const [id, answer] of early) if (interview.sheet.shows(id)) interview.answer(id, answer);
  if (note?.value !== note?.defaultValue) interview.note(screens.current(), cleanText(note.value));
  const at = screens.find(interview.sheet, touched || isPractice ? screens.current() : query.get("at"));
  // The page that the server drew stays if it is the right one, since a finger may be on it.
  if (at === screens.current()) screens.fill(interview);
  else turnTo(at);
  form.removeEventListener("submit", holdPress);
  listenToPage();
  if (interview.outbox) listenToOutbox();
  body.dataset.ready = "";
  if (pressed?.isConnected) pressed.click();
}
