// Uses the viewer as a person does: by its labels, its keys and its picture.
import assert from "node:assert/strict";
import { decode } from "fast-png";
import { build } from "../../gltf/builder.ts";

/** Only a hang takes this long. */
const PATIENCE_MS = 120_000;

/** A name that would do harm if a page or a shell took it for anything but text. */
export const ODD_NAME = `<img src=x onerror="document.title='no'"> it's $(touch no) [a]`;

/** A floor, a roof above its middle, and a sign that rises for two seconds. */
export function level(more = (_builder) => {}) {
  const square = (half, y) => ({
    positions: [-half, y, -half, -half, y, half, half, y, half, half, y, -half],
    indices: [0, 1, 2, 0, 2, 3],
  });
  return build((b) => {
    b.shape(square(8, 0), { name: "floor" });
    const material = b.add("materials", { pbrMetallicRoughness: { baseColorFactor: [0.8, 0.3, 0.1, 1] } });
    b.shape({ ...square(1.5, 2), material }, { name: ODD_NAME });
    b.animate(b.shape(square(0.6, 0), { name: "sign" }), "translation", [0, 2], [-4, 0.5, 2, -4, 2.5, 2]);
    more(b);
  });
}

/** From here the roof is in the middle of the picture, and its shadow to the right. */
export const VIEW = "--eye 0,9,9 --target 0,2,0 --near 0.1 --sun 1.5,-1,0.2 --size 240x160".split(" ");

/** Starts a command that serves, and gives the address that it prints. */
export async function started(command) {
  const child = command.spawn();
  const errors = new Response(child.stderr).text();
  const reader = child.stdout.getReader();
  const url = new TextDecoder().decode((await reader.read()).value).trim();
  if (!url) assert.fail(await errors);
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  return {
    url,
    async [Symbol.asyncDispose]() {
      child.kill();
      // Its error stream ends only once every process under it has.
      await Promise.all([child.status, errors, reader.cancel()]);
    },
  };
}

export const serving = (here, ...args) => started(here.command(["view", "--no-open", "--port", "0", ...args]));

export class Viewer {
  /** What the page logged, threw or asked of another server. */
  problems = [];

  static async open(browser, url, { before = undefined, ...options } = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: { width: 1000, height: 640 }, permissions, ...options });
    const viewer = new Viewer();
    const page = viewer.page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => viewer.problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && viewer.problems.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin !== new URL(url).origin && viewer.problems.push(request.url()),
    );
    if (before) await page.addInitScript(before);
    await page.goto(url);
    return viewer;
  }

  async [Symbol.asyncDispose]() {
    await this.page.context().close();
  }

  text = (selector) => this.page.locator(selector).innerText();
  /** The control with this label, among those that are not on a hidden tab. */
  control = (label) => this.page.getByLabel(label, { exact: true }).filter({ visible: true });
  button = (name) => this.page.getByRole("button", { name, exact: true });
  press = (name) => this.button(name).click();
  tab = (name) => this.page.getByRole("tab", { name }).click();

  /** Waits for the full picture and its figures, and gives the state in the address. */
  async rest() {
    await this.page.waitForSelector("body:is([data-status=resting], [data-status=failed])", { state: "attached" });
    assert.ok(await this.page.locator("#failure").isHidden(), await this.text("#failure"));
    assert.deepEqual(this.problems, []);
    return new URLSearchParams(await this.page.evaluate(() => location.hash.slice(1)));
  }

  async choose(label, option) {
    await this.control(label).selectOption({ label: option });
    return await this.rest();
  }

  async type(label, text) {
    await this.control(label).fill(text);
    await this.control(label).blur();
    return await this.rest();
  }

  /** The place in the window of a point that is given as shares of the picture. */
  async at(x, y) {
    const box = await this.page.locator("#picture").boundingBox();
    return [box.x + x * box.width, box.y + y * box.height];
  }

  async drag(from, to, button = "left") {
    const { mouse } = this.page;
    await mouse.move(...await this.at(...from));
    await mouse.down({ button });
    await mouse.move(...await this.at(...to), { steps: 3 });
    await mouse.up({ button });
    return await this.rest();
  }

  /** Holds a key until the picture has been drawn in motion, and gives that picture's width. */
  async fly(key) {
    await this.page.keyboard.down(key);
    const width = await this.page.waitForFunction(() =>
      document.querySelector("#figures").textContent.includes("Scored at rest") &&
      document.querySelector("#left").width
    );
    await this.page.keyboard.up(key);
    return await width.jsonValue();
  }

  /** `files` are bytes or text by name. */
  async drop(files) {
    const given = Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? data : [...data]]);
    await this.page.evaluate((given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, data] of given) {
        dataTransfer.items.add(new File([Array.isArray(data) ? Uint8Array.from(data) : data], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, given);
  }

  shows = (selector, text) => this.page.locator(selector).filter({ hasText: text }).waitFor();

  async copied(button) {
    await this.page.evaluate(() => document.querySelector("#message").hidden = true);
    await this.press(button);
    await this.shows("#message", "Copied");
    return await this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Presses a button that saves a file, and keeps the file in the workspace `here`. */
  async save(button, here) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    await download.saveAs(here.path(download.suggestedFilename()));
  }

  async picture(side = "left") {
    const url = await this.page.locator(`#${side}`).evaluate((canvas) => canvas.toDataURL());
    return decode(Uint8Array.fromBase64(url.split(",")[1]));
  }
}

export const colourAt = ({ data, channels }, pixel) => [...data.subarray(channels * pixel, channels * pixel + 3)];

/** The percentage of pixels that pass a test of their colour and their index. */
export function shareOf(picture, test) {
  const pixels = picture.width * picture.height;
  let count = 0;
  for (let i = 0; i < pixels; i++) count += Number(test(colourAt(picture, i), i));
  return 100 * count / pixels;
}

/** The percentage of pixels that differ by more than rounding. */
export function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  return shareOf(a, (colour, i) => colourAt(b, i).some((value, channel) => Math.abs(value - colour[channel]) > 8));
}

/** Runs copied lines in a shell, in the folder that the viewer was started in, and gives a picture that they wrote. */
export async function drawnBy(here, lines, file = "render.png") {
  const { success, stderr } = await new Deno.Command("bash", { args: ["-ec", lines], cwd: here.path(".") }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return decode(here.read(file));
}

/** In percent. The commands may draw on another adapter than the page, and rasterisers differ along edges. */
export const SAME = 0.3;

export function assertSame(a, b) {
  assert.ok(difference(a, b) < SAME, `${difference(a, b)}% of the pixels differ`);
}

export function assertChanged(a, b) {
  assert.ok(difference(a, b) > 2 * SAME, `only ${difference(a, b)}% of the pixels differ`);
}
