// The browser that the engines run in, and the server of their pages.
import { type Browser, chromium, type Page } from "playwright-core";
import { GpuError } from "../../src/errors.ts";
import { extname } from "node:path";
import { findChromium } from "../../tests/support/browser.ts";

/** The machine's own driver, which on Linux is Mesa's OpenGL; and failing that, Chromium's software one. */
const DRIVERS = [
  [
    "--enable-gpu",
    "--ignore-gpu-blocklist",
    ...Deno.build.os === "linux" ? ["--use-angle=gl-egl", "--use-webgpu-adapter=opengles"] : [],
  ],
  ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
];

const RENDERER = `{
  const gl = document.createElement("canvas").getContext("webgl2");
  gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL)
}`;

/**
 * Starts Chromium, and says what it draws with. Two rasterisers give some edge pixels to different triangles, which
 * under foliage is about one pixel in a hundred, so it should be the one that draws the models.
 */
export async function launch(): Promise<{ browser: Browser; renderer: string }> {
  for (const args of DRIVERS) {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: [...args, "--enable-unsafe-webgpu", "--disable-quic"],
      env: { ...Deno.env.toObject(), EGL_PLATFORM: "surfaceless" },
    });
    const renderer = await browser.newPage().then((page) => page.evaluate<string | undefined>(RENDERER));
    if (renderer) return { browser, renderer };
    await browser.close();
  }
  throw new GpuError(
    "Chromium has no WebGL 2. Install a driver, such as libegl1, libgles2 and libgl1-mesa-dri on Debian.",
  );
}

/** A page's files by path. A path that ends in a slash may have a folder instead, as a URL. */
export type Files = Record<string, string | Uint8Array | URL>;

const TYPES: Record<string, string> = {
  "": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

async function bodyAt(files: Files, path: string): Promise<string | Uint8Array | undefined> {
  const [, folder, rest] = /^(\/[^/]+\/)(.+)/.exec(path) ?? [];
  const file = files[folder ?? path];
  return file instanceof URL ? await Deno.readFile(folder ? new URL(rest, file) : file).catch(() => undefined) : file;
}

/** A page, and its own server on the loopback address. `files` may change between loads. */
export class Site implements AsyncDisposable {
  readonly #server: Deno.HttpServer<Deno.NetAddr>;

  private constructor(readonly page: Page, readonly files: Files) {
    this.#server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
      const path = new URL(request.url).pathname;
      const body = await bodyAt(files, path);
      const headers = { "content-type": TYPES[extname(path)] ?? "application/octet-stream" };
      return new Response(body as BodyInit, { status: body === undefined ? 404 : 200, headers });
    });
  }

  static async open(browser: Browser, files: Files): Promise<Site> {
    return new Site(await browser.newPage(), files);
  }

  /** Loads `/` afresh, and gives the bytes that the script `expression` resolves to in base 64. */
  async run(expression: string): Promise<Uint8Array> {
    await this.page.goto(`http://127.0.0.1:${this.#server.addr.port}/`);
    return Uint8Array.fromBase64(await this.page.evaluate(expression));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.page.close();
    await this.#server.shutdown();
  }
}
