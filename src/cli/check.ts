import { checkScene, type Finding } from "../scene/check/check-scene.js";
import { summarize } from "../scene/check/finding.js";
import { countOf } from "../scene/limits.js";
import type { SceneData } from "../scene/types.js";
import { openSceneFile, printable } from "./scene-file.js";

function report(scene: SceneData, findings: Finding[]): string {
  const summary = findings.length > 0 ? summarize(findings) : "nothing found";
  const lines = findings.map(({ kind, at, walls, message }) => {
    return `  ${kind} at ${Math.round(at.x)}, ${Math.round(at.y)}: ${message} (${walls.join(", ")})`;
  });
  return [`${scene.name}: ${countOf(scene.walls.length, "wall")}, ${summary}`, ...lines]
    .map(printable)
    .join("\n");
}

/** Prints the findings of every scene in a file, and tells whether a gap is among them. */
export function checkFile(path: string, asJson: boolean): { hasGaps: boolean } {
  const { scenes, warnings } = openSceneFile(path);
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  const results = scenes.map((scene) => ({ scene, findings: checkScene(scene) }));
  const all = results.flatMap(({ scene, findings }) =>
    findings.map((finding) => ({ scene: scene.name, ...finding })),
  );
  console.log(
    asJson
      ? JSON.stringify(all, null, 2)
      : results.map(({ scene, findings }) => report(scene, findings)).join("\n"),
  );
  return { hasGaps: all.some(({ kind }) => kind === "gap") };
}
