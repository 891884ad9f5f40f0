import assert from "node:assert/strict";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../package/machine.ts";
import { build, developing, editing, eventually, serving } from "./site.ts";

const WIDTH = 700;
const PHONE = { width: 375, height: 667 };
/** Between edits. A page that is still reloading for one cannot hear of the next. */
const QUIET_MILLISECONDS = 1500;
const wider = (pixels) => (text) => text.replace('"x": 540', `"x": ${540 + pixels}`);
const routesOf = (site) => [...Object.keys(site.pages), site.importingPage ?? []].flat();

/** The pictures that a reader sees, once they have loaded. */
function shownOn(page) {
  return page.$$eval("main img", async (images) => {
    const shown = images.filter((image) => image.checkVisibility());
    await Promise.all(shown.map((image) => image.decode()));
    return shown.map((image) => {
      const canvas = new OffscreenCanvas(1, 1).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const [red, , , alpha] = canvas.getImageData(0, 0, 1, 1).data;
      const { alt, title, src, naturalWidth, naturalHeight } = image;
      const size = ["width", "height"].map((name) => Number(image.getAttribute(name)));
      const background = alpha < 255 ? "none" : red > 127 ? "light" : "dark";
      return { alt, title, src, background, size, naturalSize: [naturalWidth, naturalHeight] };
    });
  });
}

async function visiting(browser, url, options, use) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  try {
    await page.goto(url, { timeout: 120_000 });
    await use(page);
  } finally {
    await page.close();
  }
}

async function expectWidth(page, width) {
  const [{ size, naturalSize }] = await shownOn(page);
  assert.deepEqual([page.url(), size[0], naturalSize[0]], [page.url(), width, width]);
}

async function settlesOn(page, width) {
  await eventually(() => expectWidth(page, width));
  await page.waitForTimeout(QUIET_MILLISECONDS);
  await page.waitForLoadState("networkidle");
}

async function expectTheme(site, page, theme) {
  const backgrounds = (await shownOn(page)).map(({ background }) => background);
  assert.deepEqual(backgrounds, [theme, site.isSecondTransparent ? "none" : theme]);
}

async function picturesNeedNoScript(site, browser) {
  build(site);
  await serving(site, async (url) => {
    for (const route of routesOf(site)) {
      await visiting(browser, url + route, { javaScriptEnabled: false }, async (page) => {
        const pictures = await shownOn(page);
        for (const { src, size, naturalSize } of pictures) {
          assert.deepEqual(size, naturalSize);
          assert.doesNotMatch(await (await fetch(src)).text(), /<text|@font-face/);
        }
        assert.equal(pictures.at(-1).src.slice(0, url.length), url);
        assert.match(pictures.at(-1).alt, /Draw.*Commit/);
        if (route === site.importingPage) return;
        assert.deepEqual([pictures[0].alt, pictures[0].title], ['From "draw" to <site> & on', "The author's flow"]);
      });
    }
  });
}

function themesFollowTheToggle(site, browser) {
  return serving(site, async (url) => {
    for (const route of Object.keys(site.pages)) {
      for (const [system, other] of [
        ["light", "dark"],
        ["dark", "light"],
      ]) {
        await visiting(browser, url + route, { colorScheme: system }, async (page) => {
          await page.waitForLoadState("networkidle");
          await expectTheme(site, page, system);
          const theme = site.toggle ? other : system;
          for (let clicks = site.toggle ? (site.clicksTo?.[other] ?? 1) : 0; clicks > 0; clicks--)
            await page.click(site.toggle);
          await page.setViewportSize(PHONE);
          await eventually(() => expectTheme(site, page, theme));
          const edges = await page.$$eval("main img", (images) =>
            images.map((each) => each.getBoundingClientRect().right),
          );
          assert.ok(Math.max(...edges) <= PHONE.width, `A picture ends at ${Math.max(...edges)} px.`);
          await page.screenshot({
            path: join(ROOT, `reports/sites/${site.name}-${theme}.png`),
            animations: "disabled",
          });
        });
      }
    }
  });
}

