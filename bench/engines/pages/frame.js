// What all the pages share.

/** Runs the snippet, which finds `names` as it would in the module that it was pasted into. */
export function paste(names) {
  Object.assign(globalThis, names);
  return import("/snippet.js");
}

/** What has just been drawn on `canvas`, as RGBA in base 64. */
export function pixelsOf(canvas) {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  context.drawImage(canvas, 0, 0);
  return new Uint8Array(context.getImageData(0, 0, canvas.width, canvas.height).data.buffer).toBase64();
}

export const nextFrame = () => new Promise(requestAnimationFrame);
