// Writes that IndexedDB has not taken yet. They wait in this page, and in localStorage if it fails or the page ends.
// Any page on the tablet moves them on, so this layout outlives releases too.
//
//   qolsite.reserve.TABLE.USER.ID  { table, user, id, row, order, stamp }, whose `row` is null for a removal
//   qolsite.queued                 for each form with changes in IndexedDB, the id of the last
//   qolsite.epoch                  a random number, by which a page knows that the storage was cleared

export const PREFIX = "qolsite.reserve.";
const QUEUED = "qolsite.queued";
const EPOCH = "qolsite.epoch";
const nameOf = ({ table, user, id }) => `${PREFIX}${table}.${user}.${id}`;
const inPage = new Map();

function orElse(fallback, use) {
  try {
    return use(localStorage);
  } catch {
    return fallback;
  }
}

const spilled = (name) => orElse(null, (storage) => JSON.parse(storage.getItem(name)));

/** Every waiting write, oldest first. */
export function waiting() {
  const found = new Map(inPage);
  for (const name of orElse([], Object.keys)) {
    const write = name.startsWith(PREFIX) && found.get(name)?.isSafe !== false && spilled(name);
    if (write) found.set(name, { ...write, isSafe: true });
  }
  return [...found.values()].sort((a, b) => a.order - b.order);
}

export function keep(writes) {
  const orders = new Map(waiting().map((write) => [nameOf(write), write.order]));
  let last = Math.max(0, ...orders.values());
  for (const write of writes) {
    const order = orders.get(nameOf(write)) ?? ++last;
    inPage.set(nameOf(write), { ...write, order, stamp: Math.random(), isSafe: false });
  }
}

/** Copy to localStorage what is only in this page. */
export function spill() {
  for (const [name, write] of inPage) {
    const { isSafe, ...kept } = write;
    if (isSafe) continue;
    orElse(null, (storage) => {
      storage.setItem(name, JSON.stringify(kept));
      write.isSafe = true;
      if (!spilled(EPOCH)) storage.setItem(EPOCH, Math.random());
      write.epoch = spilled(EPOCH);
    });
  }
}

/** Whether another tab has taken this page's write from localStorage to IndexedDB. */
export const wasMoved = (write) => write.epoch === spilled(EPOCH) && !spilled(nameOf(write));

/** Let go of these writes, but not of later ones to the same rows. */
export function release(writes) {
  for (const write of writes) {
    const name = nameOf(write);
    const own = inPage.get(name);
    if (
      own &&
      (own.stamp === write.stamp || (own.isSafe && write.isSafe && spilled(name)?.stamp === write.stamp))
    ) {
      inPage.delete(name);
    }
    const isOutdated = own?.stamp === write.stamp && !own.isSafe;
    if (isOutdated || spilled(name)?.stamp === write.stamp)
      orElse(null, (storage) => storage.removeItem(name));
  }
}

export function noteQueued(changes) {
  const unsent = changes.filter(({ refused }) => !refused);
  const last = JSON.stringify(Object.fromEntries(unsent.map(({ form, id }) => [form, id])));
  orElse(null, (storage) => storage.getItem(QUEUED) !== last && storage.setItem(QUEUED, last));
}

/** Whether IndexedDB has changes of this form that have not been dealt with. It need not answer for that. */
export function isQueued(form) {
  const last = spilled(QUEUED)?.[form];
  return Boolean(last) && !waiting().some(({ id, row }) => id === last && !row);
}

addEventListener("pagehide", spill);
document.addEventListener("visibilitychange", () => document.hidden && spill());
