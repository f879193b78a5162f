// While the tablet is in a resident's hands, every other tab is covered. That needs no network.

import { element } from "../../base/element.js";
import { memory } from "./tablet.js";

// For a browser that gives no localStorage.
const otherTabs = window.BroadcastChannel && new BroadcastChannel("qolsite.handedOver");

/** Tell every tab which form the resident has, or with null that staff have the tablet. */
export function announceHandOver(form) {
  memory.set("handedOver", form);
  otherTabs?.postMessage(form);
}

export const isCovered = () => document.body.hidden;

/** Call on each page that is meant for this member of staff. */
export function coverWhenHandedOver(user) {
  const { title, body, documentElement: page } = document;
  // Outside the body, which the idle cover may replace.
  const cover = element(
    "main",
    { className: "frame" },
    element("h1", {}, "The tablet is with a resident"),
    element("p", {}, "This page comes back when a member of staff has signed in again."),
    element("p", {}, element("a", { href: "/" }, "Go to the resident’s questions")),
  );

  function follow(form) {
    if (Boolean(form) === isCovered()) return;
    if (!form && (memory.get("user") ?? user) !== user) return location.replace("/");
    for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close?.();
    window.speechSynthesis?.cancel();
    body.hidden = Boolean(form);
    document.title = form ? "qolsite" : title;
    if (form) page.append(cover);
    else cover.remove();
  }

  // A tab in the background, or a page in the back-forward cache, may have slept through the news.
  const look = () => (memory.get("handedOver") || memory.get("user")) && follow(memory.get("handedOver"));
  otherTabs?.addEventListener("message", ({ data }) => follow(data));
  addEventListener("storage", ({ key, newValue }) => key === "qolsite.handedOver" && follow(newValue));
  addEventListener("pageshow", look);
  document.addEventListener("visibilitychange", look);
}
