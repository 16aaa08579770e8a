// Shaders are WESL: WGSL whose modules import what they use. Linking fails on any name that is not accounted for.
import {
  composeResolvers,
  createConstantsResolver,
  linkRegistry,
  minimallyMangledName,
  type ModuleResolver,
  RecordResolver,
} from "wesl/core";
import { Struct } from "./struct.ts";

/** What `import constants::NAME` gives. A whole number that fits becomes a `u32`, and any other a float. */
export type Constants = Readonly<Record<string, boolean | number>>;

/** What tells one compilation of a shader from another. Each compiles only the code that it runs. */
export interface Variant<Module extends string> {
  constants?: Constants;
  /** The module behind each `import chosen::ROLE::name`. */
  chosen?: Readonly<Record<string, Module>>;
  /** Goes before every name that the root module does not declare, so that the code can join someone else's. */
  prefix?: string;
  /** Moves every binding to this group. WESL cannot import a constant into the attributes of an imported variable. */
  group?: number;
}

/** The sources of modules, by folder and then by name. */
type Folders = Record<string, Record<string, string>>;
type PathsIn<F extends Folders> = {
  [Folder in keyof F & string]: `${Folder}/${keyof F[Folder] & string}`;
}[keyof F & string];

const pathOf = (module: string): string => `package::${module.replaceAll("/", "::")}`;

function literalOf(value: boolean | number): string {
  if (typeof value === "boolean") return `${value}`;
  return value === value >>> 0 ? `${value}u` : value.toExponential();
}

/** Modules by their paths within `wgsl/`, and the constants that they all may import. */
export class ShaderLibrary<Module extends string> {
  readonly #modules: ModuleResolver;
  readonly #linked = new Map<string, string>();

  constructor(readonly sources: Readonly<Record<Module, string>>, readonly constants: Constants = {}) {
    const byPath = Object.entries<string>(sources).map(([module, source]) => [pathOf(module), source]);
    this.#modules = new RecordResolver(Object.fromEntries(byPath), { keepComments: false });
  }

  /** A library with more in it. */
  with<More extends Folders>(folders: More, constants: Constants = {}): ShaderLibrary<Module | PathsIn<More>> {
    const more = Object.entries(folders).flatMap(([folder, modules]) =>
      Object.entries(modules).map(([name, source]) => [`${folder}/${name}`, source])
    );
    return new ShaderLibrary({ ...this.sources, ...Object.fromEntries(more) }, { ...this.constants, ...constants });
  }

  /** The WGSL of `root` and of all that it uses. Entry points must be in `root`. */
  link(root: Module, variant: Variant<Module> = {}): string {
    const key = JSON.stringify([root, variant]);
    if (!this.#linked.has(key)) this.#linked.set(key, this.#link(root, variant));
    return this.#linked.get(key)!;
  }

  #link(root: Module, { constants, chosen = {}, prefix = "", group }: Variant<Module>): string {
    const roles = new Map(Object.entries(chosen).map(([role, module]) => [`chosen::${role}`, pathOf(module)]));
    const literals = Object.entries({ ...this.constants, ...constants }).map(([name, is]) => [name, literalOf(is)]);
    const resolver = composeResolvers(
      { resolveModule: (path) => this.#modules.resolveModule(roles.get(path) ?? path) },
      createConstantsResolver(Object.fromEntries(literals), "package"),
    );
    const { dest } = linkRegistry({
      resolver,
      rootModuleName: pathOf(root),
      mangler: (_declaration, _module, name, taken) => minimallyMangledName(prefix + name, taken),
      sourceMap: false,
    });
    return group === undefined ? dest.text : dest.text.replace(/@group\(\d+\)/g, `@group(${group})`);
  }

  /** The value of a module's `const NAME = <number>;`, so that a number which both languages need stands once. */
  constant(module: Module, name: string): number {
    const value = Number(new RegExp(`^const ${name} = (\\S+?)u?;`, "m").exec(this.sources[module])?.[1]);
    if (Number.isNaN(value)) throw new Error(`${module} declares no number ${name}`);
    return value;
  }

  /** The layout of a struct that a module declares or imports. */
  struct(module: Module, name: string): Struct {
    const source = this.sources[module];
    const body = new RegExp(`struct ${name} \\{([^}]*)\\}`).exec(source)?.[1];
    if (body === undefined) {
      const path = new RegExp(`^import package::([\\w:]+)::[^;:]*\\b${name}\\b`, "m").exec(source)![1];
      return this.struct(path.replaceAll("::", "/") as Module, name);
    }
    return new Struct(name, body, {
      struct: (other) => this.struct(module, other),
      constant: (count) => this.constants[count] as number ?? this.constant(module, count),
    });
  }
}
