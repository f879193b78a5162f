// Takes the page off the screen, with all that was typed into it, and offers the server's sign-in form instead.

import { element } from "./element.js";
import { request } from "./request.js";

const SIGN_IN = "/accounts/login/?next=/accounts/activity/";
let covered = null;

async function offerSignIn(place, signedIn, body) {
  const { response, text = "" } = await request(SIGN_IN, body && { method: "POST", body });
  if (response?.redirected) await signedIn();
  const page = new DOMParser().parseFromString(text, "text/html");
  const form =
    page.querySelector("main form") ??
    element(
      "form",
      {},
      element(
        "p",
        { className: "note warning" },
        "Signing in needs the server. Meanwhile you can ",
        element("a", { href: "/offline/" }, "interview offline"),
        ".",
      ),
      element("button", { className: "btn btn-primary" }, "Try again"),
    );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.inert = true;
    offerSignIn(
      place,
      signedIn,
      form.elements.csrfmiddlewaretoken && new URLSearchParams(new FormData(form)),
    );
  });
  place.replaceChildren(form);
  form.querySelector("input:not([type=hidden], [value])")?.focus();
}

export function cover(signedIn) {
  if (covered) return;
  covered = { nodes: [...document.body.childNodes], title: document.title, scrolled: scrollY };
  const place = element("div", { className: "narrow" });
  document.title = "Signed out – qolsite";
  document.body.replaceChildren(
    element(
      "main",
      { className: "frame" },
      element("h1", {}, "You are signed out"),
      element("p", { role: "alert" }, "Sign in again to go on where you were. What you typed is still here."),
      place,
    ),
  );
  offerSignIn(place, signedIn);
}

export function uncover() {
  if (!covered) return;
  document.body.replaceChildren(...covered.nodes);
  document.title = covered.title;
  scrollTo({ top: covered.scrolled, behavior: "instant" });
  covered = null;
}
