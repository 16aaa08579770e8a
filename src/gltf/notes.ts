// What was skipped, replaced or mended in a file, with one line for each kind.
import { counted, type Warn } from "../scene/wording.ts";
import { Flaw } from "./problems.ts";

/** What was done about each kind of flaw, to what. */
const REMEDIES = {
  value: ["ignored", "flawed value"],
  data: ["dropped", "flawed block"],
  node: ["dropped", "flawed node"],
  link: ["ignored", "second parent"],
  copy: ["dropped", "flawed instance"],
  primitive: ["dropped", "flawed primitive"],
  triangle: ["dropped the flawed triangles of", "primitive"],
  attribute: ["ignored", "flawed vertex attribute"],
  trimmed: ["trimmed", "vertex attribute"],
  path: ["mended", "wrong path"],
  channel: ["dropped", "flawed animation channel"],
} as const;

export type FlawKind = keyof typeof REMEDIES;

const EXAMPLES = 3;

/** The first few of some clauses, and how many more there are. */
export function examples(clauses: readonly string[]): string {
  const more = clauses.length - EXAMPLES;
  return clauses.slice(0, EXAMPLES).join("; ") + (more > 0 ? `; and ${more.toLocaleString("en-US")} more` : "");
}

export class Notes {
  readonly #lines = new Set<string>();
  readonly #flaws = new Map<FlawKind, Set<string>>();
  /** The first flaw that cost some geometry, which is the likely cause if none is left. */
  firstLoss?: string;

  readonly warn: Warn = (line) => void this.#lines.add(line);

  flaw(kind: FlawKind, problem: string): void {
    if (!this.#flaws.has(kind)) this.#flaws.set(kind, new Set());
    this.#flaws.get(kind)!.add(problem);
    if (REMEDIES[kind][0].startsWith("dropped") && kind !== "channel") this.firstLoss ??= problem;
  }

  /** What `read` gives, or undefined and a note if it finds a flaw. */
  unlessFlawed<T>(kind: FlawKind, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      this.flaw(kind, error.problem);
    }
  }

  lines(): string[] {
    const flaws = [...this.#flaws].map(([kind, problems]) => {
      const [verb, noun] = REMEDIES[kind];
      return `${verb} ${counted(problems.size, noun)}: ${examples([...problems])}.`;
    });
    return [...flaws, ...this.#lines];
  }
}
