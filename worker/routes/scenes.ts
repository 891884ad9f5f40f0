import { Hono } from "hono";
import * as v from "valibot";
import { FORMATS } from "../../shared-render/index.ts";
import { splitExtension } from "../extension.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { optionsOf, sendRender } from "../http/respond.ts";
import { readUpload } from "../http/upload.ts";
import { requireApiToken } from "../middleware/access.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { inlineSource } from "../sources/source.ts";
import { deleteScene, storedSource, storeScene } from "../sources/stored-scenes.ts";

export const STORED_SCENE = v.object({
  id: v.string(),
  urls: v.object({ svg: v.string(), png: v.string(), pdf: v.string() }),
});

async function renderStored(c: AppContext): Promise<Response> {
  const { stem, extension } = splitExtension(c.req.param("file") as string, FORMATS);
  const options = optionsOf(c, extension);
  const { store, intake, passRateLimit } = c.var.services;
  return sendRender(c, await storedSource(store, intake, stem, passRateLimit), options);
}

export const sceneRoutes = new Hono<AppEnv>()
  .post("/scenes", requireApiToken("Storing a scene"), async (c) => {
    const { store, artifacts, task, baseUrl } = c.var.services;
    const { bytes } = await readUpload(c);
    const tryToDraw = async (): Promise<unknown> =>
      artifacts.obtain({ sources: [await inlineSource(bytes)], work: { kind: "info" } });
    const { id, isNew } = await storeScene(store, bytes, task.now(), tryToDraw);
    const stem = `${baseUrl}/s/${id}`;
    const urls = { svg: `${stem}.svg`, png: `${stem}.png`, pdf: `${stem}.pdf` };
    return c.json({ id, urls } satisfies v.InferOutput<typeof STORED_SCENE>, isNew ? 201 : 200, { Location: urls.svg });
  })
  .delete("/scenes/:id", requireApiToken("Deleting a scene"), async (c) => {
    await deleteScene(c.var.services.store, c.req.param("id"));
    return c.body(null, 204);
  })
  .get("/s/:file", pictureRoute(renderStored));
