import { extname, join } from "node:path";

/** The least that a file server knows. */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves a folder at 127.0.0.1. `hold` keeps a file back until the function that it gives is called. */
export function servingFolder(folder) {
  const held = new Map();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const { pathname } = new URL(url);
    await held.get(pathname.split("/").at(-1));
    const bytes = await Deno.readFile(join(folder, pathname)).catch(() => null);
    const headers = { "content-type": TYPES[extname(pathname)] ?? "application/octet-stream" };
    return new Response(bytes, { status: bytes ? 200 : 404, headers });
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}/`,
    hold(name) {
      const { promise, resolve } = Promise.withResolvers();
      held.set(name, promise);
      return resolve;
    },
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
