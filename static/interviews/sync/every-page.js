// On each page but the wizard: send what waits, stock up for offline work, and guard signing out.
// A browser that is too old for the wizard's scripts runs this too, since it may hold a queue.

import { announceHandOver, coverWhenHandedOver } from "./hand-over.js";
import { showUnsent } from "./notices.js";
import { Outbox } from "./outbox.js";
import { forgetOthers, isSupported, keepStocked, memory, signOut, unstock } from "./tablet.js";

const region = document.getElementById("unsent");
const signOutForm = document.querySelector("[data-sign-out]");
const { user, interviews, handedOver } = region.dataset;

async function serve() {
  memory.set("user", user);
  announceHandOver(null);
  coverWhenHandedOver(user);
  const outbox = new Outbox(user);
  showUnsent(region, outbox);
  signOutForm.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await signOut(outbox)) signOutForm.submit();
  });
  await outbox.store.open();
  await forgetOthers(outbox);
  await outbox.flush();
  await (interviews === undefined || !isSupported ? unstock(outbox) : keepStocked(outbox));
}

if (!user) {
  memory.set("user", null);
  memory.set("signedOut", null);
} else if (memory.get("signedOut") === user && signOutForm) signOutForm.submit();
else if (handedOver === undefined) serve();
