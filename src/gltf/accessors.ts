import { Accessor, type TypedArray } from "@gltf-transform/core";
import { invalid } from "./problems.ts";
import type { Gltf, GltfAccessor } from "./schema.ts";

/** The stored value that stands for 1 in a normalised accessor, by component type. */
const FULL_SCALE: Readonly<Record<number, number>> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535 };

/** Decoded accessors. Each read says what the data is for, in `use`, and is checked against that. */
export class Accessors {
  readonly #definitions: readonly GltfAccessor[];
  readonly #arrays: readonly TypedArray[];

  constructor(gltf: Gltf, arrays: readonly TypedArray[]) {
    this.#definitions = gltf.accessors;
    this.#arrays = arrays;
  }

  /** Numbers per element. */
  size(index: number): number {
    return Accessor.getElementSize(this.#definitions[index].type);
  }

  /** The elements decoded, which under Draco may differ from the count in the JSON. */
  count(index: number): number {
    return Math.floor(this.#arrays[index].length / this.size(index));
  }

  /** Throws unless an accessor has one element for each of `count` things. */
  checkCount(index: number, use: string, count: number): void {
    if (this.#arrays[index].length === count * this.size(index)) return;
    throw invalid(`accessors[${index}] (${use}) has ${this.count(index)} elements, but needs ${count}`);
  }

  /** Vertex indices. The result may be shared, so it must not be changed. */
  indices(index: number, use: string): Uint32Array {
    const array = this.#array(index, use, ["SCALAR"]);
    if (array instanceof Uint32Array) return array;
    if (array instanceof Uint16Array || array instanceof Uint8Array) return new Uint32Array(array);
    const { componentType } = this.#definitions[index];
    throw invalid(`accessors[${index}] (${use}) has componentType ${componentType}, but needs unsigned integers`);
  }

  /** Dequantised values: all the elements, or those in `only`. The result may be shared, so it must not be changed. */
  floats(index: number, use: string, types: readonly GltfAccessor["type"][], only?: Uint32Array): Float32Array {
    const array = this.#array(index, use, types);
    if (array instanceof Float32Array && !only) return array;
    const { normalized, componentType } = this.#definitions[index];
    const full = normalized ? FULL_SCALE[componentType] : undefined;
    const size = this.size(index);
    const count = only?.length ?? this.count(index);
    const values = new Float32Array(count * size);
    for (let i = 0; i < count; i++) {
      const from = (only ? only[i] : i) * size;
      for (let k = 0; k < size; k++) {
        values[i * size + k] = full ? Math.max(array[from + k] / full, -1) : array[from + k];
      }
    }
    return values;
  }

  #array(index: number, use: string, types: readonly GltfAccessor["type"][]): TypedArray {
    const { type } = this.#definitions[index];
    if (types.includes(type)) return this.#arrays[index];
    throw invalid(`accessors[${index}] (${use}) has type ${type}, but needs ${types.join(" or ")}`);
  }
}
