// The library, as WebAssembly on a thread of its own. It takes one job at a time, and ends each with null.

const scope = /** @type {{postMessage(message: unknown, transfer?: Transferable[]): void}} */ (/** @type {unknown} */ (self));

/** @returns {Promise<(request: string) => void>} */
async function start() {
  const { dotnet } = await import(new URL("../runtime/dotnet.js", import.meta.url).href);
  const runtime = await dotnet.create();
  runtime.setModuleImports("worker", {
    /** @param {string} json @param {{slice(): Uint8Array}} data */
    post(json, data) {
      const { buffer } = data.slice();
      scope.postMessage({ json, buffer }, [buffer]);
    },
  });
  return (await runtime.getAssemblyExports("TlTransient.Wasm")).TlTransient.Wasm.Exports.Do;
}

const started = start();

// Not onmessage: where that is set, the runtime takes the worker for one of its own threads, and never starts.
addEventListener("message", async (event) => {
  try {
    const work = await started;
    scope.postMessage("begun");
    work(event.data);
    scope.postMessage(null);
  } catch (error) {
    reportError(error);
  }
});
