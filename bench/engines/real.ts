// An engine itself, in an ordinary page. The page loads the level with the engine's own glTF loader, makes a camera and
// a sun, and runs the snippet as `tune` prints it. It sets nothing about shadows, and changes no shader.

import type { Browser } from "playwright-core";
import type { Camera } from "../../src/cascades/frustum.ts";
import type { Vec3 } from "../../src/cascades/vector.ts";
import type { EngineSettings } from "../../src/engines/config.ts";
import type { Snippet } from "../../src/engines/engine.ts";
import { ENGINES } from "../../src/engines/engines.ts";
import type { Size } from "../../src/views/views.ts";
import { type Files, Site } from "./browser.ts";

/** What a page draws. Its camera has `up`, and a finite far plane. */
export interface Take {
  camera: Camera;
  sun: Vec3;
  size: Size;
}

/** One kind of page. */
export interface PageKind {
  /** All that it serves for any snippet, besides the level. */
  files(): Promise<Files>;
  /** What it serves for these snippets, or for none. */
  filesFor(snippets: readonly Snippet[], settings: EngineSettings, level: Uint8Array): Promise<Files> | Files;
  /** The light that a byte of its frames stands for. */
  linear(byte: number): number;
}

export class RealEngine implements AsyncDisposable {
  readonly #unshadowed = new Map<string, Uint8Array>();

  private constructor(readonly site: Site, readonly kind: PageKind, readonly level: Uint8Array) {}

  static async open(browser: Browser, kind: PageKind, level: Uint8Array): Promise<RealEngine> {
    return new RealEngine(await Site.open(browser, { ...await kind.files(), "/level.glb": level }), kind, level);
  }

  /** The frame as RGBA, top row first. Without `pasted`, it has no shadows. */
  async frame(settings: EngineSettings, take: Take, pasted = true): Promise<Uint8Array> {
    const { engine, set } = settings;
    const snippets = pasted ? ENGINES[engine].snippets(set, { sun: take.sun, nonCasters: [] }) : [];
    Object.assign(this.site.files, await this.kind.filesFor(snippets, settings, this.level));
    return await this.site.run(`import("/page.js").then(({ draw }) => draw(${JSON.stringify(take)}))`);
  }

  /** The sun's visibility, a byte for each pixel: the share of the light without the snippet that is left with it. */
  async mask(settings: EngineSettings, take: Take): Promise<Uint8Array> {
    const key = JSON.stringify([take, settings.set.renderer]);
    if (!this.#unshadowed.has(key)) this.#unshadowed.set(key, await this.frame(settings, take, false));
    const [full, shadowed] = [this.#unshadowed.get(key)!, await this.frame(settings, take)];
    const { linear } = this.kind;
    return new Uint8Array(full.length / 4).map((_, i) => {
      const [whole, left] = [full, shadowed].map((rgba) => linear(rgba[4 * i + 1]));
      return whole > 0 ? Math.round(255 * Math.min(left / whole, 1)) : 0;
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.site[Symbol.asyncDispose]();
  }
}
