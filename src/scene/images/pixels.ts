/** A decoded image: 8-bit RGBA, top row first. */
export interface Pixels {
  width: number;
  height: number;
  rgba: Uint8Array;
}

/** The bytes of a file that a package ships. `fetch` reads a local one in Deno, and a served one in a browser. */
export async function packageFile(url: string | URL): Promise<ArrayBuffer> {
  return await (await fetch(url)).arrayBuffer();
}
