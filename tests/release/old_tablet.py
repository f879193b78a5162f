"""Giving a browser the storage of a release's tablet."""

LOAD = """async (kept) => {
    Object.assign(localStorage, kept.localStorage);
    for (const { name, version, stores } of kept.indexedDB) {
        await new Promise((resolve, reject) => {
            const request = indexedDB.open(name, version);
            request.onupgradeneeded = () => {
                for (const { name, keyPath, autoIncrement, indexes, rows } of stores) {
                    const store = request.result.createObjectStore(name, { keyPath, autoIncrement });
                    for (const index of indexes) store.createIndex(index.name, index.keyPath);
                    for (const row of rows) store.put(row);
                }
            };
            request.onsuccess = () => resolve(request.result.close());
            request.onerror = () => reject(request.error);
        });
    }
}"""

WAITING = """() => new Promise((resolve, reject) => {
    const request = indexedDB.open("qolsite");
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
        const count = request.result.transaction("changes").objectStore("changes").count();
        count.onsuccess = () => resolve(count.result);
        request.result.close();
    };
})"""
