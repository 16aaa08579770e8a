import { InputError } from "../errors.ts";
import { atLeast, Ids } from "../gpu/heap.ts";

/** A handle is a slot, plus this times the number of things that have had that slot before. */
const SLOTS = 2 ** 26;
const UNUSED = -1;

/** Names meshes or instances to a caller. A handle is never given out twice, so one that is out of date is refused. */
export class Handles {
  readonly #slots: Ids;
  /** For each slot, its present handle and the number of the thing that it names. */
  #handles: Float64Array;
  #ids: Int32Array;
  /** For each thing, its slot. */
  #slotOf: Int32Array;

  /** The first `count` things have their own numbers as handles. */
  constructor(readonly kind: string, count: number) {
    this.#slots = new Ids(count);
    this.#ids = new Int32Array(count).map((_, i) => i);
    this.#slotOf = this.#ids.slice();
    this.#handles = Float64Array.from(this.#ids);
  }

  issue(id: number): number {
    const isNew = this.#slots.next === this.#slots.count;
    const slot = this.#slots.take();
    this.#ids = atLeast(this.#ids, slot + 1);
    this.#handles = atLeast(this.#handles, slot + 1);
    this.#handles[slot] = isNew ? slot : this.#handles[slot] + SLOTS;
    this.point(this.#handles[slot], id);
    return this.#handles[slot];
  }

  /** Makes a handle name another thing. */
  point(handle: number, id: number): void {
    this.#ids[handle % SLOTS] = id;
    (this.#slotOf = atLeast(this.#slotOf, id + 1))[id] = handle % SLOTS;
  }

  /** Throws an `InputError` if the handle names nothing. */
  idOf(handle: number): number {
    const slot = handle % SLOTS;
    if (slot < this.#slots.count && this.#handles[slot] === handle && this.#ids[slot] !== UNUSED) {
      return this.#ids[slot];
    }
    throw new InputError(`There is no ${this.kind} ${handle}. It has been removed, or was never added to this pass.`);
  }

  retire(id: number): void {
    this.#ids[this.#slotOf[id]] = UNUSED;
    this.#slots.give(this.#slotOf[id]);
  }
}
