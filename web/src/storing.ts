/** The page's side of offline use: see offline.ts. */

let isRegistered = false;

/** Store the release, or look for a newer one. Browsers allow this only on https and on localhost. */
export function keepForOffline(): void {
  if (isRegistered || !navigator.serviceWorker) return;
  isRegistered = true;
  navigator.serviceWorker
    .register("offline.js", { updateViaCache: "none" })
    .then((registration) => registration.update())
    .catch(() => {}); // offline, or storage is refused: the page works as it is
}

/** A newer release deletes the files of this one, so the page then opens it, after a call of `beforeLeaving`. */
export function followReleases(beforeLeaving: () => void): void {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  let isStored = workers.controller !== null;
  document.body.toggleAttribute("data-stored", isStored);
  workers.addEventListener("controllerchange", () => {
    if (isStored) {
      beforeLeaving();
      location.reload();
    }
    isStored = true;
    document.body.toggleAttribute("data-stored", true);
  });
}
