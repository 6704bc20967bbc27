import { Container } from "pixi.js";
import { BehaviorSubject, filter, type Observable, pairwise } from "rxjs";
import { createGrid } from "../../geometry/grid/index.js";
import { levelOf, shownLevels } from "../../scene/levels.js";
import { dataEquals } from "../../scene/plain-data.js";
import { surfacesOf } from "../../scene/regions/surfaces.js";
import { nextTask } from "../../workers/next-task.js";
import type { BaseDocument, DocumentChange, Scene, User } from "../documents/index.js";
import { mapInSlices } from "../documents/slices.js";
import type { LayerContext, Viewed } from "./context.js";
import { LightGestures } from "./lights/light-gestures.js";
import { LightsLayer } from "./lights/lights-layer.js";
import { levelAfter, levelToView } from "./map/level-choice.js";
import { MapLayer } from "./map/map-layer.js";
import { takePassages } from "./map/passages.js";
import { RegionsLayer } from "./map/regions-layer.js";
import { TilesLayer } from "./map/tiles-layer.js";
import { Pings } from "./pings.js";
import { changesImages, foundationOf } from "./scene-changes.js";
import type { InputHandler } from "./stage/input.js";
import { type LayerName, NOTHING_SEEN, type Stage } from "./stage/stage.js";
import { TokenGestures } from "./tokens/token-gestures.js";
import { TokenLayer } from "./tokens/token-layer.js";
import { DoorControls } from "./walls/door-controls.js";
import { WallGestures } from "./walls/wall-gestures.js";
import { WallsLayer } from "./walls/walls-layer.js";

/** What is asked for. The scene is named by its id, since a scene that is loaded again is a new document. */
export interface ViewRequest {
  sceneId: string | null;
  level: string | null;
  userId: string;
}

const WALLS_PER_REPORT = 2000;

