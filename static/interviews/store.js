// What the tablet keeps, in IndexedDB. Queues outlive releases: change this layout only with a migration.
//
//   changes  taps that the server has not acknowledged, in the order of `seq`
//   forms    the server's last word on each form that is open or unsent
//   kits     what each user needs to start a form offline

let connection = null, opening = null;

function open() {
  opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("qolsite", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("changes", { keyPath: "seq", autoIncrement: true }).createIndex("user", "user");
      request.result.createObjectStore("forms", { keyPath: ["user", "id"] }).createIndex("user", "user");
      request.result.createObjectStore("kits", { keyPath: "user" });
    };
    request.onsuccess = () => {
      // An open tab must not hold up a later release's migration.
      request.result.onversionchange = () => request.result.close();
      resolve((connection = request.result));
    };
    request.onerror = () => reject(request.error);
    // Safari sometimes never answers.
    setTimeout(() => reject(new Error("Storage does not answer")), 5000);
  }).finally(() => (opening = null));
  return opening;
}

const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));

/** Run `work` in one transaction, which begins in this very task if it can. A closed database is reopened. */
async function transact(mode, work, mayRetry = true) {
  const database = connection ?? (await open());
  try {
    const transaction = database.transaction(["changes", "forms", "kits"], mode, { durability: "strict" });
    const stores = Object.fromEntries([...transaction.objectStoreNames].map((name) => [name, transaction.objectStore(name)]));
    return await new Promise((resolve, reject) => {
      const value = Promise.resolve(work(stores, transaction));
      value.catch(reject);
      transaction.oncomplete = () => resolve(value);
      transaction.onabort = () => reject(transaction.error);
    });
  } catch (error) {
    if (connection === database) connection = null;
    database.close();
    if (!mayRetry) throw error;
    return transact(mode, work, false);
  }
}

const ofUser = (store, user) => result(store.index("user").getAll(user));

/** The same methods serve from memory where the browser gives no storage: see `withoutStorage`. */
export const store = {
  /** Nothing is read first, so the write is on its way even if the tab dies in the next instant. */
  add: (change) => transact("readwrite", ({ changes }, transaction) => {
    changes.add(change);
    transaction.commit?.();
  }),

  read: (user) => transact("readonly", async ({ changes, forms, kits }) => {
    const found = await Promise.all([ofUser(changes, user), ofUser(forms, user), result(kits.get(user))]);
    return { changes: found[0], forms: found[1], kit: found[2] };
  }),

  /** Give `edit` the user's changes and forms, and the stores to write to, with no other tab in between. */
  update: (user, edit) => transact("readwrite", async (stores) => {
    const [changes, forms] = await Promise.all([ofUser(stores.changes, user), ofUser(stores.forms, user)]);
    return edit({ changes, forms }, stores);
  }),
};

/** Of users who left without signing out, keep only what is unsent. */
export const forgetOthers = (user) => transact("readwrite", async ({ changes, forms, kits }) => {
  const [waiting, formKeys, kitKeys] = await Promise.all([changes.getAll(), forms.getAllKeys(), kits.getAllKeys()].map(result));
  for (const [owner, id] of formKeys) {
    if (owner !== user && !waiting.some((change) => change.user === owner && change.form === id)) forms.delete([owner, id]);
  }
  for (const owner of kitKeys) if (owner !== user) kits.delete(owner);
}).catch(() => {});

/** A store that lasts as long as the page, starting from what was last read. */
export function withoutStorage({ changes = [], forms = [] } = {}) {
  const table = (rows, key) => {
    const map = new Map(rows.map((row) => [key(row), row]));
    return { all: () => [...map.values()], put: (row) => map.set(key(row), row), delete: (name) => map.delete(String(name)) };
  };
  const stores = {
    changes: table(changes, (row) => String(row.seq)),
    forms: table(forms, (row) => String([row.user, row.id])),
    kits: table([], (row) => row.user),
  };
  let seq = Math.max(0, ...changes.map((change) => change.seq));
  const held = () => ({ changes: stores.changes.all(), forms: stores.forms.all() });
  return {
    add: async (change) => void stores.changes.put({ ...change, seq: ++seq }),
    read: async () => held(),
    update: async (user, edit) => edit(held(), stores),
  };
}
