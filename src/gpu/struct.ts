// Reads a struct's layout from its WGSL declaration, so that the layout is stated once.

interface TypeLayout {
  align: number;
  size: number;
  integer?: boolean;
  /** Numbers per column, for matrices whose columns are padded. */
  column?: number;
}

/** Alignments and sizes in 32-bit words. */
const TYPES: Record<string, TypeLayout> = {
  f32: { align: 1, size: 1 },
  u32: { align: 1, size: 1, integer: true },
  vec2f: { align: 2, size: 2 },
  vec2u: { align: 2, size: 2, integer: true },
  vec3f: { align: 4, size: 3 },
  vec3u: { align: 4, size: 3, integer: true },
  vec4f: { align: 4, size: 4 },
  vec4u: { align: 4, size: 4, integer: true },
  mat3x3f: { align: 4, size: 12, column: 3 },
  mat4x4f: { align: 4, size: 16 },
};

export type FieldValues = Record<string, number | ArrayLike<number>>;

/** Finds what a struct's declaration names: another struct, or a constant that counts an array's elements. */
export interface Scope {
  struct(name: string): Struct;
  constant(name: string): number;
}

const alignUp = (value: number, align: number): number => Math.ceil(value / align) * align;

/** A WGSL struct of scalars, atomics, vectors, matrices, structs and arrays. An array with no count adds no size. */
export class Struct {
  /** In 32-bit words. */
  readonly size: number;
  readonly align: number = 1;
  readonly #fields = new Map<string, TypeLayout & { offset: number }>();
  readonly #packed: Float32Array<ArrayBuffer>;
  readonly #packedIntegers: Uint32Array;

  constructor(readonly name: string, body: string, scope: Scope) {
    const fields = body.replace(/\/\/.*/g, "").replaceAll("atomic<u32>", "u32");
    let offset = 0;
    for (
      const [, field, element, count = "0", plain] of fields.matchAll(/(\w+): (?:array<(\w+)(?:, ([^>]+))?>|(\w+))/g)
    ) {
      const { align, size: own, ...rest }: TypeLayout = TYPES[element ?? plain] ?? scope.struct(element ?? plain);
      const factors = count.split(" * ").map((factor) => /^\d/.test(factor) ? Number(factor) : scope.constant(factor));
      const size = element ? factors.reduce((product, factor) => product * factor, alignUp(own, align)) : own;
      offset = alignUp(offset, align);
      this.#fields.set(field, { ...rest, align, size, offset });
      this.align = Math.max(this.align, align);
      offset += size;
    }
    this.size = alignUp(offset, this.align);
    this.#packed = new Float32Array(this.size);
    this.#packedIntegers = new Uint32Array(this.#packed.buffer);
  }

  get bytes(): number {
    return this.size * 4;
  }

  /** Lays out a value for every field, and no others. Matrices are given column by column. The array is reused. */
  pack(values: FieldValues): Float32Array<ArrayBuffer> {
    const floats = this.#packed.fill(0);
    let count = 0;
    for (const name in values) {
      const field = this.#fields.get(name);
      if (!field) throw new Error(`${this.name} has no field ${name}`);
      const value = values[name];
      const words = field.integer ? this.#packedIntegers : floats;
      if (typeof value === "number") words[field.offset] = value;
      else if (!field.column) words.set(value, field.offset);
      else for (let i = 0; i < value.length; i++) words[field.offset + i + Math.floor(i / field.column)] = value[i];
      count++;
    }
    if (count !== this.#fields.size) throw new Error(`${this.name} has other fields`);
    return floats;
  }

  /** Where a field starts, in 32-bit words. */
  wordOf(field: string): number {
    return this.#fields.get(field)!.offset;
  }

  /** One field of the `index`th struct in `data`. */
  read(data: Float32Array, field: string, index = 0): Float32Array {
    const { offset, size } = this.#fields.get(field)!;
    const start = index * this.size + offset;
    return data.subarray(start, start + size);
  }
}
