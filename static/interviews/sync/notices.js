// The outbox's state in words.

import { element } from "../../base/element.js";

export { element };

/** "3 answers". Tapping one question twice is one answer. */
export function countOf(changes) {
  const count = new Set(
    changes.filter(({ item }) => item).map(({ form, kind, item }) => `${form} ${kind} ${item}`),
  ).size;
  const [number, noun] = count ? [count, "answer"] : [new Set(changes.map(({ form }) => form)).size, "form"];
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export const note = (kind, ...content) => element("p", { className: `note ${kind}` }, ...content);

/** Whatever needs a person: signing in, a lost right, a change that the server will not take. */
export function troubles(outbox, returnTo) {
  const found = [];
  const name = (id) => (outbox.form(id) ? `${outbox.form(id).title} of ${outbox.form(id).number}` : "a form");
  if (outbox.trouble === "sign_in" && outbox.unsent.length) {
    const link = element(
      "a",
      { href: `/accounts/login/?${new URLSearchParams({ next: returnTo })}` },
      "Sign in again",
    );
    if (outbox.store.atRisk) link.target = "_blank";
    found.push(
      note(
        "warning",
        "You are signed out. You can go on; the answers wait. ",
        link,
        " to send them. If you cannot sign in, ask the study’s administrator.",
      ),
    );
  }
  for (const id of outbox.denied) {
    found.push(
      note(
        "error",
        `You no longer have the right to ${name(id)}. Its unsent answers stay on this tablet. Ask the study’s administrator to give you that site again; they are then sent.`,
      ),
    );
  }
  for (const change of outbox.changes.filter(({ refused }) => refused)) {
    const discard = element("button", { type: "button", className: "btn btn-link" }, "Dismiss");
    discard.addEventListener("click", () => outbox.update((_held, draft) => draft.drop("changes", change)));
    const what =
      change.kind === "finish"
        ? "could not be finished"
        : `did not take “${change.new?.missing ?? change.new ?? ""}” (${change.item})`;
    found.push(note("error", `${name(change.form)} ${what}. ${change.refused} `, discard));
  }
  return found;
}

/** Replace a live region's content only if it differs, so that it is announced once. `changed` gets its old and new box. */
export function announce(region, nodes, changed = null) {
  if (region.textContent === nodes.map((node) => node.textContent).join("")) return;
  const before = region.getBoundingClientRect();
  region.replaceChildren(...nodes);
  changed?.([before, region.getBoundingClientRect()].filter(({ height }) => height));
}

/** For pages other than the wizard. */
export function showUnsent(region, outbox) {
  let waited = false;
  outbox.addEventListener("change", () => {
    const { unsent } = outbox;
    const link = location.pathname === "/offline/" ? "" : element("a", { href: "/offline/" }, "See which");
    waited ||= unsent.length > 0;
    const state = unsent.length
      ? [note("warning", `${countOf(unsent)} kept on this tablet, not yet sent. `, link)]
      : waited
        ? [note("success", "Everything on this tablet has been sent.")]
        : [];
    if (outbox.store.failing && !outbox.store.isDenied) {
      state.push(
        note(
          "warning",
          "This tablet’s storage does not answer, so unsent answers may not show. Trying again.",
        ),
      );
    }
    if (outbox.isUnstocked && link) {
      state.push(note("warning", "The residents for offline work could not be fetched. Trying again."));
    }
    announce(region, [...state, ...troubles(outbox, "/")]);
  });
}
