import { type Choice, type Field, lightFields, withUnits } from "../ui/fields.js";
import type { SheetLayout } from "../ui/sheet.js";
import { DEFAULT_MODES, DISPLAY_MODES, DISPOSITIONS } from "./display-modes.js";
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

export function tokenSheet({ name, stage }: Token): Omit<SheetLayout, "save"> {
  const { units } = stage.current.scene.grid;
  const actors: Choice[] = [
    [null, "None"],
    ...stage.world.actors.map((actor): Choice => [actor.id, actor.name]),
  ];
  const forGameMaster: Field[] = [
    { type: "select", path: "actorId", label: "Actor", choices: actors },
    { type: "checkbox", path: "actorLink", label: "Linked to actor" },
    { type: "checkbox", path: "hidden", label: "Hidden" },
  ];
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
    { type: "text", path: "texture.src", label: "Image" },
    { type: "number", path: "width", label: "Width (cells)", min: 0.25 },
    { type: "number", path: "height", label: "Height (cells)", min: 0.25 },
    { type: "color", path: "texture.tint", label: "Tint" },
    { type: "number", path: "elevation", label: withUnits("Elevation", units) },
    { type: "number", path: "rotation", label: "Rotation (°)" },
    { type: "checkbox", path: "lockRotation", label: "Keep art upright" },
  ];
  const vision: Field[] = [
    { type: "checkbox", path: "sight.enabled", label: "Has vision" },
    {
      type: "number",
      path: "sight.range",
      label: withUnits("Range in the dark", units),
      min: 0,
      empty: "Unlimited",
    },
    { type: "number", path: "sight.angle", label: "Vision angle (°)", min: 1, max: 360 },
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
      { legend: "Vision", fields: vision },
      { legend: "Light", fields: lightFields("light", units) },
      { legend: "Resources", fields: bars },
    ],
  };
}
