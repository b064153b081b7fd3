// Saves a picture as it stands on the page.

import { button, make } from "./elements.js";

const PNG_SCALE = 2;

/** @param {Blob} blob @param {string} name */
export function download(blob, name) {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Element} svg */
const svgFile = (svg) => new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });

/** @param {Element} svg @param {string} name */
async function savePng(svg, name) {
  const image = make("img", { src: URL.createObjectURL(svgFile(svg)) });
  await image.decode();
  const canvas = make("canvas", { width: PNG_SCALE * image.naturalWidth, height: PNG_SCALE * image.naturalHeight });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
}

/** @param {() => Element} picture @param {string} name Of the file, without its extension. */
export const saveButtons = (picture, name) => [
  button("PNG", () => savePng(picture(), name), "Save as PNG"),
  button("SVG", () => download(svgFile(picture()), `${name}.svg`), "Save as SVG"),
];
