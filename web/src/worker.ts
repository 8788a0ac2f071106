/** Loads Python and the package, then answers one question at a time. */

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import startScript from "../start.py";
import type { News, Question } from "./protocol.ts";

/** Set by build.js. */
declare const RUNTIME: { folder: string; bytes: number; flint: string; bundles: string[] };

const folder = new URL(`../../${RUNTIME.folder}`, location.href).href;

function tell(news: News): void {
  postMessage(news);
}

function fail(error: unknown): void {
  tell({ kind: "failed", reason: String(error) });
}

/** Pyodide reports no progress, and waits for ever after some failures. So its downloads pass through here. */
function watchDownloads(): void {
  const download = fetch;
  let received = 0;
  globalThis.fetch = async (address) => {
    try {
      const response = await download(address);
      if (!response.ok || !response.body) throw new Error(`${response.url} gave status ${response.status}`);
      const counter = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, stream) {
          received += chunk.length;
          tell({ kind: "loading", share: received / RUNTIME.bytes });
          stream.enqueue(chunk);
        },
      });
      response.body.pipeTo(counter.writable).catch(fail);
      // Not every host knows the type of .wasm files, without which a browser refuses them.
      const headers = { "Content-Type": String(address).endsWith(".wasm") ? "application/wasm" : "application/zip" };
      return new Response(counter.readable, { headers });
    } catch (error) {
      fail(error);
      throw error;
    }
  };
}

async function bytesOf(address: string): Promise<ArrayBuffer> {
  return (await fetch(address)).arrayBuffer();
}

/** Python asks for this in the middle of an import, so it cannot be awaited. */
function fetchBundle(name: string): ArrayBuffer | undefined {
  const request = new XMLHttpRequest();
  request.open("GET", `${name}.bundle`, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? request.response : undefined;
}

async function start(): Promise<void> {
  watchDownloads();
  const [python, flint, first] = await Promise.all([
    loadPyodide({ indexURL: folder, packageBaseUrl: folder, createPyodideModule }),
    bytesOf(folder + RUNTIME.flint),
    bytesOf("first.bundle"),
  ]);
  python.unpackArchive(flint, "zip");
  python.runPython(startScript);
  const respond: (question: string) => string = python.globals.get("start")(first, RUNTIME.bundles, fetchBundle);
  addEventListener("message", (event: MessageEvent<Question>) => {
    try {
      tell({ kind: "reply", reply: JSON.parse(respond(JSON.stringify(event.data))) });
    } catch (error) {
      fail(error);
    }
  });
  tell({ kind: "ready" });
}

start().catch(fail);
