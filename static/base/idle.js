// Tells the server of taps, warns before the login runs out, and then hides what is private. The server decides.

import { cover, uncover } from "./cover.js";
import { element } from "./element.js";
import { csrfToken, request } from "./request.js";

const given = document.getElementById("idle").dataset;
const limit = given.limit * 1000;
const WARN = Math.min(120000, limit / 3);
const REPORT_EVERY = Math.min(60000, limit / 4);
const PATIENCE = 3000;
let deadline = Date.now() + given.left * 1000;
let reported = Date.now();
let tapped = false;
let over = false;
let warning = null;

function closeWarning() {
  warning?.close?.();
  warning?.remove();
  warning = null;
}

function warn() {
  if (warning) return;
  warning = element(
    "dialog",
    { className: "idle", ariaLabel: "Are you still there?" },
    element("h2", {}, "Are you still there?"),
    element(
      "p",
      {},
      "You will be signed out soon, to keep residents’ details private. Nothing that you entered is lost.",
    ),
    element(
      "form",
      { method: "dialog" },
      element("button", { className: "btn btn-primary" }, "Stay signed in"),
    ),
  );
  warning.addEventListener("close", ({ target }) => target === warning && report());
  document.body.append(warning);
  warning.showModal?.();
  window.screenChanged();
}

function hideNames(hidden) {
  for (const name of document.querySelectorAll("[data-private]")) name.hidden = hidden;
}

function end() {
  over = true;
  closeWarning();
  // An interview goes on as it does with no network.
  if ("goesOn" in given) hideNames(true);
  else cover(() => ask("GET"));
}

function goOn() {
  uncover();
  hideNames(false);
  // Signing in changes the token, here or in another tab.
  for (const input of document.querySelectorAll("[name=csrfmiddlewaretoken]")) input.value = csrfToken();
  over = false;
}

async function ask(method) {
  const options = { method, headers: { "X-CSRFToken": csrfToken() }, redirect: "manual" };
  const { response, json } = await request("/accounts/activity/", options, PATIENCE);
  // A tablet that has been handed over is sent to its one form.
  const login = response?.type === "opaqueredirect" ? {} : json;
  if (!login) return;
  if (login.user === given.user) {
    deadline = Date.now() + login.left * 1000;
    goOn();
    if (login.left * 1000 > WARN) closeWarning();
  } else if (login.user && !("goesOn" in given)) location.replace("/");
  else end();
}

function report() {
  closeWarning();
  tapped = false;
  reported = Date.now();
  deadline = reported + limit;
  ask("POST");
}

let checking = false;
async function tick() {
  if (over) return;
  if (Date.now() >= deadline) {
    end();
    return ask("GET");
  }
  if (tapped && Date.now() - reported >= REPORT_EVERY) report();
  else if (deadline - Date.now() <= WARN && !warning && !checking) {
    // Another tab may have been in use.
    checking = true;
    await ask("GET");
    checking = false;
    if (!over && deadline - Date.now() <= WARN) warn();
  }
}

for (const type of ["pointerdown", "keydown", "input", "wheel"]) {
  addEventListener(type, () => (tapped = !over && !warning), { capture: true, passive: true });
}
document.addEventListener("visibilitychange", () => {
  tick();
  if (!document.hidden) ask("GET");
});
setInterval(tick, 1000);
