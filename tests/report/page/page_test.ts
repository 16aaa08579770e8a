import assert from "node:assert/strict";
import { decode } from "fast-png";
import type { Page } from "playwright-core";
import { reportPage } from "../../../src/report/page/page.ts";
import { encodePng } from "../../../src/report/draw/png.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import type { Results } from "../../../src/study/results/results.ts";
import { launch, visit } from "../../support/browser.ts";
import { flat, HOSTILE, oldRow, results, row, skipped, sweep } from "../fixtures.ts";

const PNGS: Record<string, Uint8Array> = {
  "red.png": await encodePng(flat(64, 24, [255, 0, 0])),
  "green.png": await encodePng(flat(64, 24, [0, 255, 0])),
  "truth.png": await encodePng(flat(64, 24, [0, 0, 255])),
};

const pageOf = (...all: Results[]) =>
  reportPage(
    all.map((results, i) => ({ label: `${i}.json`, results, readImage: (path) => Promise.resolve(PNGS[path]) })),
  );

const settings = resolveSettings({ preset: "textbook", mapSize: 512 });
const SAMPLE = results([
  row("slow", { frameMs: 100, wrong: 0.1, image: "green.png" }),
  row("good", { frameMs: 9, wrong: 0.2, image: "red.png", settings, traced: 3 }),
  row("poor", { frameMs: 20, wrong: 4, image: "absent.png" }),
  skipped("huge", "The adapter ran out of memory."),
]);

const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();

/** What Chart.js was given to draw in a section: for each chart, for each dataset, its values. */
const plotted = (page: Page, section: string): Promise<unknown[][][]> =>
  page.evaluate(`[...document.querySelectorAll("${section} canvas")].map((canvas) =>
    Chart.getChart(canvas).data.datasets.map(({ data }) => data.map((point) => point?.row?.name ?? point)))`);

/** The strongest channel on screen at a quarter and at three quarters of the way across the slider. */
async function sliderColours(page: Page) {
  const { width, height, channels, data } = decode(await page.locator("#wipe").screenshot());
  return [0.25, 0.75].map((share) => {
    const at = channels * (Math.floor(0.8 * height) * width + Math.floor(share * width));
    return ["red", "green", "blue"].find((_, channel) => data[at + channel] > 200);
  });
}

