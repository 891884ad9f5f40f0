import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { drawing, wordsOf } from "./support/scenes.ts";
import { Service } from "./support/service.ts";

const scene = drawing("über Kroki");
const JSON_TYPE = { "Content-Type": "application/json" };
const envelope = (more) => JSON.stringify({ diagram_source: scene, ...more });

test.each(["", "=", "%3D%3D"])("GET takes base64url with the padding '%s'", async (padding) => {
  const response = await new Service().get(`/excalidraw/svg/${deflateSync(scene).toString("base64url")}${padding}`);
  expect(response.headers.get("Cache-Control")).toContain("immutable");
  expect(await wordsOf(response)).toBe("über Kroki");
});

test("GET takes a path that is larger inflated than most drawings", async () => {
  const data = deflateSync(scene + " ".repeat(500_000)).toString("base64url");
  expect(await wordsOf(new Service().get(`/excalidraw/svg/${data}`))).toBe("über Kroki");
});

test.each([
  ["/excalidraw/svg", scene, {}, "image/svg+xml"],
  ["/excalidraw/png", scene, JSON_TYPE, "image/png"],
  ["/excalidraw/pdf", envelope(), JSON_TYPE, "application/pdf"],
  ["/excalidraw", scene, {}, "image/svg+xml"],
  ["/excalidraw", scene, { Accept: "image/png" }, "image/png"],
  ["/excalidraw", envelope({ output_format: "pdf" }), JSON_TYPE, "application/pdf"],
  ["/", envelope({ diagram_type: "excalidraw", output_format: "png" }), JSON_TYPE, "image/png"],
])("POST %s, case %#", async (path, body, headers, type) => {
  const response = await new Service().post(path, body, headers);
  expect([response.status, response.headers.get("Content-Type").split(";")[0]]).toEqual([200, type]);
});

test("options come from the query, then headers, then the body, and unknown ones are ignored", async () => {
  const widthWith = async (headers, diagram_options) => {
    const response = await new Service().post(
      "/excalidraw/svg?Width=100&layout=x",
      envelope({ diagram_options }),
      headers,
    );
    return response.headers.get("X-Render-Width");
  };
  const header = { "Kroki-Diagram-Options-Width": "110" };
  expect([await widthWith({}), await widthWith(header), await widthWith(header, { WIDTH: 120 })]).toEqual([
    "100",
    "110",
    "120",
  ]);
});

test.each([
  ["/excalidraw/svg", "", /no body/],
  ["/excalidraw/svg", '{"name":"app"}', /./],
  ["/excalidraw/jpeg", scene, /svg, png or pdf/],
  ["/", envelope({ diagram_type: "<b>plantuml" }), /only the diagram type "excalidraw", not "‹b›plantuml"/],
  ["/", "{}", /lacks "diagram_source"/],
])("errors are 400 in Kroki's words: %s, case %#", async (path, body, message) => {
  const service = new Service();
  const text = await service.post(path, body);
  expect([text.status, await text.text()]).toEqual([400, expect.stringMatching(/^Error 400: /)]);
  expect(await (await service.post(path, body)).text()).toMatch(message);
  const json = await (await service.post(path, body, { Accept: "application/json" })).json();
  expect(json.error).toEqual({ code: 400, message: json.detail });
});

test("an undecodable path is 400, also as a picture, and GET without one is 405", async () => {
  const service = new Service();
  expect((await service.get("/excalidraw/svg/n0t-zlib")).status).toBe(400);
  const picture = await service.get("/excalidraw/svg/!", { Accept: "image/svg+xml" });
  expect([picture.status, picture.headers.get("Content-Type")]).toEqual([400, "image/svg+xml; charset=utf-8"]);
  const wrongMethod = await service.get("/excalidraw/svg");
  expect([wrongMethod.status, wrongMethod.headers.get("Allow")]).toEqual([405, "POST"]);
});

test.each(["/health", "/healthz", "/v1/health"])("%s passes, and says which features are on", async (path) => {
  const health = await (await new Service({ API_TOKEN: "set" }).get(path)).json();
  expect(health).toMatchObject({ status: "pass", features: { storedScenes: true, webhooks: false } });
});
