// The benchmark's results for a terminal.
import type { AdapterInfo } from "../../src/gpu/device.ts";
import { flipFigure, formatCount, percentFigure, significant, timeFigure } from "../../src/report/figures/format.ts";
import { ERROR_NOTE, SOFTWARE_NOTE } from "../../src/report/figures/wording.ts";
import { plainText, tableText } from "../../src/report/text/table.ts";
import type { Size } from "../../src/views/views.ts";
import type { Budget } from "./peer.ts";
import type { Ratios, Standings } from "./standings.ts";

/** What all the scenes of a run share. */
export interface Conditions extends Budget {
  size: Size;
  rounds: number;
  adapter: AdapterInfo;
  versions: Record<string, string>;
}

const TITLES = ["Frame ms", "FLIP", "Wrong %", "False shadow %", "False light %", "Mean error %"];

const times = (ratio: number | null): string => ratio === null ? "∞" : `${significant(ratio, 3, 2)}×`;
const ratiosText = ({ faster, timeTies, cleaner }: Ratios): string =>
  `${timeTies ? "tie" : times(faster)} / ${times(cleaner)}`;
const pairsText = (pairs: object): string => Object.entries(pairs).map((pair) => pair.join(" ")).join(", ");

export function standingsText(
  { scene, triangles, rows, skipped, fastestPeer, mostAccuratePeer, smoothPeer }: Standings,
): string {
  const titles = [...TITLES, "vs fastest", "vs most accurate", "vs smooth"];
  const figures = tableText({
    columns: [{ title: "Renderer" }, ...titles.map((title) => ({ title, align: "right" as const }))],
    rows: [
      ...rows.map((row) => [
        row.name,
        timeFigure(row),
        flipFigure(row.flip),
        ...[row.wrong, row.falseShadow, row.falseLight, row.meanError].map(percentFigure),
        ...[row.againstFastest, row.againstMostAccurate, row.againstSmooth].map(ratiosText),
      ]),
      ...skipped.map(({ name, skipped }) => [name, skipped]),
    ],
  });
  return [
    `${plainText(scene)}, ${formatCount(triangles)} triangles\n`,
    figures,
    `Fastest peer: ${fastestPeer}. Most accurate peer: ${mostAccuratePeer}. With smooth edges: ${smoothPeer}.`,
    ...rows.filter(({ peer }) => peer).map(({ name, settings }) => `${name}: ${pairsText(settings)}`),
  ].join("\n");
}

export function runText({ size, cascades, mapSize, rounds, adapter, versions }: Conditions): string {
  return [
    `${size.join("×")} pixels, maps of ${cascades} × ${mapSize}². ${pairsText(versions)}.`,
    `Frame ms is from ${rounds} shuffled rounds, with its 95% interval.`,
    ERROR_NOTE,
    "Ratios are times faster / times less FLIP than that peer; above 1 is better.",
    `Adapter: ${plainText(adapter.name)}.${adapter.software ? ` ${SOFTWARE_NOTE}` : ""}`,
  ].join("\n");
}
