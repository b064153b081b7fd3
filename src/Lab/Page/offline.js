// A service worker that keeps the lab's files. The network comes first, so a newer lab is never hidden by a kept one.

/** @typedef {Event & {request: Request, waitUntil(work: Promise<unknown>): void, respondWith(answer: Promise<Response>): void}} Call */
const scope = /** @type {{addEventListener(type: string, listener: (event: Call) => void): void, skipWaiting(): void,
  clients: {claim(): Promise<void>}}} */ (/** @type {unknown} */ (self));

const store = () => caches.open(`tltransient ${new URL(".", location.href)}`);

async function keepAll() {
  /** @type {Course} */
  const { files } = await (await fetch("course.json")).json();
  await (await store()).addAll(["./", "course.json", "first/bench.json", ...files]);
}

/** @param {Call} event */
async function answer(event) {
  try {
    const response = await fetch(event.request);
    const copy = response.clone();
    if (response.ok) event.waitUntil(store().then((cache) => cache.put(event.request, copy)));
    return response;
  } catch {
    // A first picture that was never fetched is only missed.
    const kept = await (await store()).match(event.request, { ignoreSearch: true });
    return kept ?? (event.request.url.includes("/first/") ? Response.json({}) : Response.error());
  }
}

scope.addEventListener("install", (event) => {
  scope.skipWaiting();
  event.waitUntil(keepAll());
});
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
scope.addEventListener("fetch", (event) => event.request.method === "GET" && event.respondWith(answer(event)));
