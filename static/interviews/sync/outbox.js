// One user's changes on their way to the server. Only the server's own acknowledgement removes one.

import { csrfToken, request } from "../../base/request.js";
import { Store } from "./store.js";

const LONGEST_PAUSE = 15000;
const ADOPT_AFTER = 3000;
const BATCH = 200;

export const isOpen = (form) => form.status === "in_progress" || form.status === "returned";

/** crypto.randomUUID is missing on plain HTTP. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 15) | 64;
  bytes[8] = (bytes[8] & 63) | 128;
  const digits = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** Take the next of these changes for sending. Keystrokes in one box that no server has seen become one change. */
function claim(changes, draft) {
  const batch = [];
  for (const found of changes) {
    const last = batch[batch.length - 1];
    const change = { ...found };
    const mayJoin = [last, change].every((each) => each?.typed && !each.sent);
    if (mayJoin && last.kind === change.kind && last.item === change.item) {
      draft.drop("changes", batch.pop());
      change.old = last.old;
    } else if (batch.length === BATCH) break;
    batch.push(change);
  }
  for (const change of batch) if (!change.sent) draft.put("changes", { ...change, sent: true });
  return batch;
}

/** Whose form it is and what it holds, for a server that has been restored and knows it no longer. */
function about(form, kit) {
  const { participant_key, number, visit_key, title, date, revision, answers, notes } = form;
  const [, , version, wording] = form.blank.split("/");
  // A form that was queued before visits had keys has only the kit of its own time to name its visit.
  const visit_name = form.visit_name ?? kit?.visits.find(({ id, key }) => !key && id === form.visit)?.name;
  const given = { version, wording: wording === "own" ? null : wording };
  return { participant_key, number, visit_key, visit_name, title, date, revision, answers, notes, ...given };
}

/** Fires "change" when what it holds, or its `trouble`, may differ. */
export class Outbox extends EventTarget {
  /** "", "network", "storage" or "sign_in". */
  trouble = "";
  /** The forms to which the server says that this user has no right. */
  denied = new Set();
  /** The forms that the server last said were finished or locked. */
  closed = new Set();
  /** Forms to ask the server about, even with nothing to send. */
  stale = new Set();
  /** The form that is on the screen. It is kept again if the system clears the storage. */
  shown = null;
  /** The kit could not be fetched. */
  isUnstocked = false;
  #pause = 0;
  #timer = null;
  #round = Promise.resolve();
  #waiting = null;

  /** With `only`, nothing of any other form is sent or shown. The wizard has no use for the kits, which are large. */
  constructor(user, { only = null, kits = true } = {}) {
    super();
    Object.assign(this, { user, only, store: new Store(["changes", "forms", ...(kits ? ["kits"] : [])]) });
    let hadShown = false;
    this.store.addEventListener("change", () => {
      const id = this.shown?.id;
      const hasShown = Boolean(this.form(id));
      // Another tab has finished it, or the system has cleared the storage. The server knows which.
      if (hadShown && !hasShown && !this.closed.has(id)) this.stale.add(id);
      hadShown = hasShown;
      // Another tab may have added a change and closed.
      if ((this.unsent.length || this.stale.size) && !this.#timer) this.#later(ADOPT_AFTER);
      this.dispatchEvent(new Event("change"));
    });
    addEventListener("online", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  #own(rows) {
    const [changes, forms, kits] = [rows.changes, rows.forms, rows.kits ?? []].map((table) =>
      table.filter(({ user }) => user === this.user),
    );
    return { changes, forms, kit: kits[0] };
  }

  /** This user's `changes`, `forms` and `kit`. */
  get held() {
    return this.#own(this.store.rows);
  }

  get changes() {
    return this.held.changes.filter(({ form }) => !this.only || form === this.only);
  }

  get unsent() {
    return this.changes.filter((change) => !change.refused);
  }

  form(id) {
    return this.held.forms.find((form) => form.id === id);
  }

  /** The form, if the tablet has it. For that it is worth waiting until storage answers. */
  async find(id) {
    await this.store.until(() => !id || this.form(id) || this.store.isWhole || this.store.isDenied);
    return this.form(id);
  }

  /** Give `edit` what this user holds, and a draft to write to, with no other tab in between. */
  update(edit) {
    return this.store.update((draft) => edit(this.#own(draft.rows), draft));
  }

  add(form, details, delay = 0) {
    this.#later(delay);
    // A note adds to what was written, so one that may hide another is left to clash with it.
    const blind = details.kind === "answer" && this.store.lacksChangesOf(form);
    return this.store.add({ ...details, ...(blind && { blind }), id: newId(), user: this.user, form });
  }

  setUnstocked(isUnstocked) {
    this.isUnstocked = isUnstocked;
    this.dispatchEvent(new Event("change"));
  }

  #later(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = null;
      this.flush();
    }, delay);
  }

  /** Try once to send everything. Calls made during a round share the next one. */
  flush() {
    this.#waiting ??= this.#round = this.#round
      .catch(() => {})
      .then(() => {
        this.#waiting = null;
        return this.#sendAll();
      });
    return this.#waiting;
  }

  async #sendAll() {
    await this.store.update();
    // What such a tab last read may be long out of date.
    if (this.store.failing && document.hidden) return;
    let trouble = "";
    for (const form of new Set([...this.unsent.map((change) => change.form), ...this.stale])) {
      const failed = this.store.lacksChangesOf(form) ? "storage" : await this.#send(form);
      trouble ||= failed;
      if (failed === "sign_in") break;
    }
    this.trouble = trouble;
    this.#pause = trouble || this.denied.size ? Math.min(2 * this.#pause || 500, LONGEST_PAUSE) : 0;
    if (this.#pause) this.#later(this.#pause * (0.75 + Math.random() / 2));
    this.dispatchEvent(new Event("change"));
  }

  #known(id, { forms }) {
    return forms.find((form) => form.id === id) ?? (this.shown?.id === id ? this.shown : null);
  }

