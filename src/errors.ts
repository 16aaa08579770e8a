/** Input that cannot be used. The message names the file or setting, the bad value and the fix. */
export class InputError extends Error {
  override name = "InputError";
  /** Lines to show beneath the message, such as the choices that there are. */
  readonly details: readonly string[];

  constructor(message?: string, options?: ErrorOptions & { details?: readonly string[] }) {
    super(message, options);
    this.details = options?.details ?? [];
  }
}

/** A configuration that is valid, but more than this adapter can hold. A sweep skips it and goes on. */
export class CapacityError extends InputError {
  override name = "CapacityError";
}

/** No adapter, a lost device, or an error raised by the GPU. */
export class GpuError extends Error {
  override name = "GpuError";
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An option's flag, without the dashes: `mapSize` gives `map-size`. */
export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

let usesFlags = false;

/** A program whose users give options as flags calls this at its start, so that errors name what they typed. */
export function nameOptionsAsFlags(): void {
  usesFlags = true;
}

/** An option as an error names it. */
export const option = (name: string): string => usesFlags ? `--${flagOf(name)}` : name;
