/** Drives the page at `/` in Chromium, against the real Worker. Run it with `node tests/browser/page.ts`. */
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { box, drawing, noisyPng, sceneOf, sceneWithImage, wordsOf } from "../worker/support/scenes.ts";
import { API_TOKEN, startSession } from "./page/session.ts";

const { forge, standIn, worker, visit, stop } = await startSession();
after(stop);

forge.push({ "docs/flow.excalidraw": drawing("linked"), "other/plain.json": drawing("plain") });
const LINK = "https://github.com/acme/app/blob/main/docs/flow.excalidraw";
const SHORT = `${worker.url}/gh/acme/app@main/docs/flow.excalidraw`;
const PHONE = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

/** The words of the picture that a Markdown snippet links to. */
const wordsBehind = (markdown) => wordsOf(fetch(/\((http.*)\)$/.exec(markdown)[1]));

test("it opens with an example, styled and in its own font", () =>
  visit(async (user, page) => {
    assert.ok((await user.sizeOf("#picture"))[0] > 500);
    assert.match(await wordsBehind(await user.snippet("picture", /^!\[example\]/)), /SVG PNG PDF/);
    const fonts = await page.evaluate(async () => (await document.fonts.load("1em Excalifont")).map((f) => f.status));
    assert.deepEqual(fonts, ["loaded"]);
    const fontOf = (selector) => page.locator(selector).evaluate((element) => getComputedStyle(element).fontFamily);
    for (const selector of ["h1", "#choose"]) assert.match(await fontOf(selector), /^Excalifont/);
  }));

test("a GitHub link gives short snippets of every kind, which can be copied", () =>
  visit(async (user, page) => {
    await user.openLink(LINK);
    await user.shows("#caption", /^flow/);
    assert.deepEqual(await user.sizeOf("#picture"), [220, 100]);
    const url = `${SHORT}.svg`;
    const snippets = {
      Markdown: `![flow](${url})`,
      HTML: `<img src="${url}" alt="flow">`,
      "Light + dark": `<picture>\n  <source media="(prefers-color-scheme: dark)" srcset="${url}?theme=dark">\n  <img src="${url}?theme=light" alt="flow">\n</picture>`,
      URL: url,
    };
    for (const [name, snippet] of Object.entries(snippets)) {
      await page.locator("#picture-snippet").getByRole("radio", { name }).check();
      await user.button("Copy the picture's snippet").click();
      await user.shows("#picture-snippet [role=status]", /Copied/);
      assert.equal(await user.clipboard(), snippet);
    }
  }));

test("it says when a file was saved dark, until a theme is chosen", () =>
  visit(async (user, page) => {
    await user.chooseFile("night.excalidraw", JSON.stringify({ elements: [box("a")], appState: { theme: "dark" } }));
    await page.getByText("saved in the dark theme").waitFor();
    await user.field("Theme").selectOption("saved");
    await page.getByText("saved in the dark theme").waitFor({ state: "hidden" });
    assert.equal(await page.locator("#stage").getAttribute("data-theme"), "dark");
  }));

test("any other link goes through ?url=", () =>
  visit(async (user) => {
    await user.openLink(`${standIn.url}/files/acme/app/main/other/plain.json`);
    assert.equal(await wordsBehind(await user.snippet("picture", /^!\[plain\].*render\.svg\?url=/)), "plain");
  }));

test("options change the picture and the snippet, and a bad one says why", () =>
  visit(
    async (user) => {
      await user.openLink(LINK);
      await user.shows("#caption", /^flow/);
      await user.field("Format").selectOption("png");
      await user.field("Theme").selectOption("dark");
      await user.field("Transparent").check();
      await user.field("Scale").fill("2");
      await user.field("Description").fill("The [whole] flow");
      const snippet = await user.snippet("picture", /scale=2/);
      assert.equal(snippet, `![The \\[whole\\] flow](${SHORT}.png?theme=dark&scale=2&transparent=true)`);
      assert.deepEqual(await user.sizeOf("#picture"), [440, 200]);

      await user.field("Scale").fill("huge");
      await user.shows("#picture-error", /"scale" takes a number/);
      assert.ok(await user.button("Copy the picture's snippet").isDisabled());
      await user.field("Scale").fill("");
      await user.shows("#caption", /220 × 100/);
      await user.shows("#picture-error", /^$/);
    },
    { refusals: [400] },
  ));

test("a chosen file shows its warnings as text, and downloads in every format", () =>
  visit(async (user, page) => {
    await user.chooseFile("plan.excalidraw", sceneOf([box("a"), { id: "b", type: "<b>bold</b>" }]));
    await user.shows("#picture-warnings", /<b>bold<\/b>/);
    for (const [format, start] of Object.entries({ svg: "<svg", png: "\x89PNG", pdf: "%PDF" })) {
      const [saved] = await Promise.all([page.waitForEvent("download"), user.button(format.toUpperCase()).click()]);
      assert.equal(saved.suggestedFilename(), `plan.${format}`);
      assert.equal((await readFile(await saved.path())).toString("latin1", 0, 4), start);
    }
  }));

test("a file can be dropped, and a scene or a link pasted", () =>
  visit(async (user, page) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "dropped.excalidraw"));
      return transfer;
    }, drawing("dropped"));
    await page.dispatchEvent("h1", "drop", { dataTransfer });
    assert.equal(await wordsBehind(await user.snippet("picture", /^!\[dropped\]/)), "dropped");
    await user.shows("#link-note", /will not follow later edits/);

    const pastes = [
      [drawing("pasted"), /^!\[drawing\]/, "pasted"],
      [LINK, /^!\[flow\]/, "linked"],
    ];
    for (const [text, pattern, words] of pastes) {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await page.keyboard.press("ControlOrMeta+V");
      assert.equal(await wordsBehind(await user.snippet("picture", pattern)), words);
    }
  }));

