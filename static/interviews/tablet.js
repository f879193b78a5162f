// Who is using this tablet, and what it keeps for them so that they can work offline.

import { isOpen } from "./outbox.js";

/** `user`, `handedOver` (a form's id) and `signedOut` (offline, so the server has yet to hear). */
export const memory = {
  get(name) {
    try {
      return localStorage.getItem(`qolsite.${name}`);
    } catch {
      return null;
    }
  },
  set(name, value) {
    try {
      if (value) localStorage.setItem(`qolsite.${name}`, value);
      else localStorage.removeItem(`qolsite.${name}`);
    } catch {
      // Without storage there is no offline work to guard.
    }
  },
};

export const worksOffline = () => Boolean(navigator.serviceWorker?.controller);

/** A page left open in another tab must not show its answers to the next user. */
export function closeForNextUser(outbox) {
  addEventListener("storage", ({ key, newValue }) => {
    if (key === "qolsite.user" && newValue && newValue !== outbox.user && outbox.durable) location.replace("/");
  });
}

/** Have the service worker store these blank wizards. One of an earlier release cannot, so it is replaced first. */
export async function keepBlanks(blanks) {
  const registered = await navigator.serviceWorker?.register("/service-worker.js").catch(() => null);
  if (!registered) return;
  const ask = async () => {
    const { active } = await navigator.serviceWorker.ready, channel = new MessageChannel();
    channel.port1.onmessage = ({ data }) => {
      if (data === "stocked") document.documentElement.dataset.offline = "ready";
      else registered.update().catch(() => {});
    };
    active.postMessage({ blanks, script: new URL(import.meta.url).pathname }, [channel.port2]);
  };
  navigator.serviceWorker.addEventListener("controllerchange", ask);
  await ask();
}

/** Keep the server's word on a form, unless a later one is here already. True if it was kept. */
export function remember(user, form, { forms }, stores) {
  const isLatest = !forms.some((known) => known.id === form.id && known.revision > form.revision);
  if (isLatest) stores.forms.put({ ...form, user });
  return isLatest;
}

function dropForms(keeps, { changes, forms }, stores) {
  for (const form of forms) {
    if (!keeps(form) && !changes.some((change) => change.form === form.id)) stores.forms.delete([form.user, form.id]);
  }
}

/** Fetch the user's residents, questionnaires and open forms, and drop forms that are open no longer. */
export async function restock(outbox) {
  const knownBefore = new Set(outbox.held.forms.filter((form) => form.revision >= 0).map((form) => form.id));
  const reply = await fetch("/sync/kit/", { redirect: "error" }).then((response) => response.json()).catch(() => null);
  if (reply?.qolsite !== "kit" || reply.user !== outbox.user || memory.get("user") !== outbox.user) return false;
  const { forms, open, ...kit } = reply;
  await outbox.update((held, stores) => {
    stores.kits.put(kit);
    for (const form of forms) remember(outbox.user, form, held, stores);
    dropForms((form) => open.includes(form.id) || (isOpen(form) && !knownBefore.has(form.id)), held, stores);
  });
  navigator.storage?.persist?.();
  keepBlanks([...kit.instruments, ...outbox.held.forms].map(({ blank }) => blank));
  return true;
}

/** Remove all that the tablet keeps for this user, but for what is unsent. */
export const unstock = (outbox) => outbox.update((held, stores) => {
  stores.kits.delete(outbox.user);
  dropForms(() => false, held, stores);
});

/** Warn of unsent answers, which stay, and remove everything else. False if the user thinks better of it. */
export async function signOut(outbox) {
  await Promise.race([outbox.flush(), new Promise((resolve) => setTimeout(resolve, 2000))]);
  const warning = "Some answers have not been sent. They stay on this tablet, and are sent when you next sign in on it. Sign out all the same?";
  if (outbox.unsent.length && !confirm(warning)) return false;
  memory.set("user", null);
  await unstock(outbox);
  return true;
}
