// npm run bench -- [--only polygons,scaling,…] [--against commit] [scene files]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { checkRows } from "./check.js";
import { checkOut, RELEASE } from "./earlier.js";
import { editRows } from "./edits.js";
import { foundryRows } from "./foundry.js";
import { loadMaps } from "./maps.js";
import type { Row } from "./measure.js";
import { mainThreadRows, moveRows, pipelineRows } from "./pipeline/index.js";
import { earlierPolygonRows, polygonRows } from "./polygons.js";
import { quadtreeRows } from "./quadtree.js";
import { queryRows } from "./queries.js";
import { scalingRows } from "./scaling.js";

const { values, positionals: files } = parseArgs({
  options: { only: { type: "string" }, against: { type: "string", default: RELEASE } },
  allowPositionals: true,
});
const maps = loadMaps(files);
const groups: Record<string, () => Row[] | Promise<Row[]>> = {
  polygons: () => polygonRows(maps),
  "earlier-polygons": () => earlierPolygonRows(maps, checkOut(values.against)),
  queries: () => queryRows(maps),
  scaling: () => scalingRows(maps),
  edits: () => editRows(maps),
  foundry: () => foundryRows(maps),
  quadtree: quadtreeRows,
  check: checkRows,
  move: () => moveRows(maps, checkOut(values.against)),
  "main-thread": () => mainThreadRows(checkOut(values.against)),
  pipeline: () => pipelineRows(maps),
};

const chosen = values.only?.split(",") ?? Object.keys(groups);
const unknown = chosen.find((name) => !Object.hasOwn(groups, name));
if (unknown) throw new Error(`No benchmark "${unknown}". Choose from: ${Object.keys(groups).join(", ")}.`);

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}. Medians, with quartiles in brackets.\n`,
);
console.log("| Work | Result | Target |\n|---|---|---|");
for (const name of chosen) {
  for (const { work, result, target, met } of await groups[name]()) {
    console.log(`| ${work} | ${result} | ${target ? `${target}: ${met ? "met" : "MISSED"}` : ""} |`);
    if (met === false) process.exitCode = 1;
  }
}
