// The one migration of released results: a row gains each later setting, at the value that draws what was drawn then.

const LATER = { antialias: "off", sunRays: 64 };

/** What a released results file must read as. An engine's rows have none of Sundial's own settings. */
export const withLaterSettings = (results) =>
  JSON.parse(
    JSON.stringify(results),
    (key, value) => key === "settings" && !value.engine ? { ...LATER, ...value } : value,
  );
