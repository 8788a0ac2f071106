/** Makes one release of the built files. Folders are named after what they hold, so no cache can mix two releases. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const WEB = fileURLToPath(new URL(".", import.meta.url));

/**
 * The digest of each file in a folder, by its address there.
 * @param {string} folder
 */
function digestsIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).toSorted();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  /** @param {string} name */
  const digest = (name) =>
    createHash("sha256")
      .update(readFileSync(join(folder, name)))
      .digest("base64");
  return Object.fromEntries(files.map((name) => [name.replaceAll(sep, "/"), `sha256-${digest(name)}`]));
}

/** @param {unknown} content */
function nameOf(content) {
  return createHash("sha256").update(JSON.stringify(content)).digest("hex").slice(0, 12);
}

/**
 * Rename a folder after what it holds, and return its address in the release.
 * @param {string} folder
 */
export function nameByContent(folder) {
  const name = nameOf(digestsIn(folder));
  renameSync(folder, join(dirname(folder), name));
  return `${basename(dirname(folder))}/${name}/`;
}

/**
 * Name the folder of the scripts, and write the two files whose addresses never change.
 * @param {string} dist
 * @param {string} scripts
 */
export async function writeRelease(dist, scripts) {
  const app = nameByContent(scripts);
  const page = readFileSync(join(WEB, "index.html"), "utf8").replaceAll('="app/', `="${app}`);
  const files = digestsIn(dist);
  await build({
    entryPoints: [join(WEB, "src/offline.ts")],
    outdir: dist,
    bundle: true,
    minify: true,
    define: { RELEASE: JSON.stringify({ name: nameOf([page, files]), app, files }) },
  });
  writeFileSync(join(dist, "index.html"), page);
}
