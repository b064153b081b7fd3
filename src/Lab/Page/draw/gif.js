// Writes an animated GIF, which is the one kind of film that every slide program plays.

const CLEAR = 256,
  LAST_CODE = 4095;

/** A pixel of this index is as it was in the frame before. */
const UNCHANGED = 255;

/** @param {Uint8ClampedArray} rgba @param {number} at Six bits of each of its colours. */
const keyOf = (rgba, at) => ((rgba[at] >> 2) << 12) | ((rgba[at + 1] >> 2) << 6) | (rgba[at + 2] >> 2);

/** @param {number} key */
const colourOf = (key) => [key >> 12, (key >> 6) & 63, key & 63].map((part) => (part << 2) | (part >> 4));

/** @param {number[]} one @param {number[]} other */
const distance = (one, other) => (one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2;

/** @param {number} value */
const word = (value) => [value & 255, value >> 8];

/** @param {string} text */
const ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));

/** Each next colour is the one that those so far serve worst, weighed by how common it is. @param {ImageData[]} samples */
function paletteOf(samples) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const { data } of samples)
    for (let at = 0; at < data.length; at += 4) counts.set(keyOf(data, at), (counts.get(keyOf(data, at)) ?? 0) + 1);
  const seen = [...counts].map(([key, count]) => ({ colour: colourOf(key), count, gap: 1e6 }));
  return Array.from({ length: UNCHANGED }, () => {
    const { colour } = seen.reduce((worst, each) => (each.gap * each.count > worst.gap * worst.count ? each : worst));
    for (const each of seen) each.gap = Math.min(each.gap, distance(each.colour, colour));
    return colour;
  });
}

/** LZW, in codes that grow from nine bits to twelve, and in blocks of up to 255 bytes. @param {Uint8Array} indices */
function squeeze(indices) {
  /** @type {number[]} */
  const bytes = [];
  /** @type {Map<number, number>} */
  const table = new Map();
  let [held, bits, size, run] = [0, 0, 9, indices[0]];
  /** @param {number} code */
  const put = (code) => {
    for (held |= code << bits, bits += size; bits >= 8; held >>= 8, bits -= 8) bytes.push(held & 255);
  };
  put(CLEAR);
  for (const index of indices.subarray(1)) {
    const known = table.get((run << 8) | index);
    if (known === undefined) {
      put(run);
      const next = CLEAR + 2 + table.size;
      if (next <= LAST_CODE) table.set((run << 8) | index, next);
      else {
        put(CLEAR);
        table.clear();
      }
      size = next > LAST_CODE ? 9 : Math.max(size, 32 - Math.clz32(next));
    }
    run = known ?? index;
  }
  put(run);
  size = Math.min(12, Math.max(size, 32 - Math.clz32(CLEAR + 2 + table.size)));
  put(CLEAR + 1);
  bytes.push(held);
  const blocks = Array.from({ length: Math.ceil(bytes.length / 255) }, (_, k) => bytes.slice(255 * k, 255 * (k + 1)));
  return new Uint8Array([8, ...blocks.flatMap((block) => [block.length, ...block]), 0]);
}

export class Gif {
  /** @type {Uint8Array<ArrayBuffer>[]} */ #parts;
  /** @type {Uint8Array} */ #last;
  #nearest = new Int16Array(1 << 18).fill(-1);
  #palette;

  /** It loops for ever. @param {ImageData[]} samples Frames that have all its colours. */
  constructor(samples) {
    const [{ width, height }] = samples;
    this.#palette = paletteOf(samples);
    this.#last = new Uint8Array(width * height).fill(UNCHANGED);
    this.#parts = [
      new Uint8Array([...ascii("GIF89a"), ...word(width), ...word(height), 0xf7, 0, 0, ...this.#palette.flat(), 0, 0, 0]),
      new Uint8Array([0x21, 0xff, 11, ...ascii("NETSCAPE2.0"), 3, 1, 0, 0, 0]),
    ];
  }

  /** @param {ImageData} frame @param {number} seconds */
  add({ width, height, data }, seconds) {
    const changes = this.#last.map((before, pixel) => {
      const index = this.#indexOf(keyOf(data, 4 * pixel));
      return index === before ? UNCHANGED : (this.#last[pixel] = index);
    });
    const timing = [0x21, 0xf9, 4, 0b101, ...word(Math.round(100 * seconds)), UNCHANGED, 0];
    this.#parts.push(new Uint8Array([...timing, 0x2c, 0, 0, 0, 0, ...word(width), ...word(height), 0]), squeeze(changes));
  }

  finish() {
    return new Blob([...this.#parts, new Uint8Array([0x3b])], { type: "image/gif" });
  }

  /** @param {number} key */
  #indexOf(key) {
    if (this.#nearest[key] < 0) {
      const gaps = this.#palette.map((colour) => distance(colour, colourOf(key)));
      this.#nearest[key] = gaps.indexOf(Math.min(...gaps));
    }
    return this.#nearest[key];
  }
}
