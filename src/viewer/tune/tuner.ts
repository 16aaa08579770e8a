// One search at a time, with the page held still, a card that shows its progress, and a button that stops it.
import type { Config } from "../../engines/config.ts";
import type { Phase } from "../../study/tune/trials.ts";
import type { Painter } from "../draw/painter.ts";
import { byId } from "../page/dom.ts";
import { endProgress, say, setStatus } from "../page/messages.ts";
import { overrideFor } from "../state/configs.ts";
import type { Findings } from "./findings.ts";
import type { Request } from "./request.ts";

const PHASES: Readonly<Record<Phase, string>> = {
  truth: "Tracing the truth",
  trials: "Searching",
  rivals: "Adjusting the rivals, for a fair comparison",
  finalists: "Measuring the best again",
  check: "Checking on other views",
};

const stoppedAt = (config: Config): Findings => ({
  config,
  headline: "The search was stopped. The best so far is in B.",
  rows: [],
  warnings: ["It has not been checked against the limit, for smooth edges or on other views."],
  remarks: [],
});

export class Tuner {
  running = false;

  constructor(private readonly painter: Painter) {}

  get software(): boolean {
    return this.painter.clock.gpu.adapter.software;
  }

  /** Puts what it finds in B, and gives it. There is nothing if it is stopped before its first trial ends. */
  async tune(request: Request): Promise<Findings | undefined> {
    const { painter } = this;
    this.#hold(true);
    const stopper = new AbortController();
    const card = byId("tuning");
    const [status, tally] = card.querySelectorAll("p");
    const bar = card.querySelector("progress")!;
    const button = card.querySelector("button")!;
    const tell = (text: string) => {
      status.textContent = `${stopper.signal.aborted ? "Stopping" : text}…`;
      bar.removeAttribute("value");
    };
    button.onclick = () => {
      stopper.abort();
      tell("Stopping");
    };
    button.focus({ preventScroll: true });
    tell("Getting ready");
    tally.textContent = "";
    let leader: Config | undefined;
    const watcher = {
      signal: stopper.signal,
      onPhase: (phase: Phase) => tell(PHASES[phase]),
      onLeader: (config: Config) => leader = config,
      onTrial(done: number, most: number) {
        bar.value = done / most;
        tally.textContent = `Trial ${done} of at most ${most}.${leader ? " Stop keeps the best so far." : ""}`;
      },
    };
    return await painter.pausedFor(async () => {
      const { store, library, page, clock } = painter;
      let findings;
      try {
        setStatus("tuning", "Tuning…");
        const { state } = store;
        const { search } = await import("./search.ts");
        const showing = { state, world: await library.worldFor(state), size: page.sizeFor(state) };
        endProgress();
        findings = await search(clock, showing, request, watcher);
      } catch (error) {
        if (!stopper.signal.aborted || error !== stopper.signal.reason) throw error;
        findings = leader && stoppedAt(leader);
      } finally {
        this.#hold(false);
      }
      if (findings) store.update({ b: overrideFor(findings.config), wipe: "b" });
      else say("The search was stopped before it had found anything.");
      return findings;
    });
  }

  /** Nothing is drawn during a search, so nothing may be changed either. */
  #hold(held: boolean): void {
    this.running = byId("picture").inert = document.querySelector("aside")!.inert = held;
    byId("tuning").hidden = !held;
    if (held) setStatus("tuning", "Tuning…");
  }
}
