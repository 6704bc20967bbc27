import { RayTest } from "./collisions.js";
import type { View } from "./cover/visible-area.js";
import type { Levels } from "./heights/levels.js";
import { ShadowCaster } from "./heights/shadows.js";
import { Sightline } from "./heights/sightline.js";
import { type ResolvedConfig, withChanges } from "./query.js";
import { rectContains } from "./rect.js";
import { Expansion } from "./trace/expansion.js";
import type { Collision, Elevated, Point, Rect } from "./types.js";
import type { WallIndex } from "./walls/wall-index.js";
import { WallJudge } from "./walls/wall-judge.js";

/** The scratch memory of one query at a time. */
interface Workspace {
  judge: WallJudge;
  expansion: Expansion;
  ray: RayTest;
}

/** Answers queries whose arguments are checked already. */
export class Tracer {
  /** One is taken while in use: a wall filter may start a query of its own. */
  readonly #idle: Workspace[] = [];

  constructor(
    private readonly index: WallIndex,
    public levels: Levels,
  ) {}

  /** A polygon's flat points. Its arcs are drawn finely within `measured`. */
  outline(origin: Point, config: ResolvedConfig, measured?: Rect): number[] {
    const mesh = this.index.builtMesh();
    if (config.radius === 0 || !rectContains(mesh.bounds, origin.x, origin.y)) return [];
    const workspace = this.#take();
    const points = workspace.expansion.run(mesh, origin, config, measured);
    this.#idle.push(workspace);
    return points;
  }

  isBlocked(from: Point & Elevated, to: Point & Elevated, config: ResolvedConfig): boolean {
    const workspace = this.#takeForRay(from, to, config);
    const isStopped = workspace.ray.isStopped();
    this.#idle.push(workspace);
    return isStopped;
  }

  collisions(from: Point & Elevated, to: Point & Elevated, config: ResolvedConfig): Collision[] {
    const workspace = this.#takeForRay(from, to, config);
    const collisions = workspace.ray.collisions();
    this.#idle.push(workspace);
    return collisions;
  }

  view(eye: Point & Elevated, rect: Rect & Elevated, config: ResolvedConfig): View {
    const { table } = this.index;
    const sightline = Sightline.between(eye, rect, config, table, this.levels);
    const query = Sightline.query(eye, rect, config);
    if (!sightline) return { eye, rect, outline: this.outline(eye, query, rect), shadows: [] };
    const workspace = this.#take();
    const caster = new ShadowCaster(table, workspace.judge, sightline, eye, rect, query);
    const outline = this.outline(
      eye,
      withChanges(query, { wallFilter: caster.blocksWholly.bind(caster) }),
      rect,
    );
    this.#idle.push(workspace);
    return { eye, rect, outline, shadows: caster.shadows() };
  }

  #takeForRay(from: Point & Elevated, to: Point & Elevated, config: ResolvedConfig): Workspace {
    const sightline = Sightline.between(from, to, config, this.index.table, this.levels);
    const workspace = this.#take();
    workspace.ray.begin(from, to, Sightline.query(from, to, config), sightline);
    return workspace;
  }

  #take(): Workspace {
    const idle = this.#idle.pop();
    if (idle) return idle;
    const judge = new WallJudge(this.index.table);
    return { judge, expansion: new Expansion(this.index.table, judge), ray: new RayTest(this.index, judge) };
  }
}
