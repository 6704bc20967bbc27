// dist/browser/sightgate.js, which brings its own PixiJS. Despite its name, this import spares it `unsafe-eval`.
import "pixi.js/unsafe-eval";

export * from "./index.js";
