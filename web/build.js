/** Builds dist/: the page, the typesetter, Pyodide, and the package. `make web` runs it. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { loadPyodide } from "pyodide";
import { nameByContent, writeRelease } from "./release.js";

const PYODIDE = "node_modules/pyodide";
const WHEELS = "build/wheels";
/** These two get their names when they are complete. */
const APP = "dist/app/new";
const RUNTIME = "dist/runtime/new";

/** @param {string[]} words */
function pip(...words) {
  const python = process.env.PYTHON ?? "python3";
  execFileSync(python, ["-m", "pip", ...words, "--quiet", "--disable-pip-version-check"], { stdio: "inherit" });
}

/** @param {string} prefix */
function wheelOf(prefix) {
  const name = readdirSync(WHEELS).find((file) => file.startsWith(prefix));
  if (!name) throw new Error(`pip gave no wheel of ${prefix}`);
  return name;
}

/** Write Python and the package, and return what the scripts need to know of them. */
async function buildPython() {
  const lock = JSON.parse(readFileSync(`${PYODIDE}/pyodide-lock.json`, "utf8"));
  const platform = ["--python-version", lock.info.python, "--platform", `pyemscripten_${lock.info.abi_version}_wasm32`];
  pip("download", "--no-deps", "--only-binary=:all:", ...platform, "-r", "requirements.txt", "--dest", WHEELS);
  rmSync("../build/lib", { recursive: true, force: true }); // or setuptools packs modules that are gone
  pip("wheel", "--no-deps", "..", "--wheel-dir", WHEELS);
  const flint = wheelOf("python_flint");
  copyFileSync(`${WHEELS}/${flint}`, `${RUNTIME}/${flint}`);
  copyFileSync(`${PYODIDE}/pyodide.asm.wasm`, `${RUNTIME}/pyodide.asm.wasm`);
  writeFileSync(`${RUNTIME}/pyodide-lock.json`, JSON.stringify({ info: lock.info, packages: {} }));

  const python = await loadPyodide();
  python.mountNodeFS("/web", ".");
  python.unpackArchive(new Uint8Array(readFileSync(`${WHEELS}/${flint}`)), "zip");
  python.runPython(`${readFileSync("start.py", "utf8")}\nprepare_flint()`);
  python.runPython(readFileSync("precompile.py", "utf8"));
  const paths = [`${WHEELS}/${wheelOf("symresp")}`, `${PYODIDE}/python_stdlib.zip`, APP, RUNTIME];
  const { bundles, examples } = JSON.parse(python.globals.get("precompile")(...paths.map((path) => `/web/${path}`)));

  const files = [...readdirSync(RUNTIME).map((file) => `${RUNTIME}/${file}`), `${APP}/first.bundle`];
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  return { runtime: { folder: nameByContent(RUNTIME), bytes, flint, bundles }, examples };
}

// Node would print the line of an error, and all of Pyodide is one line.
process.on("uncaughtException", (error) => {
  console.error(error.stack);
  process.exit(1);
});
for (const folder of ["dist", WHEELS]) rmSync(folder, { recursive: true, force: true });
for (const folder of [APP, RUNTIME]) mkdirSync(folder, { recursive: true });
const { runtime, examples } = await buildPython();
await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: APP,
  assetNames: "fonts/[name]",
  bundle: true,
  minify: true,
  keepNames: true, // Pyodide finds its own functions by name
  format: "esm",
  external: ["node:*", "ws"],
  loader: { ".woff2": "file", ".woff": "empty", ".ttf": "empty", ".py": "text" },
  define: { RUNTIME: JSON.stringify(runtime), EXAMPLES: JSON.stringify(examples) },
});
const licences = ["licences.txt", "node_modules/katex/LICENSE"].map((file) => readFileSync(file, "utf8"));
writeFileSync("dist/licences.txt", licences.join("\n"));
await writeRelease("dist", APP);
