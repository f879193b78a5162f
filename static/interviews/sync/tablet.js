// Who is using this tablet, and what it keeps for them so that they can work offline.

import { atMost, request } from "../../base/request.js";

/** Safari 15.5, Chrome 102 and Firefox 112 have all that the wizard's scripts use. Older ones get posted pages. */
export const isSupported = Boolean([].at && window.HTMLDialogElement && "inert" in HTMLElement.prototype);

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
    const isAnother = key === "qolsite.user" && newValue && newValue !== outbox.user;
    if (isAnother && !outbox.store.atRisk) location.replace("/");
  });
}

/** Have the service worker store these blank wizards. One of an earlier release cannot, so it is replaced first. */
export async function keepBlanks(blanks) {
  const registered = await navigator.serviceWorker?.register("/service-worker.js").catch(() => null);
  if (!registered) return;
  let timer;
  const ask = async () => {
    clearTimeout(timer);
    // Until the worker says that it has them all.
    timer = setTimeout(
      () =>
        registered
          .update()
          .catch(() => {})
          .then(ask),
      30000,
    );
    const { active } = await navigator.serviceWorker.ready;
    const channel = new MessageChannel();
    channel.port1.onmessage = ({ data }) => {
      if (data !== "stocked") return registered.update().catch(() => {});
      clearTimeout(timer);
      document.documentElement.dataset.offline = "ready";
    };
    active.postMessage({ blanks, script: new URL(import.meta.url).pathname }, [channel.port2]);
  };
  navigator.serviceWorker.addEventListener("controllerchange", ask);
  await ask();
}

/** Keep the server's word on a form, unless a later one is here already. True if it was kept. */
export function remember(user, form, { forms }, draft) {
  const isLatest = !forms.some((known) => known.id === form.id && known.revision > form.revision);
  if (isLatest) draft.put("forms", { ...form, user });
  return isLatest;
}

function dropForms(goes, { changes, forms }, draft) {
  for (const form of forms) {
    const isUnsent = changes.some((change) => change.user === form.user && change.form === form.id);
    if (goes(form) && !isUnsent) draft.drop("forms", form);
  }
}

/** Of users who left without signing out, keep only what is unsent. */
export const forgetOthers = ({ user, store }) =>
  store.update((draft) => {
    dropForms((form) => form.user !== user, draft.rows, draft);
    for (const kit of draft.rows.kits) if (kit.user !== user) draft.drop("kits", kit);
  });

/** Fetch the user's residents, questionnaires and open forms, and drop forms that are open no longer. */
async function restock(outbox) {
  const knownBefore = outbox.held.forms.filter((form) => form.revision >= 0).map((form) => form.id);
  const { json: reply } = await request("/sync/kit/", { redirect: "error" });
  if (reply?.qolsite !== "kit") return false;
  if (reply.user !== outbox.user || memory.get("user") !== outbox.user) return true;
  const { forms, open, ...kit } = reply;
  const gone = knownBefore.filter((id) => !open.includes(id));
  await outbox.update((held, draft) => {
    draft.put("kits", kit);
    for (const form of forms) if (!remember(outbox.user, form, held, draft)) outbox.stale.add(form.id);
  });
  navigator.storage?.persist?.();
  // If the server has lost a form or its last answers in a restore, this is the only copy.
  for (const id of gone) outbox.stale.add(id);
  if (outbox.stale.size) await outbox.flush();
  const hasEnded = ({ id, unplaced }) => gone.includes(id) && !outbox.stale.has(id) && !unplaced;
  await outbox.update((held, draft) => dropForms(hasEnded, held, draft));
  keepBlanks([...kit.instruments, ...outbox.held.forms].map(({ blank }) => blank));
  return true;
}

/** Restock, and try until that works. From the second failure on, the outbox says so. */
export async function keepStocked(outbox) {
  for (let pause = 2000; !(await restock(outbox)); pause = Math.min(2 * pause, 60000)) {
    outbox.setUnstocked(pause > 2000);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  outbox.setUnstocked(false);
}

/** Remove all that the tablet keeps for this user, but for what is unsent. */
export const unstock = (outbox) =>
  outbox.update((held, draft) => {
    draft.drop("kits", { user: outbox.user });
    dropForms(() => true, held, draft);
  });

/** Warn of unsent answers, which stay, and remove everything else. False if the user thinks better of it. */
export async function signOut(outbox) {
  await atMost(2000, outbox.flush());
  const warning =
    "Some answers have not been sent. They stay on this tablet, and are sent when you next sign in on it.";
  if (outbox.unsent.length && !confirm(`${warning} Sign out all the same?`)) return false;
  memory.set("user", null);
  await unstock(outbox);
  return true;
}
