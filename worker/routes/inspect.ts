import { Hono } from "hono";
import * as v from "valibot";
import { RULE_NAMES, resolveOptions, resolveRules } from "../../shared-render/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { sendRecipe } from "../http/respond.ts";
import { readUpload } from "../http/upload.ts";
import { refuseSignedFrame } from "../middleware/access.ts";
import type { InspectWork } from "../render/inspect.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource } from "../sources/source.ts";
import { validate } from "../validate.ts";
import { URL_QUERY } from "./render.ts";

export const LINT_QUERY = v.object({
  ignore: v.optional(
    v.pipe(v.string(), v.description(`Rules to switch off, with commas between them: ${RULE_NAMES.join(", ")}`)),
  ),
});

type WorkOf = (given: Record<string, string>) => InspectWork;

const lint: WorkOf = ({ ignore }) => ({ kind: "lint", ignore: resolveRules(ignore) });
const describe: WorkOf = ({ frame }) => ({ kind: "describe", frame: resolveOptions({ frame }).frame });

async function ofUpload(c: AppContext, workOf: WorkOf): Promise<Response> {
  const { bytes, fields } = await readUpload(c);
  return sendRecipe(c, { work: workOf({ ...fields, ...c.req.query() }), sources: [await inlineSource(bytes)] });
}

async function ofUrl(c: AppContext, workOf: WorkOf): Promise<Response> {
  const { services, access } = c.var;
  const work = workOf(c.req.query());
  if (work.kind === "lint") refuseSignedFrame(c, "Lint");
  const link = parseLink(validate(URL_QUERY, c.req.query(), "The query").url, services.forges);
  return sendRecipe(c, { work, sources: [await services.sources.ofLink(link, access)] });
}

export const inspectRoutes = new Hono<AppEnv>()
  .post("/lint", (c) => ofUpload(c, lint))
  .get("/lint", (c) => ofUrl(c, lint))
  .post("/describe", (c) => ofUpload(c, describe))
  .get("/describe", (c) => ofUrl(c, describe));
