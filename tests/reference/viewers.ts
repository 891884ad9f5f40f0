// Independent viewers, which turn an SVG or PDF into a PNG as a user would see it.
import { execFileSync } from "node:child_process";

const LARGEST_OUTPUT = 1 << 30;

/** Shows an SVG through an `<img>`, as a README does, and takes a screenshot. */
export async function viewSvg(browser, { body, width, height }, colorScheme = "light") {
  const page = await browser.newPage({ viewport: { width, height }, colorScheme });
  try {
    await page.route("http://127.0.0.1/*", (route) =>
      route.request().url().endsWith(".svg")
        ? route.fulfill({ contentType: "image/svg+xml", body: Buffer.from(body) })
        : route.fulfill({
            contentType: "text/html",
            body: '<body style="margin:0"><img src="picture.svg" style="display:block">',
          }),
    );
    await page.goto("http://127.0.0.1/");
    await page.evaluate(() => document.images[0].decode());
    const session = await page.context().newCDPSession(page);
    const { data } = await session.send("Page.captureScreenshot", { optimizeForSpeed: true });
    return Buffer.from(data, "base64");
  } finally {
    await page.close();
  }
}

function run(command, args, input) {
  return execFileSync(command, args, { input, maxBuffer: LARGEST_OUTPUT });
}

/** Poppler's picture of one page, at one pixel to the point. */
export function viewPdf({ body }, page = 1) {
  return run("pdftocairo", ["-png", "-r", "72", "-f", `${page}`, "-singlefile", "-", "-"], body);
}

export function textOfPdf({ body }) {
  return run("pdftotext", ["-raw", "-", "-"], body).toString();
}
