import type { Context } from "hono";
import type { Bindings } from "../bindings.ts";
import type { Access } from "../forges/forge.ts";
import type { Services } from "../services.ts";
import type { Task } from "../task.ts";

export interface AppEnv {
  Bindings: Bindings;
  Variables: {
    task: Task;
    /** Where the app is mounted, without a trailing slash. */
    baseUrl: string;
    /** Absent only while the error of a bad variable is being answered. */
    services: Services;
    /** What the URL's signature grants. */
    access: Access;
    /** The URL leaves the choice of `text` to us, so the answer depends on who asks. */
    choosesText?: boolean;
  };
}

export type AppContext = Context<AppEnv>;
