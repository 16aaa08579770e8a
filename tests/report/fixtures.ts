// Made-up results and pictures, shaped like real ones.
import type { Picture } from "../../src/report/draw/png.ts";
import type { Sheet } from "../../src/report/sheet/sheet.ts";
import { RECIPES } from "../../src/settings/settings.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import type { Settings } from "../../src/settings/settings.ts";
import type { MeasuredRow, Results, Row, SkippedRow } from "../../src/study/results/results.ts";

export const MIB = 1024 * 1024;

export const HOSTILE = `</script><!--<img src=x onerror="document.title='hit'"> | *a* $& @me \x1b[31m\n# [x](y)`;

export function row(name: string, figures: Partial<MeasuredRow> = {}): MeasuredRow {
  const { frameMs = 10, wrong = 1 } = figures;
  return {
    name,
    scene: "town",
    settings: resolveSettings(),
    frameMs: 10,
    intervalMs: [frameMs, frameMs],
    spreadMs: 0.5,
    encodeMs: 0.25,
    passMs: { "geometry": 3, "map 0": 1.5, "map 1": 2.25, "lighting": 4 },
    samples: [9.5, 10, 10.5],
    calibrationMs: [2, 2, 2],
    flip: wrong / 100,
    wrong: 1,
    falseShadow: 0.75,
    falseLight: 0.25,
    meanError: 1.5,
    flicker: 0.125,
    traced: null,
    shadowBytes: 16 * MIB,
    triangles: 50000,
    cascades: [
      { near: 0.1, far: 20, draws: 7, triangles: 1200, pixelsPerTexel: 1.25 },
      { near: 20, far: 200, draws: 19, triangles: 48000, pixelsPerTexel: null },
    ],
    ...figures,
  };
}

/** A row as the first release wrote it. */
export function oldRow(name: string, figures: Partial<MeasuredRow> = {}): MeasuredRow {
  const { flip: _flip, intervalMs: _interval, ...rest } = row(name, figures);
  return rest;
}

export function skipped(name: string, reason: string, scene = "town"): SkippedRow {
  return { name, scene, settings: resolveSettings(), skipped: reason };
}

export function results(rows: Row[], rest: Partial<Results> = {}): Results {
  return {
    version: 1,
    adapter: { name: "llvmpipe (LLVM 15.0.6, 256 bits)", software: true, timestamps: true },
    runtime: { deno: "2.9.6", os: "linux", arch: "x86_64", sundial: "0.1.0" },
    commit: "0123456789abcdef0123456789abcdef01234567",
    date: "2026-03-04T05:06:07Z",
    size: [1280, 720],
    scenes: [...new Set(rows.map((row) => row.scene))]
      .map((name) => ({ name, fingerprint: "f1", views: 3, truthImage: "truth.png" })),
    rows,
    ...rest,
  };
}

/** A row whose time grows, and whose error falls, with its texels. */
function modelled(name: string, override: Partial<Settings>, scene: string, speed: number): MeasuredRow {
  const settings = resolveSettings(override);
  const { cascades, mapSize, split, filter } = settings;
  const jitter = 1 + [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 97, 0) / 900;
  const maps = Array.from({ length: cascades }, (_, i) => [`map ${i}`, 6 + 9 * (mapSize / 2048) ** 2]);
  const rays = filter === "exact" ? [["rays", 45]] : [];
  const passes = [["geometry", 41], ["cull", 0.4], ...maps, ["lighting", 33], ...rays]
    .map(([pass, ms]) => [pass, Number(ms) * jitter / speed] as const);
  const frameMs = passes.reduce((sum, [, ms]) => sum + ms, 0);
  const quality = { uniform: cascades ** 0.5, log: cascades ** 1.1, blend: cascades, manual: 2, adaptive: 16 }[split];
  const wrong = filter === "exact" ? 0 : 5000 / mapSize / quality * jitter;
  return row(name, {
    scene,
    settings,
    frameMs,
    intervalMs: [0.97 * frameMs, 1.03 * frameMs],
    shadowMs: frameMs / 2,
    spreadMs: frameMs / 30,
    passMs: Object.fromEntries(passes),
    wrong,
    falseShadow: 0.6 * wrong,
    falseLight: 0.4 * wrong,
    meanError: 1.2 * wrong,
    traced: filter === "exact" ? 2.31 : null,
    shadowBytes: 4 * cascades * mapSize ** 2,
    cascades: maps.map((_, i) => ({ near: i, far: i + 1, draws: 1234 * (i + 1), triangles: 12345, pixelsPerTexel: 1 })),
    image: `${name}.png`,
  });
}

/** The rows of a default bench. */
export function sweep(scene = "town", speed = 1): MeasuredRow[] {
  const grid = (["uniform", "log", "blend"] as const).flatMap((split) =>
    [1, 2, 3, 4, 8].flatMap((cascades) =>
      [512, 1024, 2048, 4096].map((mapSize) =>
        modelled(`${split} ${cascades}×${mapSize}`, { split, cascades, mapSize }, scene, speed)
      )
    )
  );
  const presets = (["balanced", "fast", "exact", ...RECIPES] as const)
    .map((preset) => modelled(preset, { preset }, scene, speed));
  const classic = (["uniform", "log", "blend"] as const).flatMap((split) =>
    [[2, 1024], [2, 2048], [4, 1024], [4, 2048]].map(([cascades, mapSize]) => {
      const made = modelled(
        `classic ${split} ${cascades}×${mapSize}`,
        { split, cascades, mapSize, fit: "stable", slopeBias: 2 },
        scene,
        speed,
      );
      return { ...made, flip: made.flip! * (split === "blend" ? 2 : 4) };
    })
  );
  return [...grid, ...classic, ...presets];
}

export function flat(width: number, height: number, [r, g, b]: number[]): Picture {
  return { width, height, rgba: new Uint8Array(4 * width * height).map((_, i) => [r, g, b, 255][i % 4]) };
}

/** A sheet of fully lit, fully scored, grey frames with no errors, for a test to spoil. */
export function plainSheet(width: number, height: number, count: number) {
  const lit = flat(width, height, [120, 120, 120]);
  const filled = (value: number) => new Uint8Array(width * height).fill(value);
  return {
    title: "Title",
    subtitle: "Subtitle",
    columns: count,
    truth: { lit, mask: filled(255), scored: filled(1) },
    cells: Array.from(
      { length: count },
      (_, i) => ({ label: `cell ${i}`, lit, mask: filled(255), frameMs: 10, shadowBytes: MIB, flip: 0.01, wrong: 1 }),
    ),
  } satisfies Sheet;
}
