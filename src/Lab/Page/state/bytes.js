// Bytes as text, for links and for the library.

/** As large as the library takes a case to be. A short link could otherwise unpack to fill the memory. */
const MOST_BYTES = 4e6;

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  let letters = "";
  for (let start = 0; start < bytes.length; start += 8192)
    letters += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(letters);
}

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** Raw DEFLATE, in the base 64 that is safe in an address. @param {Uint8Array<ArrayBuffer>} bytes */
export async function pack(bytes) {
  const packed = await new Response(
    new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate-raw")),
  ).arrayBuffer();
  return toBase64(new Uint8Array(packed)).replace(/\+/g, "-").replace(/\//g, "_").replace(/=+$/, "");
}

/** @param {string} text */
export async function unpack(text) {
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, stream) {
      if ((size += chunk.length) > MOST_BYTES) throw new RangeError();
      stream.enqueue(chunk);
    },
  });
  try {
    const packed = new Blob([fromBase64(text.replace(/-/g, "+").replace(/_/g, "/"))]).stream();
    return new Uint8Array(
      await new Response(packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit)).arrayBuffer(),
    );
  } catch {
    throw new Error(
      size > MOST_BYTES
        ? "The link holds a file of more than 4 MB."
        : "The link is damaged. It may have been cut short when it was copied.",
    );
  }
}
