import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import { parse } from "csv-parse/sync";
import MarkdownIt from "markdown-it";
import { passNames } from "../../../src/report/figures/passes.ts";
import { resultsCsv, resultsMarkdown, resultsText } from "../../../src/report/text/results_table.ts";
import { SETTING_NAMES } from "../../../src/settings/settings.ts";
import { HOSTILE, oldRow, results, row, skipped, sweep } from "../fixtures.ts";

const sample = results([
  row("good", { traced: 2.5, frameMs: 10.0123456789, intervalMs: [9.5, 10.5], shadowMs: 4 }),
  row("poor", { frameMs: 20, wrong: 2 }),
  skipped("huge", "The adapter ran out of memory."),
]);

Deno.test("text and Markdown show each row's figures, the frontier, skipped rows and a software adapter", () => {
  for (const output of [resultsText(sample, { verbose: true }), resultsMarkdown(sample)]) {
    const text = output.replace(/[ |]+/g, " ");
    for (
      const expected of [
        "★ good 10.0 ± 0.5 4.00 0.250 16 0.0100 1.00 0.750 0.250 1.50 0.125 2.50",
        "configuration geometry maps lighting",
        "good 3.00 3.75 4.00",
        "good 7 19 1.2K 48K",
        "Skipped huge: The adapter ran out of memory.",
        "Best trade-off: good",
        "llvmpipe",
        "software adapter",
      ]
    ) assert.ok(text.includes(expected), `${expected} is not in\n${text}`);
    assert.doesNotMatch(text, /★ poor|timestamp/);
  }
});

Deno.test("an adapter without timestamps gets a note in place of pass times", () => {
  const adapter = { name: "Some GPU", software: false, timestamps: false };
  const text = resultsText(results([row("a", { passMs: null })], { adapter }), { verbose: true });
  assert.match(text, /no timestamp queries/);
  assert.doesNotMatch(text, /geometry|software/);
});

Deno.test("a default run fits 120 columns, even with long names and reasons", () => {
  const long = "split=blend map-size=1024 ".repeat(8);
  const text = resultsText(results([...sweep(), row(long), row("x".repeat(200)), skipped("huge", long)]), {
    verbose: true,
  });
  assert.deepEqual(text.split("\n").filter((line) => line.length > 120), []);
});

Deno.test("a run with nothing measured says so", () => {
  for (const render of [resultsText, resultsMarkdown]) {
    assert.match(render(results([skipped("huge", "Too large.")])), /town[^]*Too large[^]*No row was measured/);
  }
  assert.equal(parse(resultsCsv(results([]))).length, 1);
});

Deno.test("names from users make no markup and no terminal codes", () => {
  const adapter = { name: HOSTILE, software: false, timestamps: true };
  const rows = [row(HOSTILE, { scene: HOSTILE, passMs: { [HOSTILE]: 1 } }), skipped("b", HOSTILE, HOSTILE)];
  const hostile = results(rows, { adapter, commit: HOSTILE });
  const html = new MarkdownIt({ html: true }).render(resultsMarkdown(hostile));
  assert.doesNotMatch(html, /<(img|em|a|\/script|!--)|@me/);
  assert.equal(html.match(/<h1>/g)?.length, 1);
  for (const render of [resultsText, resultsCsv]) assert.ok(!render(hostile).includes("\x1b"));
});

Deno.test("CSV has every setting and unrounded figures, and leaves a skipped row's figures blank", () => {
  const [good, poor, huge] = parse<Record<string, string>>(resultsCsv(sample), { columns: true });
  assert.deepEqual(
    [good.frameMs, good["passMs.map 1"], good["cascades.1.triangles"], good.samples, good.frontier, poor.frontier],
    ["10.0123456789", "2.25", "48000", "9.5 10 10.5", "true", "false"],
  );
  assert.deepEqual(SETTING_NAMES.filter((name) => !(`settings.${name}` in huge)), []);
  assert.deepEqual([huge.frameMs, poor.traced, huge.skipped], ["", "", "The adapter ran out of memory."]);
});

