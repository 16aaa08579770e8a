// Keeps the page's address and its state in step.
import type { Store } from "../state/state.ts";
import { hashOf, stateOf } from "../state/url.ts";
import { attempt } from "./messages.ts";

/** Browsers refuse to rewrite an address many times a second. */
const WRITE_MS = 400;

/** Gives a function that brings the address up to date at once. */
export function watchAddress(store: Store, scene: string): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = () => {
    clearTimeout(timer);
    timer = undefined;
    history.replaceState(null, "", `#${hashOf(store.state)}`);
  };
  store.watch(() => timer ??= setTimeout(write, WRITE_MS));
  addEventListener("hashchange", ({ newURL }) => attempt(() => store.replace(stateOf(new URL(newURL).hash, scene))));
  return write;
}
