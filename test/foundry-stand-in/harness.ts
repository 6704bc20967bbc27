import { afterAll, beforeAll } from "vitest";
import { launchStandIn } from "./launch.js";

/** Builds and launches once for a test file. Returns `start(options)`, which takes those of `startServer`. */
export function useStandIn() {
  let standIn;
  beforeAll(async () => void (standIn = await launchStandIn()));
  afterAll(() => standIn?.close());
  return (options) => standIn.start(options);
}
