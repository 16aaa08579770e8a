// A contest's rows with their ratios against the best peers.
import { compareTimes } from "../../src/study/results/costs.ts";
import type { Contest, Measured } from "./contest.ts";

/** Above 1 is better than the rival. `cleaner` is null for a row with no error, unless the rival has none too. */
export interface Ratios {
  faster: number;
  /** Whether the two times' intervals meet. */
  timeTies: boolean;
  /** The ratio of `flip`. */
  cleaner: number | null;
}

export interface Standings extends Contest {
  fastestPeer: string;
  mostAccuratePeer: string;
  /** The most accurate of those that were tuned for smooth edges. */
  smoothPeer: string;
  rows: (Measured & Record<"againstFastest" | "againstMostAccurate" | "againstSmooth", Ratios>)[];
}

function ratios(row: Measured, rival: Measured): Ratios {
  const cleaner = row.flip === rival.flip ? 1 : row.flip > 0 ? rival.flip / row.flip : null;
  return { faster: rival.frameMs / row.frameMs, timeTies: compareTimes(row, rival) === 0, cleaner };
}

/** The contest must have measured a peer. Of equally accurate peers, the fastest is the rival. */
export function standingsOf(contest: Contest): Standings {
  const peers = contest.rows.filter(({ peer }) => peer).sort((a, b) => a.frameMs - b.frameMs);
  const [fastest] = peers;
  const byError = peers.toSorted((a, b) => a.flip - b.flip);
  const [accurate, smooth] = [byError[0], byError.find(({ look }) => look === "smooth")!];
  const rows = contest.rows.map((row) => ({
    ...row,
    againstFastest: ratios(row, fastest),
    againstMostAccurate: ratios(row, accurate),
    againstSmooth: ratios(row, smooth),
  }));
  return { ...contest, fastestPeer: fastest.name, mostAccuratePeer: accurate.name, smoothPeer: smooth.name, rows };
}
