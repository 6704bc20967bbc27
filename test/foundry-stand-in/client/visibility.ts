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
  visionSources = [];

  /** Sources compute their polygons through the configured backends. */
  initializeSources() {
    const { sight, light } = CONFIG.Canvas.polygonBackends;
    const { distancePixels } = canvas.dimensions;
    const lights = canvas.scene.lights.map((lamp) => {
      const config = { type: "light", radius: lamp.config.dim * distancePixels, useThreshold: true };
      return [lamp.id, { active: !lamp.hidden, hasActiveLayer: true, shape: light.create(lamp, config) }];
    });
    canvas.effects.lightSources = new Map(lights);
    const viewers = canvas.scene.tokens.filter((token) => token.sight.enabled && token.isOwner);
    this.visionSources = viewers.map((token) => {
      const create = (limit) =>
        sight.create(token.object.center, { type: "sight", useThreshold: true, ...limit });
      const { range } = token.sight;
      return {
        isPreview: token.flags.preview,
        los: create(),
        shape: create(range !== null && { radius: range * distancePixels }),
      };
    });
  }

  refreshVisibility() {
    const { sight, light } = this.vision;
    const previews = [sight.preview, light.mask.preview];
    for (const part of [sight, light.mask, light.cached, ...previews]) part.clear().beginFill(RED);
    for (const { active, shape } of canvas.effects.lightSources.values())
      if (active) light.cached.drawShape(shape);
    for (const { isPreview, los, shape } of this.visionSources) {
      (isPreview ? sight.preview : sight).drawShape(shape);
      (isPreview ? light.mask.preview : light.mask).drawShape(los);
    }
    if (this.visionSources.length === 0) return;
    for (const part of previews) part.visible = false;
    canvas.fog.commit();
    for (const part of previews) part.visible = true;
  }
}
