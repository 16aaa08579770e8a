// What the page has to say: progress, passing messages, and failures.
import { InputError, messageOf } from "../../errors.ts";
import type { Step } from "../../gltf/source.ts";
import { byId, element, openCard } from "./dom.ts";

/** Loading lets the page paint no more often than this, since each time costs it a frame. */
const PAINT_MS = 100;
/** How long a message is shown if the user does nothing, and the least that it is shown for if they go on at once. */
const SHOWN_MS = { news: 8000, error: 20_000, least: 1500 };

let lastPaint = -Infinity;
let lastStep = "";
let messageTimer: ReturnType<typeof setTimeout> | undefined;
let saidAt = 0;
let hasEnded = false;

export const step: Step = async (what, share) => {
  const card = byId("progress");
  const bar = card.querySelector("progress")!;
  const isNew = share === undefined && what !== lastStep;
  card.hidden = hasEnded;
  card.querySelector("span")!.textContent = lastStep = what;
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
  if (!isNew && performance.now() - lastPaint < PAINT_MS) return;
  // A hidden tab has no frames, and must load all the same.
  await new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_MS);
  });
  lastPaint = performance.now();
};

export function endProgress(): void {
  byId("progress").hidden = true;
  lastStep = "";
}

/** A message waits while the pointer is on it, since it is being read or copied. */
function hideMessageIn(ms: number): void {
  const card = byId("message");
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => card.matches(":hover") ? hideMessageIn(SHOWN_MS.least) : card.hidden = true, ms);
}

/** `code` is shown for the user to select. A message goes by itself unless it is set to `stay`. */
export function say(text: string, { code = "", isError = false, stay = false }: Partial<Saying> = {}): void {
  const card = byId("message");
  card.classList.toggle("error", isError);
  openCard(card, [element("p", {}, text), ...code ? [element("pre", {}, code)] : []]);
  saidAt = performance.now();
  if (stay) clearTimeout(messageTimer);
  else hideMessageIn(SHOWN_MS[isError ? "error" : "news"]);
}

/** The user has gone on to something else, so the last message is out of date. */
export function retireMessage(): void {
  hideMessageIn(saidAt + SHOWN_MS.least - performance.now());
}

interface Saying {
  code: string;
  isError: boolean;
  stay: boolean;
}

/** Takes the picture's place. After one that is `final`, the page does no more. */
export function fail(title: string, text: string, final: boolean): void {
  if (hasEnded) return;
  hasEnded = final;
  endProgress();
  const failure = byId("failure");
  failure.querySelector("h2")!.textContent = title;
  failure.querySelector("p")!.textContent = text;
  // The address holds the state, which is worth keeping unless it is the trouble.
  const link = failure.querySelector("a")!;
  link.textContent = final ? "Reload the page" : "Start again";
  link.onclick = final ? () => (location.reload(), false) : null;
  failure.hidden = false;
  byId("panel").inert = final;
  setStatus("failed", "");
}

export function clearFailure(): void {
  byId("failure").hidden = !hasEnded;
}

export function setStatus(status: string, text: string): void {
  if (hasEnded && status !== "failed") return;
  document.body.dataset.status = status;
  byId("status").textContent = text;
}

export function failWith(error: unknown): void {
  if (error instanceof InputError) return fail("This cannot be drawn", error.message, false);
  if (error instanceof Error && error.name === "GpuError") return fail("The GPU has failed", error.message, true);
  fail("This is a bug in Sundial", `Please report it, with the page's address. ${messageOf(error)}`, true);
  reportError(error);
}

/** Runs what the user asked for, and says why if it is refused. */
export async function attempt(work: () => unknown): Promise<void> {
  retireMessage();
  try {
    await work();
  } catch (error) {
    endProgress();
    if (error instanceof InputError) say(error.message, { isError: true });
    else failWith(error);
  }
}

export function showNotes(notes: readonly string[]): void {
  const list = byId("notes");
  list.hidden = notes.length === 0;
  list.querySelector("summary")!.textContent = `Notes on the file (${notes.length})`;
  list.querySelector("ul")!.replaceChildren(...notes.map((note) => element("li", {}, note)));
}