/** The layers in their order, kept in step with the documents. */
export class LayerStack {
  readonly tokens: TokenLayer;
  readonly walls: WallsLayer;
  readonly lights: LightsLayer;
  readonly pings: Pings;
  readonly interface = new Container({ zIndex: 1000 });
  readonly sightContainer = new Container({ zIndex: 500 });
  readonly litContainer = new Container({ sortableChildren: true });
  /** Null until a view has loaded completely. */
  readonly viewed$ = new BehaviorSubject<Viewed | null>(null);
  request: ViewRequest;
  readonly #stage: Stage;
  readonly #map: MapLayer;
  readonly #tiles: TilesLayer;
  readonly #regions: RegionsLayer;
  readonly #doors: DoorControls;
  readonly #gestures: Record<LayerName, InputHandler>;
  #foundation: unknown;
  /** The scene that the camera and the undo history belong to. */
  #lastScene: Scene | null = null;
  #lastUser: User | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.request = { sceneId: null, level: null, userId: stage.world.userId };
    this.#map = new MapLayer(stage);
    this.#tiles = new TilesLayer(stage);
    this.pings = new Pings(stage);
    this.walls = new WallsLayer(stage, this.#tiles);
    this.tokens = new TokenLayer(stage, this.walls);
    this.#tiles.overhead = this.tokens.objects;
    stage.isUnderRoof = (token) => this.#tiles.covers(token);
    this.#regions = new RegionsLayer(stage);
    this.lights = new LightsLayer(stage);
    this.#doors = new DoorControls(stage, this.walls.feed);
    this.#gestures = {
      tokens: new TokenGestures(this.tokens, this.#doors, this.pings),
      walls: new WallGestures(this.walls),
      lights: new LightGestures(this.lights),
    };
    const previews = new Container({
      zIndex: 800,
      children: [...this.#editable.map(({ preview }) => preview), this.tokens.previewObjects],
    });
    stage.root.sortableChildren = true;
    stage.root.addChild(this.#regions.container, this.sightContainer);
    stage.root.addChild(this.walls.objects, this.lights.objects, this.#doors.badges.container, previews);
    stage.root.addChild(this.pings.container, this.interface, this.litContainer);
    this.litContainer.addChild(
      this.#map.ground,
      this.#tiles.floor,
      this.#map.grid.container,
      this.tokens.objects,
    );

    const changes = stage.world.changes$.subscribe((change) => this.#apply(change));
    stage.signal.addEventListener("abort", () => changes.unsubscribe());
    stage.activeLayer$.pipe(pairwise()).subscribe(([before]) => {
      this[before].deactivate();
      this.#routeInput();
    });
    const openRoofs = (): void => this.#tiles.openOver(this.tokens.placeables);
    for (const stream of [this.tokens.changed$, this.tokens.moved$] as Observable<unknown>[])
      this.#whileShown(stream).subscribe(openRoofs);
    this.#whileShown(stage.frames.advanced$).subscribe(() => this.tokens.reportMoves());
    this.#whileShown(stage.frames.render$).subscribe(() => {
      for (const layer of [this.#map, this.#tiles, this.#regions, ...this.#editable, this.#doors])
        layer.render();
    });
  }

  get #editable(): [TokenLayer, WallsLayer, LightsLayer] {
    return [this.tokens, this.walls, this.lights];
  }

  createContext(): LayerContext {
    const {
      tokens,
      walls: { feed },
      viewed$,
      sightContainer,
    } = this;
    const stage = this.#stage;
    const { world, renderer, camera, frames } = stage;
    return {
      world,
      renderer,
      sightContainer,
      litContainer: this.litContainer,
      viewed$,
      view$: camera.view$,
      frame$: frames.frame$,
      get viewed() {
        return viewed$.value;
      },
      get view() {
        return camera.view$.value;
      },
      tokens: {
        get shown() {
          return tokens.shown;
        },
        get aim() {
          return tokens.aim;
        },
        changed$: this.#whileShown(tokens.changed$),
        moved$: this.#whileShown(tokens.moved$),
        flushMoves: () => tokens.reportMoves(),
      },
      walls: {
        acting: feed.acting,
        get doors() {
          return feed.doors;
        },
        changed$: this.#whileShown(feed.changed$),
      },
      requestFrame: () => frames.request(),
      track: (work) => frames.track(work),
      showSeen(seen) {
        stage.seen = viewed$.value ? seen : NOTHING_SEEN;
        frames.request();
      },
      reportError: (error) => stage.report(error),
      reportProgress: (progress) => stage.progress$.next(progress),
    };
  }

  /** Hides everything at once, and shows the new view when all of it is there. A later call overtakes this one. */
  async view(changes: Partial<ViewRequest>): Promise<void> {
    const stage = this.#stage;
    const { sceneId, level: wantedLevel, userId } = (this.request = { ...this.request, ...changes });
    const [scene, user] = [stage.world.scenes.get(sceneId), stage.world.users.get(userId)];
    this.tearDown();
    if (!scene || !user) return;
    const level = levelOf(scene, changes.level)?._id ?? levelToView(scene, user, wantedLevel);
    const [grid, surfaces] = [createGrid(scene.grid), surfacesOf(scene.source)];
    const viewed = (stage.viewed = {
      scene,
      user,
      level,
      shownLevels: shownLevels(scene, level),
      surfaces,
      grid,
    });
    const isCurrent = (): boolean => stage.viewed === viewed;
    const report = (fraction: number): void => stage.progress$.next({ label: "Drawing the scene", fraction });
    this.#foundation = foundationOf(scene, user);
    this.#begin(scene, user);
    const walls = scene.walls.contents;
    let count = 0;
    await nextTask();
    await mapInSlices(walls, (wall) => {
      if (!isCurrent()) return;
      if (count++ % WALLS_PER_REPORT === 0) report((count - 1) / walls.length);
      this.walls.add(wall);
    });
    await nextTask();
    if (isCurrent()) await this.walls.feed.prepare();
    if (isCurrent()) await this.#tiles.addImageFloors();
    await nextTask();
    if (isCurrent()) {
      this.#tiles.openOver(this.tokens.placeables);
      this.viewed$.next(viewed);
      stage.root.visible = true;
      stage.frames.request();
      this.#routeInput();
    }
    if (isCurrent() || !stage.viewed) report(1);
  }

  tearDown(): void {
    const stage = this.#stage;
    stage.root.visible = false;
    stage.seen = NOTHING_SEEN;
    stage.input.route(null);
    if (this.viewed$.value) {
      // The rest of a walk under way is still explored.
      this.tokens.concludeAnimation();
      this.tokens.reportMoves();
      this.viewed$.next(null);
    }
    for (const layer of [...this.#editable, this.#doors, this.#tiles, this.#regions, this.#map, this.pings])
      layer.tearDown();
    stage.images.clear();
    stage.glyphs.clear();
    stage.viewed = null;
    stage.frames.request();
  }

  #begin(scene: Scene, user: User): void {
    const { camera } = this.#stage;
    camera.confineTo(scene.bounds);
    if (scene !== this.#lastScene) camera.fit(scene.sceneRect);
    const isBorrowedView = !user.isSelf && user !== this.#lastUser;
    if (scene !== this.#lastScene || isBorrowedView)
      for (const layer of this.#editable) layer.forgetHistory();
    this.#lastScene = scene;
    this.#lastUser = user;
    if (!user.isGM) this.tokens.activate();
    this.#map.draw();
    this.#tiles.draw();
    this.#regions.draw();
    this.walls.display.prepare();
  }

  #routeInput(): void {
    const stage = this.#stage;
    stage.input.route(this.viewed$.value && this.#gestures[stage.activeLayer$.value]);
  }

  #whileShown<Value>(stream: Observable<Value>): Observable<Value> {
    return stream.pipe(filter(() => this.viewed$.value !== null));
  }

  #apply(change: DocumentChange): void {
    const { viewed, world, frames } = this.#stage;
    const { documentName, documents, parent } = change;
    if (documentName === "Scene" || documentName === "User") {
      const [scene, user] = [world.scenes.get(this.request.sceneId), world.users.get(this.request.userId)];
      const isSame = scene === viewed?.scene && user === viewed?.user;
      const isOutdated =
        scene && user ? !isSame || !dataEquals(foundationOf(scene, user), this.#foundation) : viewed !== null;
      if (isOutdated) return frames.track(this.view({}));
    }
    if (!viewed) return;
    if (parent === viewed.scene) {
      if (documentName === "Token") return this.#applyTokens(change);
      this.#editable.find((layer) => layer.documentName === documentName)?.apply(change);
      if (documentName === "Tile") this.#applyTiles();
    } else if (documentName === "Actor" || parent?.documentName === "Actor") {
      const actors = new Set<BaseDocument | null>(documentName === "Actor" ? documents : [parent]);
      this.tokens.refreshWhere(
        ({ actor, document }) => !actor || actors.has(actor) || actors.has(document.baseActor),
      );
    } else if (documentName === "User" || documents.includes(viewed.scene)) {
      this.#map.draw();
      if (documentName === "Scene" && change.changes.some(changesImages)) this.#applyTiles();
      this.tokens.refreshWhere(() => true);
    }
  }

  /** The view follows the tokens that the user looks through to another level. */
  #applyTokens(change: DocumentChange): void {
    const { current, frames } = this.#stage;
    const controlled = this.tokens.controlled.map(({ document }) => document);
    this.tokens.apply(change);
    takePassages(this.tokens, change);
    const level = levelAfter(change, current, controlled);
    if (level === current.level) return;
    const viewing = this.view({ level }).then(() => {
      if (this.viewed$.value?.level !== level) return;
      const arrived = controlled.flatMap(({ id }) => this.tokens.get(id) ?? []);
      this.tokens.select(arrived.filter(({ canControl }) => canControl));
    });
    frames.track(viewing);
  }

  #applyTiles(): void {
    this.#tiles.draw();
    this.#tiles.openOver(this.tokens.placeables);
    this.walls.identifyInteriorWalls();
  }
}