test("a large file has no link until it is stored", () =>
  visit(
    async (user) => {
      await user.chooseFile("photo.excalidraw", sceneWithImage(noisyPng(64)));
      await user.shows("#link-note", /too large to fit in a link/);
      await user.snippet("picture", /^$/);
      await user.field("API token").fill("wrong");
      await user.button("Store for a short link").click();
      await user.shows("#store-error", /API_TOKEN/);
      await user.field("API token").fill(API_TOKEN);
      await user.button("Store for a short link").click();
      await user.snippet("picture", /^!\[photo\].*\/s\/[0-9a-f]+\.svg/);
      assert.deepEqual(await user.sizeOf("#picture"), [60, 60]);
    },
    { refusals: [401] },
  ));

test("a bad link or file says what is wrong, and leaves no old picture", () =>
  visit(
    async (user, page) => {
      await user.openLink(LINK.replace("flow", "gone"));
      await user.shows("#picture-error", /gone\.excalidraw in acme\/app@main was not found/);
      assert.ok(await page.locator("#picture").isHidden());
      assert.ok(await user.button("PNG").isDisabled());
      await user.openLink("nonsense");
      await user.shows("#picture-error", /not a URL/);
      await user.chooseFile("cut.excalidraw", '{"elements": [');
      await user.shows("#picture-error", /JSON/);
    },
    { refusals: [404, 400, 400] },
  ));

test("a slow link does not replace the file that was chosen after it", () =>
  visit(async (user, page) => {
    const held = Promise.withResolvers();
    await page.route("**/page/short-link*", (route) => held.resolve(route));
    await user.openLink(LINK);
    const route = await held.promise;
    await user.chooseFile("later.excalidraw", drawing("later"));
    await user.shows("#caption", /^later/);
    await Promise.all([page.waitForEvent("requestfinished"), route.continue()]);
    // A whole round trip, by which time the link's answer has been dealt with.
    await user.field("Message").fill("waited");
    await user.snippet("badge", /waited/);
    await user.shows("#caption", /^later/);
    await user.shows("#picture-error", /^$/);
  }));

test("it builds a badge, and one that counts a linked drawing", () =>
  visit(async (user, page) => {
    const field = (name) => page.locator(`#badge [name=${name}]`);
    await field("label").fill("pen-and-ink");
    await field("message").fill("100% yes");
    await field("color").fill("#ff69b4");
    await field("style").selectOption("for-the-badge");
    const url = `${worker.url}/badge/pen--and--ink-100%25_yes-ff69b4.svg?style=for-the-badge`;
    assert.equal(await user.snippet("badge", /for-the-badge/), `![pen-and-ink: 100% yes](${url})`);
    assert.equal((await user.sizeOf("#badge-on-dark"))[1], 28);
    await field("color").fill("bleu");
    await user.shows("#badge-warnings", /"bleu" is not a colour/);
    await field("label").fill("");
    await field("message").fill("");
    await user.shows("#badge-error", /needs a label or a message/);

    assert.ok(await field("count").isDisabled());
    await user.openLink(LINK);
    await field("count").check();
    const counting = await user.snippet("badge", /badge\/gh\/acme\/app@main/);
    assert.match(await (await fetch(/\((.*)\)/.exec(counting)[1])).text(), /<title>2 elements</);
  }));

test("the keyboard alone gets from a link to a snippet, a download and a badge", () =>
  visit(async (user, page) => {
    const { keyboard } = page;
    await user.tabTo("[name=link]");
    await keyboard.type(`${LINK}\n`);
    await user.shows("#caption", /^flow/);
    await user.tabTo("#options [name=theme]");
    await keyboard.press("ArrowDown");
    await keyboard.press("ArrowDown");
    await user.snippet("picture", /theme=dark/);
    await user.tabTo("#downloads [value=pdf]");
    await Promise.all([page.waitForEvent("download"), keyboard.press("Enter")]);
    await user.tabTo("[name=picture-snippet]");
    await keyboard.press("ArrowRight");
    await user.tabTo("#picture-snippet button");
    await keyboard.press("Space");
    await user.shows("#picture-snippet [role=status]", /Copied/);
    assert.equal(await user.clipboard(), `<img src="${SHORT}.svg?theme=dark" alt="flow">`);
    await user.tabTo("#badge [name=message]");
    await keyboard.type("typed");
    await user.snippet("badge", /-typed-/);
  }));

test("on a small phone nothing sticks out, whatever is shown", () =>
  visit(async (user, page) => {
    const long = "x".repeat(100);
    await page.getByText("More options").tap();
    await page.locator("#badge [name=message]").fill(long);
    await user.chooseFile(`${long}.excalidraw`, sceneOf([box("wide", { width: 5000 }), { id: long, type: long }]));
    await user.shows("#picture-warnings", /xxx/);
    await user.snippet("badge", /xxx/);
    const outside = await page.evaluate((width) => {
      const sticksOut = (element) => element.getBoundingClientRect().right > width;
      return [...document.querySelectorAll("body *")]
        .filter(sticksOut)
        .map((element) => element.outerHTML.slice(0, 80));
    }, PHONE.viewport.width);
    assert.deepEqual(outside, []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  }, PHONE));
