// What the page opens with: the answer in a sentence or two, and the frames that show it.
import { element, find, say } from "./dom.js";

const percent = (share) => `${100 * share}%`;

/** The whole ray-traced frame, with a numbered box round each place that is enlarged. */
function locator(run, { places, aspect }, images) {
  const boxes = places.map(({ box: { x, y, width, height } }, i) => {
    const style = `left: ${percent(x)}; top: ${percent(y)}; width: ${percent(width)}; height: ${percent(height)}`;
    return element("span", { className: "box", style }, element("b", {}, `${i + 1}`));
  });
  const src = images[run.truth.image];
  const frame = src ? [element("img", { src, alt: "The whole view, ray-traced" })] : [];
  return element(
    "div",
    { className: "whole", style: `aspect-ratio: ${aspect}; --aspect: ${aspect}` },
    ...frame,
    ...boxes,
  );
}

function placeFigure(run, { entries }, { caption, crops }, number, onPick) {
  const tiles = crops.map((src, i) => {
    const row = run.rows[entries[i]?.row];
    const label = entries[i]?.label ?? "ray-traced truth";
    const content = [element("img", { src, alt: "" }), element("span", { className: "tag" }, label)];
    if (!row) return element("div", { className: "tile" }, ...content);
    const title = `${row.name}: ${row.error}, ${row.time}`;
    return element("button", { className: "tile", title, onclick: () => onPick(run, row) }, ...content);
  });
  const heading = element("figcaption", {}, element("b", {}, `${number}`), caption);
  return element(
    "figure",
    {},
    heading,
    element("div", { className: "tiles", style: `--count: ${tiles.length}` }, ...tiles),
  );
}

function showLineup(run, lineup, images, onPick) {
  find("#places").replaceChildren(...lineup.places.map((place, i) => placeFigure(run, lineup, place, i + 1, onPick)));
  find("#view").replaceChildren(locator(run, lineup, images), element("p", {}, `${lineup.note} ${run.pictureNote}`));
}

/** Choosing a frame calls `onPick(run, row)`. */
export function showAnswer(scene, run, images, onPick) {
  const none = run.rows.length > 0 ? "There is no recommendation." : "No configuration was measured.";
  const [first = none, ...rest] = run.headline;
  say("#scene-title", scene.title);
  say("#headline", first);
  say("#headline-rest", rest.join(" "));
  say("#adapter", run.adapter);
  say("#warning", run.warning);
  // Most warnings are about the times. Where there is no answer, they say why.
  find(run.headline.length > 0 ? "#time" : "#answer").after(find("#warning"));
  say("#no-lineup", run.lineups.length === 0 ? run.pictureNote : "");
  const tabs = run.lineups.map((lineup) =>
    element("button", {
      onclick() {
        for (const tab of tabs) tab.ariaPressed = `${tab === this}`;
        showLineup(run, lineup, images, onPick);
      },
    }, lineup.title)
  );
  find("#lineups").replaceChildren(...tabs);
  find("#lineups").hidden = tabs.length < 2;
  find("#lineup").hidden = tabs.length === 0;
  tabs[0]?.click();
}
