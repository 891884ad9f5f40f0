// A screenshot of a loopback page in each browser engine, on a first view with a fresh profile.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { launchChromium } from "./chromium.ts";

/** Every name resolves to loopback, so that Firefox's own start-up requests go nowhere. */
const FIREFOX_SETTINGS = {
  "network.dns.forceResolve": "127.0.0.1",
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.proxy.type": 0,
  "datareporting.policy.dataSubmissionEnabled": false,
};

async function inFreshHome(work) {
  const home = await mkdtemp(join(tmpdir(), "excaledge-browser-"));
  const env = { PATH: process.env.PATH, HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  return work(home, env).finally(() => rm(home, { recursive: true, force: true, maxRetries: 10 }));
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function chromium(url, viewport) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport });
    await page.goto(url);
    return await page.screenshot();
  } finally {
    await browser.close();
  }
}

function firefox(url, { width, height }) {
  return inFreshHome(async (home, env) => {
    const settings = Object.entries(FIREFOX_SETTINGS).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    await writeFile(join(home, "user.js"), settings.join(""));
    const flags = [
      "--headless",
      "--no-remote",
      "--profile",
      home,
      "--window-size",
      `${width},${height}`,
      "--screenshot",
      join(home, "page.png"),
    ];
    await promisify(execFile)(process.env.FIREFOX ?? "firefox-esr", [...flags, url], { env, timeout: 120_000 });
    return readFile(join(home, "page.png"));
  });
}

/** WebKitGTK, which is Safari's engine, through its WebDriver on a virtual screen. */
function webkit(url, { width, height }) {
  return inFreshHome(async (_, env) => {
    const port = await freePort();
    const screen = `-screen 0 ${width + 200}x${height + 300}x24`;
    const driver = spawn("xvfb-run", ["-a", "-s", screen, "WebKitWebDriver", `--port=${port}`], {
      env,
      detached: true,
      stdio: "ignore",
    });
    const call = async (method, path, body) => {
      const { value } = await (
        await fetch(`http://127.0.0.1:${port}${path}`, {
          method,
          body: body && JSON.stringify(body),
          signal: AbortSignal.timeout(60_000),
        })
      ).json();
      if (value?.error) throw new Error(`WebKit: ${value.error}. ${value.message}`);
      return value;
    };
    try {
      for (let tries = 0; tries < 300 && !(await call("GET", "/status").catch(() => false)); tries++) await sleep(100);
      const session = `/session/${(await call("POST", "/session", { capabilities: {} })).sessionId}`;
      await call("POST", `${session}/window/rect`, { width: width + 100, height: height + 200 });
      await call("POST", `${session}/url`, { url });
      // The driver's navigation can return before the page has loaded.
      const isLoaded = {
        script: 'return location.protocol === "http:" && document.readyState === "complete"',
        args: [],
      };
      for (let tries = 0; tries < 600 && !(await call("POST", `${session}/execute/sync`, isLoaded)); tries++)
        await sleep(100);
      // The screenshot is of the window, so the page must have been painted.
      await call("POST", `${session}/execute/async`, {
        script: "requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(arguments[0], 500)))",
        args: [],
      });
      const picture = Buffer.from(await call("GET", `${session}/screenshot`), "base64");
      await call("DELETE", session);
      return picture;
    } finally {
      process.kill(-driver.pid);
      await once(driver, "exit");
    }
  });
}

export const ENGINES = { chromium, firefox, webkit };
