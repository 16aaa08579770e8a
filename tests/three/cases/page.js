// Offers the cases to a test that drives a browser.
import { CASES, REVISION, run } from "./mod.js";

const platform = {
  open() {
    const canvas = document.body.appendChild(document.createElement("canvas"));
    return {
      canvas,
      // three.js starts its frame in a callback that it has already asked for.
      nextFrame: () => new Promise(requestAnimationFrame),
      read() {
        const { width, height } = canvas;
        const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
        pen.drawImage(canvas, 0, 0);
        return Array.from(
          pen.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 === 1),
          (green) => green / 255,
        );
      },
    };
  },
};

globalThis.cases = { names: Object.keys(CASES), revision: REVISION, run: (name) => run(name, platform) };
