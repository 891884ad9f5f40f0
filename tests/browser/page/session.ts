import assert from "node:assert/strict";
import { launchChromium } from "../../reference/chromium.ts";
import { serve, startDevServer } from "../../worker/support/dev-server.ts";
import { Forge } from "../../worker/support/forge.ts";

export const API_TOKEN = "api-token-for-tests";

/** The page as a user meets it. */
class Visit {
  constructor(page) {
    this.page = page;
  }

  field(name) {
    return this.page.getByLabel(name).locator("visible=true").first();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Waits until the element's text, or a text box's value, matches, and returns it. */
  async shows(selector, pattern) {
    const read = ([css, source, flags]) => {
      const element = document.querySelector(css);
      const text = element.value ?? element.textContent;
      return new RegExp(source, flags).test(text) && [text];
    };
    const found = await this.page.waitForFunction(read, [selector, pattern.source, pattern.flags]);
    return (await found.jsonValue())[0];
  }

  snippet(subject, pattern) {
    return this.shows(`#${subject}-snippet textarea`, pattern);
  }

  /** The size of a picture as the browser decoded it. */
  sizeOf(selector) {
    return this.page.locator(selector).evaluate(async (image) => {
      await image.decode();
      return [image.naturalWidth, image.naturalHeight];
    });
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async openLink(link) {
    await this.field("Link to a drawing").fill(link);
    await this.button("Render").click();
  }

  async chooseFile(name, content) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Choose a file").click()]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }

  /** Presses Tab until the focus is on what `selector` names. */
  async tabTo(selector) {
    for (let presses = 0; presses < 60; presses++) {
      await this.page.keyboard.press("Tab");
      if (await this.page.evaluate((css) => document.activeElement.matches(css), selector)) return;
    }
    assert.fail(`Tab never reaches ${selector}`);
  }
}

/** The real Worker, a stand-in for GitHub and Chromium, all on loopback. */
export async function startSession() {
  const stops = [];
  const stop = async () => {
    while (stops.length > 0) await stops.pop()();
  };
  try {
    const forge = new Forge();
    const standIn = await serve((request) => forge.answer(request));
    stops.push(standIn.stop);
    const worker = await startDevServer({
      ...{ API_TOKEN, ALLOWED_HOSTS: new URL(standIn.url).host },
      ...{ GITHUB_RAW_URL: `${standIn.url}/raw`, GITHUB_API_URL: `${standIn.url}/api`, GITLAB_URL: standIn.url },
    });
    stops.push(worker.stop);
    const browser = await launchChromium();
    stops.push(() => browser.close());
    return { forge, standIn, worker, stop, visit: (steps, options) => visit(browser, worker.url, steps, options) };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Runs `steps` on a fresh page, and fails on any outside request, or any console error but the `refusals` expected. */
async function visit(browser, origin, steps, { refusals = [], ...options } = {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const faults = [];
  const refused = [];
  try {
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => new URL(request.url()).origin === origin || faults.push(request.url()));
    page.on("console", (message) => {
      const status = /^Failed to load resource: .*status of (\d+)/.exec(message.text())?.[1];
      if (status) refused.push(Number(status));
      else if (["error", "warning"].includes(message.type())) faults.push(message.text());
    });
    await page.goto(origin);
    const user = new Visit(page);
    await user.shows("#caption", /^example/);
    await steps(user, page);
    assert.deepEqual({ faults, refused }, { faults: [], refused: refusals });
  } finally {
    await context.close();
  }
}
