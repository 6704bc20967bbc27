// "sightgate/pipeline": for browsers. It puts no DOM nodes and no PixiJS on the thread that calls it.
export { SightLimitError } from "../geometry/limits.js";
export {
  createPipeline,
  type Pipeline,
  type PipelineFrame,
  type PipelineView,
} from "../pipeline/create-pipeline.js";
export type { PipelineOptions } from "../pipeline/options.js";
export type { SourceInput } from "../pipeline/source-input.js";
