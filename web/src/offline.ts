/** The service worker. It stores one release whole or not at all, and serves nothing else. */

/** Set by release.js: the folder of the scripts, and the digest of each file but the page itself. */
declare const RELEASE: { name: string; app: string; files: Record<string, string> };

/** TypeScript cannot load the types of a service worker beside those of a page. */
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const home = self.registration.scope;
/** Other copies of the page may live on the same host. */
const prefix = `symresp ${home} `;
const cacheName = prefix + RELEASE.name;

/** A host may add to the page, so it has no digest. A browser refuses to open one that came by a redirect. */
async function fetchPage(): Promise<Response> {
  const response = await fetch(new URL("index.html", home), { cache: "reload" });
  const text = await response.text();
  if (!response.ok || !text.includes(RELEASE.app)) throw new Error("the page is of another release");
  return new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

/** A copy that the browser holds will do, if its digest is right. */
async function fetchFile(name: string, integrity: string): Promise<Response> {
  const address = new URL(name, home);
  const stored = name.includes("/") ? await caches.match(address) : undefined; // folders are named by content
  if (stored) return stored;
  return fetch(address, { integrity }).catch(() => fetch(address, { integrity, cache: "reload" }));
}

async function store(): Promise<void> {
  const files = Object.entries(RELEASE.files).map(
    async ([name, digest]) => [name, await fetchFile(name, digest)] as const,
  );
  const responses = [["", await fetchPage()] as const, ...(await Promise.all(files))];
  const cache = await caches.open(cacheName);
  await Promise.all(responses.map(([name, response]) => cache.put(new URL(name, home), response)));
  await self.skipWaiting();
}

async function replaceOthers(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(others.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function serve(request: Request): Promise<Response> {
  const address = request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  return (await caches.match(address, { cacheName, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(store()));
self.addEventListener("activate", (event) => event.waitUntil(replaceOthers()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(home)) event.respondWith(serve(event.request));
});

export {};
