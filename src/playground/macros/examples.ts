/** Macro sources by title. Their lines are short, to fit the panel. */
export const EXAMPLES: Record<string, string> = {
  "Summon a pack": `// Click the map to place four wolves.
const ids = await warpgate.spawn(
  "Wolf",
  {},
  {
    pre(location, updates, index) {
      updates.token.name =
        "Wolf " + (index + 1);
    },
  },
  {
    duplicates: 4,
    controllingActor: actor,
    crosshairs: { interval: -1 },
  },
);
return ids
  ? ids.length + " wolves answer."
  : "Cancelled.";
`,

  "Change shape and revert": `// Run it again to change back.
const druid = actor ? token :
  tabletop.tokens.ownedTokens
    .find((t) => t.actor);
if (!druid) return "Place an actor first.";

const stack = warpgate.mutationStack(druid);
if (stack.getName("Bear")) {
  await warpgate.revert(druid, "Bear");
  return druid.name + " is back.";
}
await warpgate.mutate(
  druid,
  {
    token: {
      name: "Spirit Bear",
      width: 2,
      height: 2,
      "texture.tint": "#9c6b3f",
      sight: { enabled: true, range: 60 },
      light: { dim: 25, color: "#7dffa8" },
    },
    actor: {
      "system.hp": { value: 42, max: 42 },
    },
    embedded: {
      Item: {
        Claws: { type: "weapon" },
        Staff: warpgate.CONST.DELETE,
      },
    },
  },
  {},
  { name: "Bear" },
);
return "Now a " + druid.name + ".";
`,

  "Area picker with range": `// Red means out of range.
const caster =
  token ?? tabletop.tokens.ownedTokens[0];
if (!caster) return "Place a token first.";
const grid = tabletop.scene.grid;
const range = 8 * grid.distance;
const distanceTo = ({ x, y }) => Math.round(
  Math.hypot(
    x - caster.center.x,
    y - caster.center.y,
  ) * grid.distance / grid.size,
);

async function show(live) {
  while (live.inFlight) {
    const far = distanceTo(live);
    live.label =
      far + " / " + range + " " + grid.units;
    live.fillColor =
      far > range ? "#f0524d" : "#6fe3d2";
    await warpgate.wait(50);
  }
}
const area = await warpgate.crosshairs.show(
  { size: 4, fillAlpha: 0.3 },
  { show },
);
if (area.cancelled) return "Cancelled.";
if (distanceTo(area) > range)
  return "Out of range.";

const names = warpgate.crosshairs
  .collect(area)
  .filter((t) =>
    tabletop.tokens.get(t.id)?.isVisible)
  .map((t) => t.name);
return "Caught: " +
  (names.join(", ") || "nobody");
`,

  "A menu": `// Asks first, then conjures a light.
const answer = await warpgate.menu(
  {
    inputs: [
      { type: "text", label: "Name",
        options: "Lantern" },
      { type: "number", label: "Radius",
        options: 20 },
      { type: "select", label: "Colour",
        options: [
          { html: "Blue", value: "#6fd6ff" },
          { html: "Gold", value: "#ffc65c" },
        ] },
      { type: "checkbox", options: true,
        label: "<em>Pulsing</em>" },
    ],
    buttons: [
      { label: "Cancel", value: false },
      { label: "Conjure", value: true },
    ],
  },
  { title: "Conjure a wisp" },
);
if (!answer.buttons) return "Cancelled.";

const [name, radius, color, pulsing] =
  answer.inputs;
const light = {
  dim: radius || 0,
  bright: radius / 2 || 0,
  color,
  "animation.type": pulsing ? "pulse" : null,
};
const ids = await warpgate.spawn("Wisp", {
  token: { name, light },
});
return ids?.length
  ? name + " lights up."
  : "Cancelled.";
`,
};
