// One user's changes on their way to the server. Only the server's own acknowledgement removes one.

import { store, withoutStorage } from "./store.js";

const TIMEOUT = 15000, LONGEST_PAUSE = 15000, BATCH = 200;

export const isOpen = (form) => form.status === "in_progress" || form.status === "returned";

/** crypto.randomUUID is missing on plain HTTP. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 15) | 64;
  bytes[8] = (bytes[8] & 63) | 128;
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const csrfToken = () => /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];

/** Take a form's next changes for sending. Keystrokes in one box that no server has seen become one change. */
function claim(form, { changes }, stores) {
  const batch = [];
  for (const found of changes.filter((change) => change.form === form && !change.refused)) {
    const last = batch.at(-1), change = { ...found };
    if (change.typed && last?.typed && !last.sent && !change.sent && last.kind === change.kind && last.item === change.item) {
      stores.changes.delete(batch.pop().seq);
      change.old = last.old;
    } else if (batch.length === BATCH) break;
    batch.push(change);
  }
  for (const change of batch) if (!change.sent) stores.changes.put({ ...change, sent: true });
  return batch;
}

/** Fires "change" when its `held` or `trouble` may differ. */
export class Outbox extends EventTarget {
  /** What was last read from the store. */
  held = { changes: [], forms: [] };
  /** Changes that were added after that reading began. */
  added = [];
  /** "", "network" or "sign_in". */
  trouble = "";
  /** The forms to which the server says that this user has no right. */
  denied = new Set();
  /** The forms that the server last said were finished or locked. */
  closed = new Set();
  /** Forms to ask the server about, even with nothing to send. */
  stale = new Set();
  durable = true;
  writing = 0;
  #store = store;
  #pause = 0;
  #timer = null;
  #round = Promise.resolve();
  #waiting = null;

  /** With `only`, nothing of any other form is sent or shown. */
  constructor(user, only = null) {
    super();
    Object.assign(this, { user, only });
    addEventListener("online", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  get changes() {
    const stored = new Set(this.held.changes.map((change) => change.id));
    return [...this.held.changes, ...this.added.filter((change) => !stored.has(change.id))].filter(({ form }) => !this.only || form === this.only);
  }

  get unsent() {
    return this.changes.filter((change) => !change.refused);
  }

  async #use(method, ...args) {
    const used = this.#store;
    try {
      return await used[method](...args);
    } catch (error) {
      if (used !== store) throw error;
      if (this.durable) {
        const last = this.held.changes.at(-1)?.seq ?? 0;
        this.#store = withoutStorage({ forms: this.held.forms, changes: this.changes.map((change, n) => ({ seq: last + 1 + n, ...change, sent: true })) });
        this.durable = false;
      }
      // The new store began with every change that had been added.
      return method === "add" ? undefined : this.#store[method](...args);
    }
  }

  async update(edit) {
    const value = await this.#use("update", this.user, edit);
    await this.read();
    return value;
  }

  async read() {
    const stored = new Set(this.added.filter((change) => change.written));
    this.held = await this.#use("read", this.user);
    this.added = this.added.filter((change) => !stored.has(change));
    this.dispatchEvent(new Event("change"));
  }

  async add(form, details, delay = 0) {
    const change = { ...details, id: newId(), user: this.user, form };
    this.added.push(change);
    this.writing += 1;
    const written = this.#use("add", { ...change });
    this.dispatchEvent(new Event("change"));
    await written;
    change.written = true;
    this.writing -= 1;
    this.dispatchEvent(new Event("change"));
    this.#later(delay);
  }

  #later(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), delay);
  }

  /** Try once to send everything. Calls made during a round share the next one. */
  flush() {
    this.#waiting ??= this.#round = this.#round.catch(() => {}).then(() => {
      this.#waiting = null;
      return this.#sendAll();
    });
    return this.#waiting;
  }

  async #sendAll() {
    await this.read();
    let trouble = "";
    for (const form of new Set([...this.unsent.map((change) => change.form), ...this.stale])) {
      const failed = await this.#send(form);
      trouble ||= failed;
      if (failed === "sign_in") break;
    }
    this.trouble = trouble;
    this.#pause = trouble || this.denied.size ? Math.min(2 * this.#pause || 500, LONGEST_PAUSE) : 0;
    if (this.#pause) this.#later(this.#pause * (0.75 + Math.random() / 2));
    this.dispatchEvent(new Event("change"));
  }

  /** Send one form's changes until none is left. Gives the trouble that stopped it, if any. */
  async #send(form) {
    for (;;) {
      const batch = await this.#use("update", this.user, (held, stores) => claim(form, held, stores));
      const reply = batch.length || this.stale.has(form) ? await this.#post(form, batch) : { qolsite: "idle" };
      if (["network", "sign_in"].includes(reply.qolsite)) return reply.qolsite;
      const wasStale = this.stale.delete(form);
      this.denied[reply.qolsite === "denied" && batch.length ? "add" : "delete"](form);
      if (reply.qolsite === "saved") await this.update((held, stores) => this.#acknowledge(form, batch, reply.form, wasStale, held, stores));
      else if (reply.qolsite === "refused") {
        const change = batch.find(({ id }) => id === reply.change);
        await this.update((held, stores) => stores.changes.put({ ...change, sent: true, refused: reply.message }));
        // The cause may be an answer that was changed elsewhere.
        this.stale.add(form);
      } else return "";
      if (reply.qolsite === "saved" && batch.length < BATCH) return "";
    }
  }

  #acknowledge(id, batch, latest, wasStale, { changes, forms }, stores) {
    const done = new Set(batch.map((change) => change.id)), known = forms.find((form) => form.id === id);
    this.closed[isOpen(latest) ? "delete" : "add"](id);
    for (const change of changes) if (done.has(change.id)) stores.changes.delete(change.seq);
    if (!isOpen(latest) && changes.every((change) => change.form !== id || done.has(change.id))) stores.forms.delete([this.user, id]);
    // Another tab may have had a later reply already.
    else if (known && (wasStale || latest.revision >= known.revision)) stores.forms.put({ ...known, ...latest });
  }

  async #post(form, batch) {
    const request = newId(), token = csrfToken(), controller = new AbortController();
    if (!token) return { qolsite: "sign_in" };
    const changes = batch.map(({ seq, user, form, sent, typed, written, ...change }) => change);
    const timer = setTimeout(() => controller.abort(), TIMEOUT);
    try {
      const response = await fetch("/sync/", {
        method: "POST",
        headers: { "Content-Type": "application/json", "X-CSRFToken": token },
        body: JSON.stringify({ format: 1, request, user: this.user, form, sent_at: Date.now(), changes }),
        redirect: "error",
        signal: controller.signal,
      });
      const reply = await response.json();
      if (reply.qolsite === "sign_in" || reply.request === request) return reply;
    } catch {
      // No reply, or somebody else's page.
    } finally {
      clearTimeout(timer);
    }
    return { qolsite: "network" };
  }
}
