import { createGrid } from "../../src/geometry/grid/index.js";
import { Sight } from "../../src/geometry/sight.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { completeToken } from "../../src/scene/defaults.js";
import { mergeData } from "../../src/scene/merge.js";
import { withPlacement } from "../../src/scene/tokens/placement.js";
import { TokenSpace } from "../../src/scene/tokens/token-space.js";

/** A scene of 1200 px in daylight, whose tokens move by the product's rules. Tokens are named by index. */
export class Table {
  constructor(parts) {
    const environment = { globalLight: { enabled: true } };
    this.scene = completeScene({ width: 1200, height: 1200, padding: 0, environment, ...parts });
    this.reload();
  }

  /** Keeps nothing but what JSON holds. */
  reload() {
    const scene = (this.scene = completeScene(JSON.parse(JSON.stringify(this.scene))));
    this.sight = new Sight(scene);
    this.ground = { scene, grid: createGrid(scene.grid), sight: () => this.sight };
  }

  space(index = 0) {
    return new TokenSpace(this.scene.tokens[index], this.ground);
  }

  update(index, changes) {
    const completed = withPlacement(this.space(index), changes);
    this.scene.tokens[index] = completeToken(mergeData(this.scene.tokens[index], completed));
  }

  step(index, dx, dy, times = 1) {
    for (let i = 0; i < times; i++) {
      const center = this.space(index).step(dx, dy);
      if (center) this.update(index, this.space(index).cornerFor(center));
    }
  }

  setDoor(index, ds) {
    const wall = (this.scene.walls[index] = { ...this.scene.walls[index], ds });
    this.sight.updateWall(wall._id, { ds });
  }
}
