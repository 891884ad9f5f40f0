// The example in the plugin's own documentation, which tests/released/ compiles with its programs.
import rehypeStringify from "rehype-stringify";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import excaledge from "../../../node/plugins/remark.ts";

unified().use(remarkParse).use(excaledge, { transparent: true }).use(remarkRehype).use(rehypeStringify);
