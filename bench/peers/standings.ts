// A contest's rows with their ratios against the best peers.
import type { Contest, Measured } from "./contest.ts";

/** Above 1 is better than the rival. `cleaner` is null for a row with no wrong pixel, unless the rival has none too. */
export interface Ratios {
  faster: number;
  cleaner: number | null;
}

export interface Standings extends Contest {
  fastestPeer: string;
  mostAccuratePeer: string;
  rows: (Measured & { againstFastest: Ratios; againstMostAccurate: Ratios })[];
}

function ratios(row: Measured, rival: Measured): Ratios {
  const cleaner = row.wrong === rival.wrong ? 1 : row.wrong > 0 ? rival.wrong / row.wrong : null;
  return { faster: rival.frameMs / row.frameMs, cleaner };
}

/** The contest must have measured a peer. Of equally accurate peers, the fastest is the rival. */
export function standingsOf(contest: Contest): Standings {
  const peers = contest.rows.filter(({ peer }) => peer).sort((a, b) => a.frameMs - b.frameMs);
  const [fastest] = peers;
  const [accurate] = peers.toSorted((a, b) => a.wrong - b.wrong);
  const rows = contest.rows.map((row) => ({
    ...row,
    againstFastest: ratios(row, fastest),
    againstMostAccurate: ratios(row, accurate),
  }));
  return { ...contest, fastestPeer: fastest.name, mostAccuratePeer: accurate.name, rows };
}
