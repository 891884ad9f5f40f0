import { expect, test } from "vitest";
import { OPTION_SPECS } from "../../shared-render/index.ts";
import { ORIGIN, Service } from "./support/service.ts";

const service = new Service();
const api = await (await service.get("/openapi.json")).json();
const operations = Object.entries(api.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), operation })),
);

function routesFor({ method, path }) {
  const matches = service.app.router.match(method, path.replace(/\{\w+\}/g, "svg"))[0];
  return matches.map(([[, route]]) => route).filter((route) => route.method === method);
}

test("every operation is a route, and every route is described", () => {
  expect(operations.filter((operation) => routesFor(operation).length === 0)).toEqual([]);
  const name = ({ method, path }) => `${method} ${path}`;
  const described = new Set(operations.flatMap(routesFor).map(name));
  const routes = service.app.routes.filter(({ method }) => method !== "ALL").map(name);
  expect(routes.filter((route) => !described.has(route))).toEqual([]);
});

test("every reference resolves, and every path declares its parameters", () => {
  for (const [, reference] of JSON.stringify(api).matchAll(/"\$ref":"#\/([^"]+)"/g)) {
    expect(
      reference.split("/").reduce((part, name) => part?.[name], api),
      reference,
    ).toBeDefined();
  }
  for (const { path, operation } of operations) {
    const declared = (operation.parameters ?? []).filter((parameter) => parameter.in === "path");
    expect(declared.map(({ name }) => `{${name}}`).sort(), path).toEqual((path.match(/\{\w+\}/g) ?? []).sort());
  }
});

test("the options are the renderer's own, with their bounds and defaults", () => {
  expect(api.servers).toEqual([{ url: ORIGIN }]);
  expect(Object.keys(api.components.parameters)).toEqual(expect.arrayContaining(Object.keys(OPTION_SPECS)));
  expect(api.components.parameters.scale.schema).toEqual({ type: "number", minimum: 0.01, maximum: 100, default: 1 });
  expect(api.paths["/render.{ext}"].get.parameters).toContainEqual(
    expect.objectContaining({ name: "url", required: true }),
  );
});
