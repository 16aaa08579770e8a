import assert from "node:assert/strict";
import { Album } from "../../../src/report/page/images.ts";
import { mergeRuns } from "../../../src/report/page/merge.ts";
import { encodePng } from "../../../src/report/draw/png.ts";
import { isMeasured, type Results, type Row } from "../../../src/study/results/results.ts";
import { flat, results, row, skipped } from "../fixtures.ts";

const file = (day: number, rows: Row[], rest: Partial<Results> = {}) => ({
  label: `day ${day}`,
  results: results(rows, { date: `2026-01-0${day}T00:00:00Z`, ...rest }),
  readImage: () => Promise.resolve(undefined),
});

/** For each scene, for each run, its rows and their times. */
const outline = (...files: ReturnType<typeof file>[]) =>
  mergeRuns(files).map(({ runs }) =>
    runs.map(({ rows }) => [...rows.values()].map(({ row }) => row.name + (isMeasured(row) ? row.frameMs : "")).join())
  );

Deno.test("files of one adapter and commit merge, and a row's latest measurement stands", () => {
  const files = [
    file(2, [row("a", { frameMs: 2 }), row("c", { scene: "yard" })]),
    file(1, [row("a", { frameMs: 1 }), row("b")]),
    file(3, [skipped("b", "Too large.")]),
  ];
  assert.deepEqual(outline(...files), [["a2,b10"], ["c10"]]);
});

Deno.test("other commits and adapters stay apart, with each adapter's runs together and in order", () => {
  const adapter = { name: "Some GPU", software: false, timestamps: true };
  const files = [file(3, [row("new")], { commit: "b" }), file(2, [row("gpu")], { adapter }), file(1, [row("old")])];
  assert.deepEqual(outline(...files), [["old10", "new10", "gpu10"]]);
});

Deno.test("without commits, files merge until one repeats a row", () => {
  const files = ["a", "b", "a"].map((name, i) => file(i + 1, [row(name)], { commit: null }));
  assert.deepEqual(outline(...files), [["a10,b10", "a10"]]);
});

Deno.test("scenes of one name but different content are never compared", () => {
  const scenes = [{ name: "town", fingerprint: "f2", views: 1 }];
  const merged = mergeRuns([file(1, [row("a")]), file(2, [row("a")], { scenes, size: [640, 360] })]);
  assert.deepEqual(merged.map(({ title }) => title), ["town (1280×720, f1)", "town (640×360, f2)"]);
});

Deno.test("frames are embedded once each, by rank, within the budget, and bad files count as missing", async () => {
  const pngs: Record<string, Uint8Array> = { broken: (await encodePng(flat(8, 8, [0, 0, 0]))).slice(0, 40) };
  for (let i = 0; i < 20; i++) pngs[i] = await encodePng(flat(8, 8, [10 * i, 0, 0]));
  const source = { ...file(1, []), readImage: (path: string) => Promise.resolve(pngs[path]) };
  const album = new Album();
  const frames = Array.from({ length: 20 }, (_, i) => album.request(source, `${i}`, 20 - i));
  const others = ["19", "broken", "absent", undefined].map((path) => album.request(source, path, 1));
  const urls = await album.embed(600);
  assert.ok(urls.length > 1 && urls.join("").length <= 600);
  assert.deepEqual([frames[19].image, frames[18].image, frames[0].image], [0, 1, "left out"]);
  assert.deepEqual(others.map(({ image }) => image), [0, "missing", "missing", "missing"]);
});
