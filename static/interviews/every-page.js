// On each page but the wizard: send what waits, stock up for offline work, and guard signing out.

import { showUnsent } from "./notices.js";
import { Outbox } from "./outbox.js";
import { forgetOthers } from "./store.js";
import { memory, restock, signOut, unstock } from "./tablet.js";

const region = document.getElementById("unsent"), signOutForm = document.querySelector("[data-sign-out]");
const { user, interviews, handedOver } = region.dataset;

if (!user) {
  memory.set("user", null);
  memory.set("signedOut", null);
} else if (memory.get("signedOut") === user && signOutForm) signOutForm.submit();
else if (handedOver === undefined) {
  memory.set("user", user);
  memory.set("handedOver", null);
  const outbox = new Outbox(user);
  showUnsent(region, outbox);
  signOutForm.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await signOut(outbox)) signOutForm.submit();
  });
  forgetOthers(user);
  await outbox.flush();
  await (interviews === undefined ? unstock : restock)(outbox);
}
