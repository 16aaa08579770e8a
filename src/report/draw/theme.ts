/** The colours of sheets and charts. The accents follow the colour-blind-safe set of Okabe and Ito. */
export const THEME = {
  page: 0x12151a,
  card: 0x1d222a,
  grid: 0x2c333e,
  faint: 0x66717f,
  muted: 0xa3adba,
  text: 0xf2f4f7,
  green: 0x2fd3a0,
  yellow: 0xf0e442,
  blue: 0x56b4e9,
  orange: 0xe69f00,
  pink: 0xcc79a7,
} as const;

/** The two kinds of error, on a sheet and in the viewer alike. */
export const FALSE_SHADOW = THEME.blue;
export const FALSE_LIGHT = THEME.orange;