Deno.test("the report page works offline in Chromium", async (t) => {
  await using browser = await launch();

  await visit(browser, await pageOf(SAMPLE), async (page) => {
    await t.step("the answer comes first, then the times, the errors, and the recommendation's flags", async () => {
      const text = await page.innerText("main");
      assert.match(text, /^town on .*\s+The best trade-off between time and error is good, at 9.00 ms a frame/);
      assert.match(
        text,
        /no picture[^]*Time, in ms[^]*software adapter[^]*Error, as FLIP[^]*Skipped huge: The adapter ran/,
      );
      assert.match(text, /Best trade-off\s+good\s+9.00 ms.*\s+--preset textbook --map-size 512[^]*halving/);
      assert.equal(await page.locator("#adapters:visible, #trend:visible, #overview:visible").count(), 0);
    });

    await t.step("the charts tell the splits apart and stack the passes", async () => {
      assert.deepEqual(await plotted(page, "#trade-offs"), [[["slow", "poor"], ["good"], ["good", "slow"]]]);
      assert.deepEqual(await plotted(page, "#passes"), [[[3, 3, 3], [3.75, 3.75, 3.75], [4, 4, 4]]]);
    });

    await t.step("the keyboard sorts the table by number, both ways, with blanks last", async () => {
      const sortBy = async (name: string) => {
        await page.locator("#configurations thead button", { hasText: name }).press("Enter");
        return (await texts(page, "#configurations tbody th")).join();
      };
      assert.equal(await sortBy("frame ms"), "★ good,poor,★ slow");
      assert.equal(await sortBy("frame ms"), "★ slow,poor,★ good");
      assert.deepEqual(await texts(page, "[aria-sort=descending]"), ["frame ms"]);
      assert.equal(await sortBy("traced"), "★ good,★ slow,poor");
    });

    await t.step("the slider wipes between any configuration and the truth, by key or pointer", async () => {
      await page.locator("#time button", { hasText: "9.00" }).click();
      assert.deepEqual(await sliderColours(page), ["red", "blue"]);
      await page.selectOption("#other", { label: "★ slow" });
      assert.deepEqual(await sliderColours(page), ["red", "green"]);
      await page.locator("#configurations tbody button", { hasText: "slow" }).click();
      await page.press("#divide", "End");
      assert.deepEqual(await sliderColours(page), ["green", "green"]);
      await page.click("#divide", { position: { x: 50, y: 100 } });
      assert.deepEqual(await sliderColours(page), ["blue", "blue"]);
    });

    await t.step("a missing frame is explained", async () => {
      await page.selectOption("#shown", { label: "poor" });
      assert.match(await page.innerText("#no-frame"), /not found/);
      assert.ok(await page.isHidden("#wipe"));
    });

    await t.step("a click on a point shows that configuration", async () => {
      const position: { x: number; y: number } = await page.evaluate(
        `Chart.getChart(document.querySelector("#trade-offs canvas")).getDatasetMeta(0).data[0].getCenterPoint()`,
      );
      await page.click("#trade-offs canvas", { position });
      await page.locator("#shown-tag", { hasText: "slow" }).waitFor();
    });

    await t.step("the charts follow a change to the dark scheme", async () => {
      const light = await page.evaluate("Chart.defaults.color");
      await page.emulateMedia({ colorScheme: "dark" });
      for (let tries = 0; await page.evaluate("Chart.defaults.color") === light; tries++) {
        assert.ok(tries < 100);
        await page.waitForTimeout(50);
      }
    });
  });

  await t.step("hostile names stay text, and a narrow page does not scroll sideways", async () => {
    const adapter = { name: HOSTILE, software: false, timestamps: false };
    const rows = [...sweep(HOSTILE), row(HOSTILE, { scene: HOSTILE, frameMs: 1, wrong: 0, passMs: null })];
    const html = await pageOf(results(rows, { adapter, commit: HOSTILE }), results(rows, { adapter }), results(rows));
    await visit(browser, html, async (page) => {
      for (const selector of ["#scene-title", "#adapter", "#picks strong"]) {
        assert.equal((await texts(page, selector))[0], HOSTILE);
      }
      assert.deepEqual([await page.title(), await page.locator("img").count()], ["Sundial report", 2]);
      assert.match(await page.innerText("#pass-note"), /no timestamp queries/);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
    }, { viewport: { width: 360, height: 700 } });
  });

  await t.step("several files give adapters side by side and a trend for each adapter alone", async () => {
    const adapter = { name: "Some GPU", software: false, timestamps: true };
    const timed = (frameMs: number, day: number, rest = {}) =>
      results([row("a", { frameMs })], { commit: `c${day}`, date: `2026-01-0${day}T00:00:00Z`, ...rest });
    const yard = results([skipped("huge", "Too large.", "yard")]);
    await visit(browser, await pageOf(timed(30, 3), timed(1, 2, { adapter }), timed(20, 1), yard), async (page) => {
      assert.deepEqual(await texts(page, "#adapters td"), ["★ 30.0 ms · FLIP 0.0100", "★ 1.00 ms · FLIP 0.0100"]);
      assert.deepEqual(await plotted(page, "#trend"), [[[20, 30]], [[0.01, 0.01]]]);
      assert.equal((await plotted(page, "#trade-offs")).length, 2);
      await page.selectOption("#run", { label: "Some GPU at c2" });
      assert.doesNotMatch(await page.innerText("#answer"), /software|30.0 ms/);
      await page.selectOption("#scene", { label: "yard" });
      assert.match(await page.innerText("#answer"), /No configuration was measured/);
    });
  });

  const imageOf = ({ name }) => name.includes("uniform") ? "red.png" : name.includes("log") ? "green.png" : "truth.png";
  const pictured = results(sweep().map((row) => ({ ...row, image: imageOf(row) })));
  await visit(browser, await pageOf(pictured), async (page) => {
    await t.step("the first screen has the classic fit's answer, its splits side by side, and the times", async () => {
      assert.match(await page.innerText("#answer"), /classic fit.*blend is the best[^]*samples fit.*log is the best/);
      const tiles = page.locator("#places figure").first().locator(".tile");
      assert.deepEqual(await tiles.allTextContents(), ["uniform", "log", "blend", "ray-traced truth"]);
      for (const selector of ["#places figure", "#time td"]) {
        const { y, height } = await page.locator(selector).first().boundingBox();
        assert.ok(y + height < 720, selector);
      }
      assert.deepEqual(await sliderColours(page), ["red", "blue"]);
      await page.locator("#lineups button", { hasText: "Samples" }).click();
      await tiles.nth(1).click();
      assert.match(await page.innerText("#shown-tag"), /^log \d×/);
    });

    await t.step("every row has a time and an error, and the slower is shaded more strongly", async () => {
      const cells = await page.locator("#time .shaded").evaluateAll((cells) =>
        cells.map((cell) => [Number(cell.textContent), getComputedStyle(cell).backgroundColor])
      );
      assert.deepEqual([cells.length, await page.locator("#error .shaded").count()], [81, 81]);
      const reds = cells.sort(([a], [b]) => a - b).map(([, colour]) => Number(/[\d.]+/.exec(colour)));
      assert.ok(reds[0] > reds[40] + 0.05 && reds[40] > reds[80] + 0.05, `${reds}`);
    });

    await t.step("the chart is thin until it is asked for every row, and marks the break in its axis", async () => {
      const names = async () => new Set((await plotted(page, "#trade-offs")).flat(2));
      const few = await names();
      assert.ok(few.size < 30 && few.has("exact") && few.has("textbook"));
      const plugins = `Chart.getChart(document.querySelector("#trade-offs canvas")).config.plugins.map(({ id }) => id)`;
      assert.ok((await page.evaluate(plugins)).includes("axisBreak"));
      await page.check("#all-points");
      assert.equal((await names()).size, 81);
    });
  }, { viewport: { width: 1280, height: 720 } });

  await t.step("a file from the first release is ranked by its wrong pixels", async () => {
    await visit(browser, await pageOf(results([oldRow("a")])), async (page) => {
      assert.match(await page.innerText("#picks"), /10.0 ± [\d.]+ ms · 1.00% wrong/);
    });
  });

  await t.step("results without rows say so", async () => {
    await visit(browser, await pageOf(results([])), async (page) => assert.ok(await page.isVisible("#empty")));
  });
});
