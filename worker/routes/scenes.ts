import { Hono } from "hono";
import * as v from "valibot";
import { FORMATS } from "../../shared-render/index.ts";
import { requireApiToken } from "../middleware/access.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { optionsOf, sendRender } from "../render/respond.ts";
import type { AppContext, AppEnv } from "../services.ts";
import { deleteScene, storedSource, storeScene } from "../sources/stored-scenes.ts";
import { readUpload } from "../sources/upload.ts";
import { splitExtension } from "./paths.ts";

export const STORED_SCENE = v.object({
  id: v.string(),
  urls: v.object({ svg: v.string(), png: v.string(), pdf: v.string() }),
});

async function renderStored(c: AppContext): Promise<Response> {
  const { stem, extension } = splitExtension(c.req.param("file") as string, FORMATS);
  const options = optionsOf(c, extension);
  return sendRender(c, await storedSource(c.var.services, stem), options);
}

export const sceneRoutes = new Hono<AppEnv>()
  .post("/scenes", requireApiToken("Storing a scene"), async (c) => {
    const { services } = c.var;
    const { id, isNew } = await storeScene(services, (await readUpload(c)).bytes);
    const stem = `${services.caller.baseUrl}/s/${id}`;
    const urls = { svg: `${stem}.svg`, png: `${stem}.png`, pdf: `${stem}.pdf` };
    return c.json({ id, urls } satisfies v.InferOutput<typeof STORED_SCENE>, isNew ? 201 : 200, { Location: urls.svg });
  })
  .delete("/scenes/:id", requireApiToken("Deleting a scene"), async (c) => {
    await deleteScene(c.var.services, c.req.param("id"));
    return c.body(null, 204);
  })
  .get("/s/:file", pictureRoute(renderStored));