function onlyTheWidePictureOpensWithItsText(site, browser) {
  return serving(site, async (url) => {
    for (const route of Object.keys(site.pages)) {
      await visiting(browser, url + route, { viewport: PHONE, colorScheme: "dark" }, async (page) => {
        await page.waitForLoadState("networkidle");
        const links = page.locator("main a:has(img):visible");
        assert.equal(await links.count(), site.lacksZoom ? 0 : 1);
        if (site.lacksZoom) return;
        await links.locator("img").click();
        await page.waitForURL(/\.svg/);
        assert.equal(await page.getAttribute("svg", "width"), String(WIDTH));
        assert.match((await page.locator("text").allTextContents()).join(), /Commit/);
      });
    }
  });
}

/** As in a feed, or under a strict security policy. */
function withoutOurStyleOnlyLightShows(site, browser) {
  return serving(site, async (url) => {
    await visiting(
      browser,
      url + Object.keys(site.pages)[0],
      { javaScriptEnabled: false, colorScheme: "dark" },
      async (page) => {
        await page.evaluate(() => {
          for (const sheet of document.styleSheets)
            sheet.disabled = [...sheet.cssRules].some(({ cssText }) => cssText.includes("excaledge"));
        });
        await expectTheme(site, page, "light");
      },
    );
  });
}

async function aBuildFromCachesRendersNothingAndLacksNothing(site, browser) {
  const cache = join(site.folder, "node_modules/.cache/excaledge");
  const listing = () => readdirSync(cache).map((name) => [name, statSync(join(cache, name)).mtimeMs]);
  const before = listing();
  for (const output of site.outputs) rmSync(join(site.folder, output), { recursive: true, force: true });
  await expectBuiltWidth(site, browser, WIDTH);
  assert.notDeepEqual(before, []);
  assert.deepEqual(listing(), before);
}

function expectBuiltWidth(site, browser, width) {
  build(site);
  return serving(site, async (url) => {
    for (const route of routesOf(site)) await visiting(browser, url + route, {}, (page) => expectWidth(page, width));
  });
}

function theNextBuildShowsAnEdit(site, browser) {
  return editing(site, site.drawing, (save) => {
    save(wider(30));
    return expectBuiltWidth(site, browser, WIDTH + 30);
  });
}

async function aBrokenLinkFailsTheBuild(site) {
  for (const page of Object.values(site.pages)) {
    await editing(site, page, (save) => {
      save((text) => text.replace("frame=Author", "frame=Reader"));
      assert.throws(() => build(site), new RegExp(`${page}:13: .*flow.excalidraw.*"Reader"`));
    });
  }
}

function theDevServerFollowsEdits(site, browser) {
  return developing(site, async (url, log) => {
    for (const route of routesOf(site)) {
      await editing(site, site.drawing, (save) =>
        visiting(browser, url + route, {}, async (page) => {
          await settlesOn(page, WIDTH);
          save(wider(10));
          await settlesOn(page, WIDTH + 10);
          const logged = log().length;
          save((text) => text.slice(0, 200));
          await eventually(() => assert.match(log().slice(logged), /flow.excalidraw.*JSON/));
          await page.waitForTimeout(QUIET_MILLISECONDS);
          save(wider(20));
          await settlesOn(page, WIDTH + 20);
        }),
      );
    }
  });
}

/** In this order: the first builds the site. */
export const checksOf = (site) => [
  picturesNeedNoScript,
  themesFollowTheToggle,
  onlyTheWidePictureOpensWithItsText,
  withoutOurStyleOnlyLightShows,
  aBuildFromCachesRendersNothingAndLacksNothing,
  theNextBuildShowsAnEdit,
  aBrokenLinkFailsTheBuild,
  ...(site.dev ? [theDevServerFollowsEdits] : []),
];
