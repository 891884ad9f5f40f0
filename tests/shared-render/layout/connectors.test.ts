import { expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { createDocument, createRenderer, LOCAL_LIMITS } from "../../../shared-render/index.ts";
import { rectangle } from "../../support/elements.ts";

const join = (start, end, fields = {}) => ({ type: "arrow", start, end, ...fields });

/** The arrows' points on the canvas, with a 100 by 60 box "a" at the origin and "b" at a place. */
async function coursesOf([x, y], ...arrows) {
  const elements = [rectangle({ id: "a" }), rectangle({ id: "b", x, y }), ...arrows];
  const { scene } = await createRenderer(nodeHost, LOCAL_LIMITS).layOut(createDocument(elements));
  return scene.elements
    .slice(2)
    .map((arrow) => arrow.points.map(([dx, dy]) => [arrow.x + dx, arrow.y + dy].map(Math.round)));
}

test("an elbow meets both shapes head on, across the wider gap", async () => {
  expect((await coursesOf([200, 140], join("a", "b", { elbowed: true })))[0].join(" ")).toBe(
    "106,30 150,30 150,170 194,170",
  );
  expect((await coursesOf([160, 140], join("a", "b", { elbowed: true })))[0].join(" ")).toBe(
    "50,66 50,100 210,100 210,134",
  );
});

test("arrows between the same two shapes bow apart by the size of their labels", async () => {
  const pair = (label) => [join("a", "b", { label }), join("b", "a")];
  const bendsOf = async (...given) => (await coursesOf(...given)).map((course) => course[1]);
  expect(await bendsOf([300, 0], ...pair())).toEqual([
    [200, 12],
    [200, 48],
  ]);
  const [[right], [left]] = await bendsOf([0, 300], ...pair("a long label"));
  expect(right - left).toBeGreaterThan(130);
});

test("a loop leaves the middles of the sides free", async () => {
  const [course] = await coursesOf([300, 0], join("a", "a"));
  expect([course[0], course.at(-1)]).toEqual([
    [80, -6],
    [106, 13],
  ]);
});
