// What the tablet keeps: IndexedDB, with the reserve on top. While IndexedDB fails, work goes on in the reserve.

import { atMost } from "../../base/request.js";
import { transact } from "./database.js";
import * as reserve from "./reserve.js";

const FIRST_RETRY = 300;
const LONGEST_PAUSE = 5000;
const WAIT_AT_OPENING = 4000;

/** Rows that are being edited, with a list of the writes. */
class Draft {
  writes = [];

  constructor(rows, waiting) {
    this.rows = { ...rows };
    for (const write of waiting) this.#apply(write);
  }

  #find({ table, user, id }) {
    return this.rows[table].find((row) => row.user === user && row.id === id);
  }

  #apply(write) {
    const { table, row } = write;
    const rows = this.rows[table];
    const old = rows && this.#find(write);
    // Another tab has had a later reply since.
    if (!rows || (row && old?.revision > row.revision)) return;
    if (!row) this.rows[table] = rows.filter((each) => each !== old);
    else this.rows[table] = old ? rows.map((each) => (each === old ? row : each)) : [...rows, row];
  }

  #write(table, { user, id }, row) {
    const write = { table, user, id, row };
    this.writes.push(write);
    this.#apply(write);
  }

  put(table, row) {
    this.#write(table, row, row);
  }

  drop(table, row) {
    this.#write(table, row, null);
  }
}

/** Fires "change" when `rows`, `failing` or `atRisk` may differ, also through another tab. */
export class Store extends EventTarget {
  /** All users' rows, by table. */
  rows;
  failing = false;
  /** IndexedDB has been read, so no row is missing. */
  isWhole = false;
  /** The browser gives no IndexedDB at all. */
  isDenied = false;
  /** Some change is nowhere but in this page. */
  atRisk = false;
  #stored;
  #turn = Promise.resolve();
  #pause = 0;
  #timer = null;
  #isRetrying = false;
  #otherTabs = window.BroadcastChannel && new BroadcastChannel("qolsite.store");

  constructor(tables) {
    super();
    this.tables = tables;
    this.rows = this.#stored = Object.fromEntries(tables.map((table) => [table, []]));
    this.#otherTabs?.addEventListener("message", () => this.update());
    addEventListener("storage", ({ key }) => key?.startsWith(reserve.PREFIX) && this.#catchUp());
    document.addEventListener("visibilitychange", () => this.failing && !document.hidden && this.#retry());
  }

  /** The first reading. It sits out a short failure, so that the page opens with every answer. */
  async open() {
    await atMost(
      WAIT_AT_OPENING,
      this.update().then(() => this.until(() => this.isWhole || this.isDenied)),
    );
  }

  async until(holds) {
    while (!holds()) await new Promise((resolve) => this.addEventListener("change", resolve, { once: true }));
  }

  /** The change is in `rows` at once. */
  add(change) {
    reserve.keep([{ table: "changes", user: change.user, id: change.id, row: change }]);
    if (this.failing) reserve.spill();
    this.#changed();
    return this.update();
  }

  /** Whether `rows` lacks earlier changes of this form, which later ones must not overtake. */
  lacksChangesOf(form) {
    return !this.isWhole && !this.isDenied && reserve.isQueued(form);
  }

  /** For a page that is about to end. */
  wouldLoseChanges() {
    reserve.spill();
    this.#changed();
    return this.atRisk;
  }

  /** Give `edit` a Draft of the latest rows, and keep its writes. It may be called again if a try fails. */
  update(edit = () => {}) {
    const done = this.#turn.then(async () => {
      if (!this.failing) {
        try {
          return await this.#commit(edit);
        } catch (error) {
          this.#fail(error);
        }
      }
      return this.#editReserve(edit);
    });
    this.#turn = done.catch(() => {});
    return done;
  }

  async #commit(edit) {
    let waiting;
    let draft;
    let value;
    this.#stored = await transact(this.tables, (rows) => {
      waiting = reserve.waiting().filter(({ table }) => this.tables.includes(table));
      draft = new Draft(rows, waiting.filter((write) => !reserve.wasMoved(write)).map(asSent));
      value = edit(draft);
      return draft.rows;
    });
    reserve.noteQueued(this.#stored.changes);
    reserve.release(waiting);
    this.isWhole = true;
    if (waiting.length || draft.writes.length) this.#otherTabs?.postMessage("");
    this.#changed();
    return value;
  }

  #editReserve(edit) {
    const draft = new Draft(
      this.#stored,
      reserve.waiting().map((write) => (this.isDenied ? write : asSent(write))),
    );
    const value = edit(draft);
    reserve.keep(draft.writes);
    reserve.spill();
    // A browser that has no IndexedDB at all has no row to remove.
    if (this.isDenied) reserve.release(reserve.waiting().filter(({ row }) => !row));
    this.#changed();
    return value;
  }

  #fail(error) {
    this.failing = true;
    this.isDenied = !this.isWhole && ["SecurityError", "ReferenceError"].includes(error?.name);
    this.#pause = Math.min(2 * this.#pause || FIRST_RETRY, LONGEST_PAUSE);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#retry(), this.#pause);
  }

  /** Beside the work, which must not wait for a storage that hangs. */
  async #retry() {
    if (this.#isRetrying) return;
    this.#isRetrying = true;
    clearTimeout(this.#timer);
    try {
      await this.#commit(() => {});
      this.failing = false;
      this.#pause = 0;
      this.update();
    } catch (error) {
      this.#fail(error);
    }
    this.#isRetrying = false;
  }

  #catchUp() {
    this.#changed();
    this.update();
  }

  #changed() {
    const waiting = reserve.waiting();
    this.rows = new Draft(this.#stored, waiting).rows;
    this.atRisk = waiting.some(({ table, row, isSafe }) => table === "changes" && row && !isSafe);
    this.dispatchEvent(new Event("change"));
  }
}

/** Another tab may send its own copy of a change from localStorage, so no keystrokes can be joined to it now. */
function asSent(write) {
  const isShared = write.table === "changes" && write.row && write.isSafe;
  return isShared ? { ...write, row: { ...write.row, sent: true } } : write;
}
