// Sorts result files into runs: one scene, on one adapter, at one commit.
import { isMeasured, type Results, type Row } from "../../study/results/results.ts";

/** A results file, and the way to its images. */
export interface ResultsSource {
  /** What the page calls the file. */
  label: string;
  results: Results;
  /** The PNG at a path that the results give, or undefined if it is not there. */
  readImage(path: string): Promise<Uint8Array | undefined>;
}

/** One scene's rows from one adapter and commit, whichever files they came from. */
export interface Run {
  /** Oldest first. */
  sources: ResultsSource[];
  /** By name. */
  rows: Map<string, { row: Row; source: ResultsSource }>;
}

/** Runs that may be compared. Those of one adapter are together, oldest first. */
export interface SceneRuns {
  name: string;
  /** The name, with whatever tells it from another scene of that name. */
  title: string;
  runs: Run[];
}

interface Part {
  source: ResultsSource;
  name: string;
  fingerprint: string;
  rows: Row[];
}

function partsOf(source: ResultsSource): Part[] {
  const { rows, scenes } = source.results;
  return [...Map.groupBy(rows, (row) => row.scene)].map(([name, rows]) => {
    const fingerprint = scenes.find((scene) => scene.name === name)?.fingerprint ?? "";
    return { source, name, fingerprint, rows };
  });
}

function runsOfAdapter(parts: Part[]): Run[] {
  const runs: Run[] = [];
  for (const part of parts.toSorted((a, b) => Date.parse(a.source.results.date) - Date.parse(b.source.results.date))) {
    const { source, rows } = part;
    let run = runs.findLast((run) => run.sources[0].results.commit === source.results.commit);
    // With no commit to go by, a file that measures a row again is taken for a later run.
    const repeats = source.results.commit === null && rows.some((row) => run?.rows.has(row.name));
    if (!run || repeats) runs.push(run = { sources: [], rows: new Map() });
    run.sources.push(source);
    // The latest measurement of a row stands.
    for (const row of rows) if (isMeasured(row) || !run.rows.has(row.name)) run.rows.set(row.name, { row, source });
  }
  return runs;
}

/** Merges files of the same adapter and commit. Scenes with one name but different fingerprints stay apart. */
export function mergeRuns(sources: readonly ResultsSource[]): SceneRuns[] {
  return [...Map.groupBy(sources.flatMap(partsOf), (part) => part.name)].flatMap(([name, named]) => {
    const versions = Map.groupBy(named, (part) => part.fingerprint);
    return [...versions].map(([fingerprint, parts]) => ({
      name,
      title: versions.size > 1
        ? `${name} (${parts[0].source.results.size.join("×")}, ${fingerprint.slice(0, 8)})`
        : name,
      runs: [...Map.groupBy(parts, (part) => part.source.results.adapter.name).values()].flatMap(runsOfAdapter),
    }));
  });
}
