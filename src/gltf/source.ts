// Where a scene's bytes come from: a disk, a server, or files dropped on a page.

export type Bytes = Uint8Array<ArrayBuffer>;

/** A file that has been found, and not yet read. */
export interface StoredFile {
  /** The same for every name that leads to the file. */
  id: string;
  /** The path that leads to it, if that is not in the letter case that was asked for. */
  respelled?: string;
  kind: "file" | "folder" | "device";
  size: number;
  /** Up to `count` of its first bytes. */
  start(count: number): Promise<Bytes>;
  read(): Promise<Bytes>;
}

/** A model and the files beside it. What cannot be had throws an error that says why, as in "it does not exist". */
export interface SceneSource {
  /** The model as the user named it. */
  path: string;
  /** The last part of that. */
  name: string;
  /** Finds the model itself or, given a path from the model's folder, another file. */
  open(relative?: string): Promise<StoredFile>;
}

/** Is told of each step of loading, with the share of it that is done if that is known. Loading waits for it. */
export type Step = (what: string, share?: number) => void | Promise<void>;
