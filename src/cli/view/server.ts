// Serves a site to this machine alone. An address is looked up in the site, and is never turned into a path.
import { extname } from "node:path";
import { InputError } from "../../errors.ts";
import { fileProblem } from "../../files.ts";
import { type Content, INDEX, type Site } from "./site.ts";

export const HOST = "127.0.0.1";
/** A port that stays the same keeps bookmarks good. */
export const DEFAULT_PORT = 4917;

/** Another site can point its own name at this address, but then the browser sends that name. A tunnel may change the port. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

const refusal = (status: number, text: string, more = {}): Response =>
  new Response(`${text}\n`, { status, headers: { ...HEADERS, ...more } });

/** A file on disk is read at each request, so reloading the page shows a new export. */
async function reply(name: string, content: Content): Promise<Response> {
  const headers = { ...HEADERS, "content-type": TYPES[extname(name)] ?? "application/octet-stream" };
  if (!("path" in content)) return new Response(content, { headers });
  try {
    const { size, isFile } = await Deno.stat(content.path);
    if (!isFile) return refusal(404, "That is no longer a file.");
    const { readable } = await Deno.open(content.path);
    return new Response(readable, { headers: { ...headers, "content-length": `${size}` } });
  } catch (error) {
    return refusal(404, `That cannot be read: ${fileProblem(error)}.`);
  }
}

function answer(site: Site, request: Request): Response | Promise<Response> {
  if (!OWN_HOST.test(request.headers.get("host") ?? "")) return refusal(403, `Open the viewer at ${HOST}.`);
  if (request.method !== "GET" && request.method !== "HEAD") {
    return refusal(405, "Only reading.", { allow: "GET, HEAD" });
  }
  const name = URL.parse(request.url)?.pathname.slice(1) || INDEX;
  const content = site.get(name);
  return content ? reply(name, content) : refusal(404, "That is no part of the viewer.");
}

/** Throws an `InputError` if `port` is given and cannot be had. */
export function serve(site: Site, port?: number): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve(
      { hostname: HOST, port: port ?? DEFAULT_PORT, onListen() {} },
      (request) => answer(site, request),
    );
  } catch (error) {
    if (port === undefined) return serve(site, 0);
    const problem = error instanceof Deno.errors.AddrInUse ? "it is in use" : fileProblem(error);
    throw new InputError(`Cannot listen on --port ${port}: ${problem}. Give another, or 0 for any.`);
  }
}
