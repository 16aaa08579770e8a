// PlayCanvas itself, on WebGL in Chromium.
import library from "playcanvas/build/playcanvas.mjs" with { type: "text" };
import type { Browser } from "playwright-core";
import { fromBase64, openPage, subjectJson } from "./pages.ts";
import script from "./playcanvas_page.js" with { type: "text" };
import type { RealEngine, Subject } from "./real.ts";

const PAGE = `<script type="importmap">{"imports": {"playcanvas": "/playcanvas.js"}}</script>`;

export async function openPlayCanvas(subject: Subject, browser: Browser): Promise<RealEngine> {
  const opened = await openPage(browser, {
    "/": ["text/html", PAGE],
    "/playcanvas.js": ["text/javascript", library],
    "/page.js": ["text/javascript", script],
    "/subject.json": ["application/json", subjectJson(subject)],
  });
  return {
    mask: async ([{ code }]) =>
      fromBase64(await opened.page.evaluate(`import("/page.js").then(({ mask }) => mask(${JSON.stringify(code)}))`)),
    [Symbol.asyncDispose]: opened[Symbol.asyncDispose],
  };
}
