// What macros use, in the generations that have it.
import { merge, randomID } from "../records.js";
import { Dialog } from "./applications.js";
import { Placeable } from "./canvas.js";
import { CLASSES, Document, fromUuidSync } from "./documents.js";
import { BaseGrid, DEPRECATED_GRID_METHODS } from "./grid.js";
import { Ray as BareRay } from "./shapes.js";
import { WallsLayer } from "./walls-layer.js";

const AsyncFunction = (async () => {}).constructor;

const utils = {
  randomID,
  duplicate: (value) => JSON.parse(JSON.stringify(value)),
  deepClone: (value) => structuredClone(value),
  mergeObject: (original, other) => merge(original, other),
  setProperty: (object, path, value) => Boolean(merge(object, { [path]: value })),
  isEmpty: (object) => Object.keys(object).length === 0,
};

class Ray extends BareRay {
  static fromAngle(x, y, angle, distance) {
    return new this({ x, y }, { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) });
  }
  get angle() {
    return Math.atan2(this.B.y - this.A.y, this.B.x - this.A.x);
  }
  get distance() {
    return Math.hypot(this.B.x - this.A.x, this.B.y - this.A.y);
  }
}

class Macro {
  constructor(readonly source) {}

  execute(scope = {}) {
    const [token] = canvas.tokens.controlled;
    const variables = { speaker: {}, actor: token?.actor, token, character: null, scope, ...scope };
    const script = new AsyncFunction(...Object.keys(variables), `{${this.source.command}\n}`);
    return script.call(this, ...Object.values(variables));
  }
}

export function defineMacroGlobals(generation) {
  Object.assign(foundry.utils, utils);
  Object.assign(foundry, { abstract: { Document }, documents: CLASSES, grid: { BaseGrid } });
  Object.assign(foundry.canvas, { placeables: { PlaceableObject: Placeable }, layers: { WallsLayer } });
  Object.assign(window, {
    ...{ Dialog, Macro, Ray, fromUuidSync, fromUuid: async (uuid) => fromUuidSync(uuid) },
    CONST: {
      ACTIVE_EFFECT_MODES: { CUSTOM: 0, MULTIPLY: 1, ADD: 2, DOWNGRADE: 3, UPGRADE: 4, OVERRIDE: 5 },
      TOKEN_DISPLAY_MODES: { NONE: 0, CONTROL: 10, OWNER_HOVER: 20, HOVER: 30, OWNER: 40, ALWAYS: 50 },
      TOKEN_DISPOSITIONS: { SECRET: -2, HOSTILE: -1, NEUTRAL: 0, FRIENDLY: 1 },
    },
  });
  if (generation >= 14) return;
  Object.assign(window, utils, { getProperty: foundry.utils.getProperty });
  Object.assign(BaseGrid.prototype, DEPRECATED_GRID_METHODS);
}
