// Keeps the scripts, the desk and blank wizards: nothing about a resident. RELEASE and FILES are set above.

const CACHE = `qolsite-${RELEASE}`;
const DESK = "/offline/";
const PATIENCE = 10000;
const INTERVIEW = /^\/forms\/([0-9a-f-]{36})\/interview\/$/;

/** Wi-Fi at the edge of its range neither answers nor fails. */
const within = (patience, promise) =>
  new Promise((resolve, reject) => {
    promise.then(resolve, reject);
    setTimeout(reject, patience);
  });

/** Store a page, if it is ours and of this release: it must find its scripts here. */
async function keep(path) {
  const response = await fetch(path, { redirect: "error" });
  if (response.headers.get("X-Release") !== RELEASE) throw new Error("Not a page of this release");
  await (await caches.open(CACHE)).put(path, response);
}

async function blanksOfOtherReleases() {
  const others = (await caches.keys()).filter((name) => name !== CACHE);
  const requests = await Promise.all(others.map(async (name) => (await caches.open(name)).keys()));
  return new Set(
    requests
      .flat()
      .map(({ url }) => new URL(url).pathname)
      .filter((path) => path.startsWith(DESK)),
  );
}

// A release takes over only once it holds all that the one before held. Until then that one goes on working.
async function install() {
  await (await caches.open(CACHE)).addAll(FILES);
  for (const path of (await blanksOfOtherReleases()).add(DESK)) {
    await keep(path).catch(async (error) => {
      if (path === DESK || (await fetch(path, { redirect: "error" })).status !== 404) throw error;
    });
  }
  await self.skipWaiting();
}

async function activate() {
  for (const name of await caches.keys()) if (name !== CACHE) await caches.delete(name);
  await self.clients.claim();
}

const stored = (path) => caches.match(path, { cacheName: CACHE, ignoreVary: true });

/** True if all are stored, and the page that asks, known by its `script`, is of this release. */
async function keepBlanks({ blanks, script }) {
  // A page that was still loading when this worker took over was not claimed then.
  await self.clients.claim().catch(() => {});
  let complete = FILES.includes(script);
  for (const path of blanks) {
    if (!path.startsWith(DESK) || (await stored(path))) continue;
    await within(3 * PATIENCE, keep(path)).catch(() => (complete = false));
  }
  return complete;
}

async function storedOrFetched(request, { pathname }) {
  const isBlank = pathname.startsWith(DESK) && pathname !== DESK;
  const failed = () => (isBlank ? Response.redirect(`${DESK}?missing`) : Response.error());
  return (await stored(pathname)) ?? within(PATIENCE, fetch(request)).catch(failed);
}

async function fetchedOrDesk(request, url) {
  const form = INTERVIEW.exec(url.pathname)?.[1];
  const atBedside = form || url.pathname === "/";
  try {
    const response = await (atBedside ? within(PATIENCE, fetch(request)) : fetch(request));
    if (response.status < (atBedside ? 500 : 502)) return response;
  } catch {
    // There is no server to be reached.
  }
  const query =
    form &&
    !url.searchParams.has("leave") &&
    new URLSearchParams({ form, at: url.searchParams.get("at") ?? "" });
  return Response.redirect(query ? `${DESK}?${query}` : DESK);
}

self.addEventListener("install", (event) => event.waitUntil(within(12 * PATIENCE, install())));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) =>
  event.waitUntil(
    keepBlanks(event.data).then((complete) => event.ports[0].postMessage(complete ? "stocked" : "lacking")),
  ),
);
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (request.method !== "GET") return;
  if (FILES.includes(url.pathname) || url.pathname.startsWith(DESK))
    event.respondWith(storedOrFetched(request, url));
  else if (request.mode === "navigate") event.respondWith(fetchedOrDesk(request, url));
});
