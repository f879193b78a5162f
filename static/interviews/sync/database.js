// The tablet's IndexedDB. Queues outlive releases: change this layout only with a migration.
//
//   changes  taps that the server has not acknowledged, in the order of `seq`
//   forms    the server's last word on each form that is open or unsent
//   kits     what each user needs to start a form offline

const DEADLINE = 3000;
const running = new Set();
let connection = null;
let frozen = false;

function abort(transaction) {
  try {
    transaction?.abort();
  } catch {
    // It has ended already.
  }
}

function disconnect() {
  connection?.close();
  connection = null;
}

// WebKit freezes a page that is left, with its transactions, and every later page would wait for them for ever.
addEventListener("pagehide", () => {
  frozen = true;
  running.forEach(abort);
  disconnect();
});
addEventListener("pageshow", () => (frozen = false));

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function connect(attempt) {
  const request = indexedDB.open("qolsite", 1);
  request.onupgradeneeded = () => {
    if (frozen) return abort(request.transaction);
    attempt.transaction = request.transaction;
    running.add(request.transaction);
    const create = (name, options) => request.result.createObjectStore(name, options);
    create("changes", { keyPath: "seq", autoIncrement: true }).createIndex("user", "user");
    create("forms", { keyPath: ["user", "id"] }).createIndex("user", "user");
    create("kits", { keyPath: "user" });
  };
  const database = await result(request);
  running.delete(attempt.transaction);
  if (frozen || attempt.isLate) return database.close();
  // An open tab must not hold up a later release's migration.
  database.onversionchange = disconnect;
  connection = database;
}

const keyOf = (table, row) => ({ changes: row.seq, forms: [row.user, row.id], kits: row.user })[table];
const idOf = (row) => `${row.user} ${row.id}`;

function writeDifference(store, before, after) {
  const left = new Map(before.map((row) => [idOf(row), row]));
  for (const row of after) {
    const old = left.get(idOf(row));
    const { seq, ...fields } = row;
    left.delete(idOf(row));
    if (row !== old) store.put(old?.seq ? { ...fields, seq: old.seq } : fields);
  }
  for (const row of left.values()) store.delete(keyOf(store.name, row));
}

async function run(attempt, tables, edit) {
  if (!connection && !frozen) await connect(attempt);
  if (frozen || attempt.isLate) throw new Error("The page has moved on");
  const transaction = connection.transaction(tables, "readwrite", { durability: "strict" });
  attempt.transaction = transaction;
  running.add(transaction);
  const ended = new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
  const found = await Promise.all(tables.map((table) => result(transaction.objectStore(table).getAll())));
  const rows = edit(Object.fromEntries(tables.map((table, n) => [table, found[n]])));
  tables.forEach((table, n) => {
    writeDifference(transaction.objectStore(table), found[n], rows[table]);
  });
  if ((await ended).type === "abort") throw transaction.error ?? new Error("Storage gave up");
  return rows;
}

/**
 * Give `edit` all rows of these tables and store the rows that it returns, with no other tab in between.
 * It ends within the deadline, which Safari does not promise. A connection that the system has closed is reopened.
 */
export async function transact(tables, edit) {
  const attempt = { transaction: null, isLate: false };
  const wasConnected = Boolean(connection);
  let timer;
  const deadline = new Promise((_resolve, reject) => {
    timer = setTimeout(() => {
      attempt.isLate = true;
      reject(new Error("Storage does not answer"));
    }, DEADLINE);
  });
  try {
    return await Promise.race([run(attempt, tables, edit), deadline]);
  } catch (error) {
    abort(attempt.transaction);
    disconnect();
    if (!wasConnected || attempt.isLate) throw error;
  } finally {
    clearTimeout(timer);
    running.delete(attempt.transaction);
  }
  return transact(tables, edit);
}
