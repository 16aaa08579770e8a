// A configuration's frame laid over the truth's or another's, with a divide that slides between them.
import { costsText, find, offer, say, starred } from "./dom.js";

const ABSENCES = {
  "missing": "was not found beside the results file",
  "left out": "was left out to keep this page small; it is beside the results file",
};
const TRUTH = "ray-traced truth";

/** With no `other` row, the truth is on the right. */
function showFrames(run, row, other, images) {
  say("#shown-costs", costsText(row));
  say("#shown-flags", row.flags);
  say("#shown-tag", row.name);
  say("#other-tag", other?.name ?? TRUTH);
  const frames = [
    ["#shown-frame", `The frame of ${row.name}`, row.frame],
    ["#other-frame", other ? `The frame of ${other.name}` : "The truth", other?.frame ?? run.truth],
  ];
  const absent = frames.filter(([, , { image }]) => image in ABSENCES);
  const same = absent.length === 0 && frames[0][2].image === frames[1][2].image;
  const remarks = absent.map(([, name, { image }]) => `${name} ${ABSENCES[image]}.`);
  say("#no-frame", same ? "These two frames are the same, pixel for pixel." : remarks.join(" "));
  for (const [selector, , { image }] of frames) {
    find(selector).hidden = image in ABSENCES;
    if (images[image]) find(selector).src = images[image];
  }
  // One frame alone is still worth seeing, but there is nothing to slide.
  Object.assign(find("#wipe"), { hidden: row.frame.image in ABSENCES, className: absent.length > 0 ? "alone" : "" });
}

/** Offers the rows of `run`, starting with `row` against the truth. */
export function showSlider(run, row, images) {
  const [shown, other, divide] = [find("#shown"), find("#other"), find("#divide")];
  const names = run.rows.map((row) => starred(row, row.name));
  offer(shown, names, run.rows.indexOf(row));
  offer(other, [TRUTH, ...names], 0);
  shown.onchange = other.onchange = () =>
    showFrames(run, run.rows[shown.selectedIndex], run.rows[other.selectedIndex - 1], images);
  divide.oninput = () => find("#wipe").style.setProperty("--divide", `${divide.value}%`);
  shown.onchange();
  divide.oninput();
}
