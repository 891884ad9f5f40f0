import { PNG } from "pngjs";
import { box, drawing, noisyPng, sceneOf, sceneWithImage, wordsOf } from "./scenes.ts";

/** Sends 360 requests, 50 at a time, good and bad mixed, and gives the wrong answers. */
export async function faultsUnderLoad(url, forge, beforeEach = (_count) => undefined) {
  const post = (path, body) => fetch(url + path, { method: "POST", body });
  forge.lags = false;
  forge.push(Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`load/${n}`, drawing(`file${n}`)])), "load");
  const photo = noisyPng(300);
  const widthOfPng = async (response) => PNG.sync.read(Buffer.from(await response.arrayBuffer())).width;
  const pdfWidth = async (response) =>
    (await response.text()).startsWith("%PDF-") && Number(response.headers.get("X-Render-Width"));
  const codeOf = async (response) => (await response.json()).code;
  const wide = (n) => sceneOf([box("a", { width: 100 + n })]);
  const kinds = [
    (n) => [post("/render.svg", drawing(`word${n}`)), wordsOf, `word${n}`],
    (n) => [
      post("/render.svg", drawing(`日本${n % 3}`)),
      async (r) => (await wordsOf(r)).replaceAll(" ", ""),
      `日本${n % 3}`,
    ],
    (n) => [post("/render.png", wide(n)), widthOfPng, 120 + n],
    (n) => [post("/render.pdf", wide(n)), pdfWidth, 120 + n],
    (n) => [post("/render.png", sceneWithImage(photo, { width: 40 + n })), widthOfPng, 60 + n],
    (n) => [fetch(`${url}/gh/acme/app@load/load/${n % 5}.svg`), wordsOf, `file${n % 5}`],
    (n) => [post("/render.svg", `{"broken":${n}`), codeOf, "bad-input"],
    (n) => [post(`/render.png?frame=${n}`, wide(n)), codeOf, "unknown-frame"],
    (n) => [fetch(`${url}/gh/acme/app@load/missing${n}.svg`), codeOf, "source-not-found"],
  ];
  const faults = [];
  let next = 0;
  const client = async () => {
    for (let n = next++; n < 360; n = next++) {
      await beforeEach(n);
      const [pending, read, expected] = kinds[n % kinds.length](n);
      const response = await pending;
      const found = response.status >= 500 ? `${response.status} ${await response.text()}` : await read(response);
      if (found !== expected) faults.push({ n, expected, found });
    }
  };
  await Promise.all(Array.from({ length: 50 }, client));
  return faults;
}
