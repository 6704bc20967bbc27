import { groundElevation } from "../../../scene/levels.js";
import type { PlainData } from "../../../scene/plain-data.js";
import { OWNERSHIP_LEVELS } from "../../documents/index.js";
import { type Choice, type Field, lightFields, withUnits } from "../ui/fields.js";
import type { SheetLayout } from "../ui/sheet.js";
import { DEFAULT_MODES, DISPLAY_MODES, DISPOSITIONS } from "./display-modes.js";
import { senseFields, sizeFields, visionFields, withSenses } from "./sight-fields.js";
import type { Token } from "./token.js";

const MODES: Choice[] = [
  [DISPLAY_MODES.NONE, "Never"],
  [DISPLAY_MODES.CONTROL, "Controlled"],
  [DISPLAY_MODES.OWNER_HOVER, "Owner hover"],
  [DISPLAY_MODES.HOVER, "Any hover"],
  [DISPLAY_MODES.OWNER, "Owner"],
  [DISPLAY_MODES.ALWAYS, "Always"],
];
const SIDES: Choice[] = [
  [DISPOSITIONS.FRIENDLY, "Friendly"],
  [DISPOSITIONS.NEUTRAL, "Neutral"],
  [DISPOSITIONS.HOSTILE, "Hostile"],
  [DISPOSITIONS.SECRET, "Secret"],
];
const SHARING: Choice[] = [
  [OWNERSHIP_LEVELS.NONE, "Only its owners"],
  [OWNERSHIP_LEVELS.LIMITED, "All know of it"],
  [OWNERSHIP_LEVELS.OBSERVER, "All see through it"],
  [OWNERSHIP_LEVELS.OWNER, "All control it"],
];
/** The field stands for the `ownership.default` of the token's actor. */
const SHARING_PATH = "sharing";

export function tokenSheet(token: Token): Omit<SheetLayout, "save"> {
  const { name, stage } = token;
  const { scene, level } = stage.current;
  const { units } = scene.grid;
  const levels = scene.levels.map(({ _id, name }): Choice => [_id, name]);
  const actors: Choice[] = [
    [null, "None"],
    ...stage.world.actors.map((actor): Choice => [actor.id, actor.name]),
  ];
  const forGameMaster: Field[] = [
    { type: "select", path: "actorId", label: "Actor", choices: actors },
    { type: "checkbox", path: "actorLink", label: "Linked to actor" },
    { type: "checkbox", path: "hidden", label: "Hidden" },
  ];
  const initial = token.actor?.ownership.default;
  if (token.actor)
    forGameMaster.push({ type: "select", path: SHARING_PATH, label: "Players", choices: SHARING, initial });
  if (levels.length > 1)
    forGameMaster.push({ type: "select", path: "level", label: "Level", choices: levels, initial: level });
  const identity: Field[] = [
    { type: "text", path: "name", label: "Name" },
    {
      type: "select",
      path: "displayName",
      label: "Show name",
      choices: MODES,
      initial: DEFAULT_MODES.displayName,
    },
    { type: "select", path: "disposition", label: "Disposition", choices: SIDES },
    ...(stage.isGM ? forGameMaster : []),
  ];
  const appearance: Field[] = [
    { type: "image", path: "texture.src", label: "Image" },
    { type: "color", path: "texture.tint", label: "Tint" },
    { type: "number", path: "elevation", label: withUnits("Elevation", units) },
    { type: "number", path: "rotation", label: "Rotation (°)" },
    { type: "checkbox", path: "lockRotation", label: "Keep art upright" },
  ];
  const bars: Field[] = [
    {
      type: "select",
      path: "displayBars",
      label: "Show bars",
      choices: MODES,
      initial: DEFAULT_MODES.displayBars,
    },
    { type: "text", path: "bar1.attribute", label: "Bar 1 attribute" },
    { type: "text", path: "bar2.attribute", label: "Bar 2 attribute" },
  ];
  return {
    title: name || "Token",
    groups: [
      { legend: "Identity", fields: identity },
      { legend: "Appearance", fields: appearance },
      ...(token.canConfigureSight
        ? [
            { legend: "Size", fields: sizeFields(token) },
            { legend: "Vision", fields: visionFields(units) },
            { legend: `${withUnits("Range of each sense", units)}; 0 is none`, fields: senseFields(token) },
            { legend: "Light", fields: lightFields("light", units) },
          ]
        : []),
      { legend: "Resources", fields: bars },
    ],
  };
}

/** A token that is put on another level stands on that level's floor. */
export async function saveTokenSheet(
  token: Token,
  { [SHARING_PATH]: sharing, ...entered }: PlainData,
): Promise<void> {
  const { document, stage, layer, id } = token;
  const level = stage.current.scene.levels.find(({ _id }) => _id === entered.level && _id !== document.level);
  const changes = withSenses(document.source, entered);
  await layer.edit({
    update: [{ ...(level && { elevation: groundElevation(level) }), ...changes, _id: id }],
  });
  if (sharing !== undefined) await token.actor?.update({ "ownership.default": sharing });
}
