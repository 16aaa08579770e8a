// Opens pages in headless Chromium.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const findChromium = (): string => findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);

/** The browser that the environment's `variable` names, or the first of `usual` that is on the path. */
export function findBrowser(variable: string, usual: string[]): string {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const chosen = Deno.env.get(variable);
  const names = chosen ? [chosen] : usual;
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = [...chosen ? [chosen] : [], ...onPath].find((path) => existsSync(path));
  assert.ok(
    path,
    `Found no ${names.join(" or ")}. Run this through ./task, which installs it, or set ${variable} to its path.`,
  );
  return path;
}

/** Without these, Chromium loses a software device as soon as a WebGPU canvas is used. */
const CANVAS_FLAGS = ["--enable-features=Vulkan", "--use-vulkan=swiftshader", "--use-angle=swiftshader"];

/** With `webGpu`, pages get Chromium's own software adapter, SwiftShader; with `canvas`, they can present from it. */
export function launch({ webGpu = false, canvas = false } = {}): Promise<Browser> {
  const gpu = webGpu ? ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"] : ["--disable-gpu"];
  return chromium.launch({
    executablePath: findChromium(),
    args: [...gpu, ...canvas ? CANVAS_FLAGS : [], "--disable-quic"],
  });
}

/** Opens `html` from a file for `use`, and fails if the page logged an error or asked for anything else. */
export async function visit(
  browser: Browser,
  html: string,
  use: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): Promise<void> {
  const file = await Deno.makeTempFile({ suffix: ".html" });
  const url = pathToFileURL(file).href;
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
  try {
    await Deno.writeTextFile(file, html);
    const page = await context.newPage();
    const problems: string[] = [];
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
    page.on("request", (request) => request.url() !== url && problems.push(`asked for ${request.url()}`));
    await page.goto(url);
    assert.deepEqual(problems, []);
    await use(page);
    assert.deepEqual(problems, []);
  } finally {
    await context.close();
    await Deno.remove(file);
  }
}
