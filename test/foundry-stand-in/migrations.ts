// Fields that are stored elsewhere than where they were written. Each function takes expanded data or changes.

const CHANGE_TYPES = ["custom", "multiply", "add", "downgrade", "upgrade", "override"];
const START_FIELDS = { startTime: "time", startRound: "round", startTurn: "turn", combat: "combat" };
const SENSES = ["darkvision", "blindsight", "tremorsense", "truesight"];

function migrateEffect(effect) {
  if (effect.changes) effect.system = { ...effect.system, changes: effect.changes };
  delete effect.changes;
  for (const change of effect.system?.changes ?? []) {
    if ("mode" in change) change.type = CHANGE_TYPES[change.mode];
    delete change.mode;
  }
  const { duration = {} } = effect;
  for (const units of ["turns", "rounds", "seconds"]) {
    if (typeof duration[units] === "number") Object.assign(duration, { value: duration[units], units });
    delete duration[units];
  }
  for (const [old, field] of Object.entries(START_FIELDS)) {
    if (duration[old] != null) effect.start = { ...effect.start, [field]: duration[old] };
    delete duration[old];
  }
}

/** A game system's own migration, in any generation: dnd5e moved the ranges of senses like this. */
function migrateSenses(actor) {
  const senses = actor.system?.attributes?.senses ?? {};
  for (const sense of SENSES.filter((name) => name in senses)) {
    senses.ranges = { ...senses.ranges, [sense]: senses[sense] };
    delete senses[sense];
  }
}

/** Changes `data`, and returns it. */
export function migrate(type, data, generation) {
  if (type === "ActiveEffect" && generation >= 14) migrateEffect(data);
  if (type === "Actor") migrateSenses(data);
  return data;
}
