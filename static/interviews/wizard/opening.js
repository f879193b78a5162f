// Finds the form that the wizard is to show.

import { announceHandOver, coverWhenHandedOver } from "../sync/hand-over.js";
import { Interview } from "./interview.js";
import { Outbox } from "../sync/outbox.js";
import { closeForNextUser, memory, remember } from "../sync/tablet.js";

const byId = (id) => document.getElementById(id);
const data = (id) => JSON.parse(byId(id).textContent);
const { body } = document;

/** The form that the server sent with this page, with what waits on the tablet. */
async function served(outbox, sent) {
  await outbox.store.open();
  const isLatest = await outbox.update((held, draft) => remember(outbox.user, sent, held, draft));
  if (!isLatest) outbox.stale.add(sent.id);
  return outbox.form(sent.id);
}

/** In a blank wizard, the form that the tablet holds. */
async function kept(outbox) {
  await outbox.store.open();
  byId("no-storage").hidden = outbox.store.isWhole;
  const form = await outbox.find(outbox.only ?? new URLSearchParams(location.search).get("form"));
  byId("no-storage").hidden = true;
  if (form?.blank !== location.pathname) return null;
  outbox.stale.add(form.id);
  return form;
}

/** Gives nothing if the tablet is on its way to another page instead. */
export async function openInterview() {
  const rules = data("rules");
  const sent = data("state");
  const isBlank = "blank" in body.dataset;
  if ("practice" in body.dataset) return new Interview(rules, sent);
  const user = isBlank ? memory.get("user") : body.dataset.user;
  const handedOver = isBlank ? memory.get("handedOver") : body.matches(".by-resident") ? sent.id : null;
  if (!user) return location.replace("/offline/");
  if (!isBlank) {
    if (memory.get("signedOut") === user) return location.replace("/");
    memory.set("user", user);
    announceHandOver(handedOver);
  }
  if (!handedOver) coverWhenHandedOver(user);
  const outbox = new Outbox(user, { only: handedOver, kits: false });
  const form = await (isBlank ? kept(outbox) : served(outbox, sent));
  if (!form) return location.replace("/offline/");
  closeForNextUser(outbox);
  body.classList.toggle("by-resident", Boolean(handedOver));
  byId("participant").textContent = form.number;
  return new Interview(rules, form, outbox, Boolean(handedOver));
}
