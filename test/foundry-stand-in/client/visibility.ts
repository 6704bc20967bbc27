const RED = 0xff0000;

export class GlobalLightSource {}

function graphicsIn(parent) {
  return Object.assign(parent.addChild(new PIXI.LegacyGraphics()), { blendMode: PIXI.BLEND_MODES.MAX_COLOR });
}

/** The container that Foundry draws current vision into, with the published members. */
function createVision() {
  const vision = new PIXI.Container();
  const light = (vision.light = graphicsIn(vision));
  light.global = light.addChild(new PIXI.Container());
  light.global.source = graphicsIn(light.global);
  light.global.meshes = light.global.addChild(new PIXI.Container());
  light.sources = graphicsIn(light);
  light.cached = graphicsIn(light);
  light.mask = graphicsIn(light);
  vision.sight = graphicsIn(vision);
  for (const part of [light, light.mask, vision.sight]) part.preview = graphicsIn(part);
  vision.darkness = Object.assign(graphicsIn(vision), { blendMode: PIXI.BLEND_MODES.ERASE });
  return vision;
}

export class Visibility {
  vision = createVision();
  visionSources = new Map();

  /** Sources compute their polygons through the configured backends. */
  initializeSources() {
    const { distancePixels } = canvas.dimensions;
    const lights = canvas.scene.lights.map((lamp) => {
      const { _id, x, y, hidden, config } = lamp._source;
      const radius = Math.max(config.dim, config.bright) * distancePixels;
      const query = { type: "light", radius, useThreshold: true, source: { object: lamp.object } };
      const shape = CONFIG.Canvas.polygonBackends.light.create({ x, y }, query);
      return [_id, { active: !hidden, hasActiveLayer: true, shape }];
    });
    canvas.effects.lightSources = new Map(lights);
    this.visionSources.clear();
    for (const token of canvas.scene.tokens) this.initializeToken(token);
  }

  initializeToken(token, isDeleted = false) {
    this.visionSources.delete(token);
    const { sight, rotation, width, flags } = token._source;
    if (isDeleted || !sight.enabled || !token.isOwner) return;
    const los = CONFIG.Canvas.polygonBackends.sight.create(token.object.center, {
      ...{ type: "sight", useThreshold: true, angle: sight.angle, rotation },
      externalRadius: (width * canvas.scene.grid.size) / 2,
      source: { object: token.object },
    });
    const range = new PIXI.Circle(los.origin.x, los.origin.y, sight.range * canvas.dimensions.distancePixels);
    const shape = sight.range === null ? los : los.applyConstraint(range);
    this.visionSources.set(token, { isPreview: flags.preview, los, shape });
  }

  refreshVisibility() {
    const { sight, light } = this.vision;
    const previews = [sight.preview, light.mask.preview];
    for (const part of [sight, light.mask, light.cached, ...previews]) part.clear().beginFill(RED);
    for (const { active, shape } of canvas.effects.lightSources.values())
      if (active) light.cached.drawShape(shape);
    for (const { isPreview, los, shape } of this.visionSources.values()) {
      (isPreview ? sight.preview : sight).drawShape(shape);
      (isPreview ? light.mask.preview : light.mask).drawShape(los);
    }
    if (this.visionSources.size === 0) return;
    for (const part of previews) part.visible = false;
    canvas.fog.commit();
    for (const part of previews) part.visible = true;
  }
}