  /** Send one form's changes until none is left. Gives the trouble that stopped it, if any. */
  async #send(id) {
    for (;;) {
      const { batch, known } = await this.update((held, draft) => ({
        batch: claim(
          held.changes.filter(({ form, refused }) => form === id && !refused),
          draft,
        ),
        known: this.#known(id, held),
      }));
      const reply =
        batch.length || this.stale.has(id) ? await this.#post(id, batch, known) : { qolsite: "idle" };
      if (["network", "sign_in"].includes(reply.qolsite)) return reply.qolsite;
      this.stale.delete(id);
      this.denied[reply.qolsite === "denied" && batch.length ? "add" : "delete"](id);
      if (reply.qolsite === "saved") {
        this.closed[isOpen(reply.form) ? "delete" : "add"](id);
        const isNoted = await this.update((held, draft) =>
          this.#acknowledge(id, batch, reply.form, held, draft),
        );
        if (!isNoted) return "storage";
        if (batch.length < BATCH) return "";
      } else if (reply.qolsite === "refused") {
        const change = batch.find((each) => each.id === reply.change);
        await this.update((_held, draft) =>
          draft.put("changes", { ...change, sent: true, refused: reply.message }),
        );
        // The cause may be an answer that was changed elsewhere.
        this.stale.add(id);
      } else return "";
    }
  }

  /** False if the tablet's copy of the form is out of reach. Without the changes, it would lack their answers. */
  #acknowledge(id, batch, latest, held, draft) {
    const done = new Set(batch.map((change) => change.id));
    const known = this.#known(id, held);
    const isOver =
      !isOpen(latest) && held.changes.every((change) => change.form !== id || done.has(change.id));
    if (!known && !isOver && this.store.failing && !this.store.isDenied) return false;
    for (const change of batch) draft.drop("changes", change);
    if (isOver) draft.drop("forms", { user: this.user, id });
    else if (known && latest.revision >= known.revision) {
      // Otherwise another tab has had a later reply meanwhile.
      draft.put("forms", { ...known, unplaced: false, ...latest });
    }
    return true;
  }

  async #post(form, batch, known) {
    const id = newId();
    const token = csrfToken();
    if (!token) return { qolsite: "sign_in" };
    const changes = batch.map(({ seq, user, form, sent, typed, written, ...change }) => change);
    const envelope = { format: 1, request: id, user: this.user, form, sent_at: Date.now(), changes };
    const { json: reply } = await request("/sync/", {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": token },
      body: JSON.stringify(known ? { ...envelope, about: about(known, this.held.kit) } : envelope),
      redirect: "error",
    });
    // Anything else is no reply, a busy server or somebody else's page.
    return reply?.qolsite === "sign_in" || reply?.request === id ? reply : { qolsite: "network" };
  }
}
