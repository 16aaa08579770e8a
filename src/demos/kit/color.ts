/** Linear red, green and blue. */
export type Rgb = readonly [number, number, number];

const linear = (value: number): number => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** The colour that CSS writes as #rrggbb, given as 0xrrggbb. */
export function rgb(hex: number): Rgb {
  return [linear((hex >> 16) / 255), linear((hex >> 8 & 255) / 255), linear((hex & 255) / 255)];
}

export const shade = ([r, g, b]: Rgb, factor: number): Rgb => [r * factor, g * factor, b * factor];

/** From `a` at 0 or less to `b` at 1 or more. */
export function mix(a: Rgb, b: Rgb, amount: number): Rgb {
  const t = Math.min(Math.max(amount, 0), 1);
  return [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, a[2] + (b[2] - a[2]) * t];
}
