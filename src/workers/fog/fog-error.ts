/** Fog could not be read or stored. Play goes on with the fog in memory. */
export class FogError extends Error {
  override readonly name = "FogError";
}