Deno.test("passes that only some rows have keep their place in the frame", () => {
  const timed = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 1]));
  assert.deepEqual(
    passNames([timed("geometry", "map 0", "lighting"), null, timed("geometry", "fit", "map 0", "map 1", "lighting")]),
    ["geometry", "fit", "map 0", "map 1", "lighting"],
  );
});

Deno.test("a run during which the machine's speed swung says so, and whether its times allow for that", () => {
  const older = (...loads) =>
    resultsText(results(loads.map((ms, i) => oldRow(`row ${i}`, { calibrationMs: [ms, ms, ms] }))));
  assert.match(older(4, 5, 8), /swung by 2.0×.*cannot\s+be\s+ranked/s);
  assert.doesNotMatch(older(5, 5.2, 5.5), /swung/);
  assert.match(resultsText(results([row("a", { loads: [1, 1, 3] })])), /swung by 3.0×.*corrected/);
});

Deno.test("a default run gives the answer, classic fit first, then times, errors and advice, and no long table", () => {
  const text = resultsText(results(sweep()));
  assert.ok(text.split("\n").length <= 75, text);
  const answers = [
    /With a classic fit, as most engines have, blend is the best split/,
    /With the samples fit \(SDSM\), log is the best split/,
    /── Time, in ms per frame/,
    /Classic fit:\n +Cascades × size +2×1024 +2×2048 +4×1024 +4×2048\n +uniform/,
    /uniform split +log split +blend split\n +Map size +512 +1024 +2048 +4096 +512/,
    /Presets:\n +balanced +fast +exact/,
    /Fastest: /,
    /── Error, as FLIP/,
    /Most accurate: exact/,
    /the stable fit, manual bias/,
    /the samples fit, auto bias, filter pcf3/,
    /More cascades under log: 1→2: −\d+% error, \+\d+% time; 2→3/,
    /A doubled map under log, at 4× the memory: 512→1024: −\d+% error/,
    /Best trade-off: exact/,
    /Best plain shadow map: \w/,
  ];
  assert.match(text, new RegExp(answers.map(({ source }) => source).join("[^]*")));
  assert.doesNotMatch(text, /geometry/);
  assert.match(
    resultsMarkdown(results(sweep())),
    /blend is the best[^]*log is the best[^]*Time, in ms[^]*Error, as[^]*geometry/,
  );
});

Deno.test("the time that is called the fastest is the least in the timing tables, however much the rows tie", () => {
  const vague = (each) => ({ ...each, intervalMs: [each.frameMs / 1.5, each.frameMs * 1.5] });
  const twins = Array.from({ length: 40 }, (_, i) => row(`row${i}`, { frameMs: 99 - i, wrong: 1 + i }));
  const listed = twins.map((each, depthBias) => ({ ...each, settings: { ...each.settings, depthBias } }));
  for (const rows of [sweep(), twins, listed].map((rows) => rows.map(vague))) {
    const [, tables, fastest] = /── Time.*\n[^]*?tie\.([^]*)Fastest: [^(]*\(([\d.]+)/.exec(resultsText(results(rows)));
    const least = Math.min(...rows.map(({ frameMs }) => frameMs)).toFixed(1);
    assert.equal(fastest, least);
    assert.ok(tables.includes(` ${least}`), tables);
  }
});

Deno.test("colour shades the figures and changes no text", () => {
  const [plain, shaded] = [false, true].map((colour) => resultsText(results(sweep()), { colour }));
  assert.equal(stripVTControlCharacters(shaded).replace(/ +$/gm, ""), plain);
  assert.equal(shaded.match(/;48;5;\d+m/g).length, 2 * sweep().length);
});

Deno.test("a scene whose every view is blind gets a warning in place of a verdict", () => {
  const seeing = (views) => ({
    scenes: [{ name: "town", fingerprint: "", views, blindViews: [{ view: 0, reason: "dark" }] }],
  });
  const blind = resultsText(results(sweep(), seeing(1)));
  assert.match(blind, /The view shows almost no sunlight, so it cannot rank settings. Try another --sun/);
  assert.match(blind, /Time, in ms/);
  assert.doesNotMatch(blind, /Best|best|FLIP/);
  assert.match(resultsText(results(sweep(), seeing(3))), /Best trade-off[^]*View 1 of 3 shows almost no sunlight/);
});
