/**
 * From v13, an update of `x` or `y` is a walk, which ends half a cell before the first wall. Only a client that
 * views the scene knows its walls.
 */
export function constrainMovement(token, changes, { movement }) {
  if (!token?.object || movement?.[token.id]?.constrainOptions?.ignoreWalls) return changes;
  const [dx, dy] = [(changes.x ?? token.x) - token.x, (changes.y ?? token.y) - token.y];
  if (!dx && !dy) return changes;
  const from = token.object.center;
  const level = token.parent.levels?.get(token.level);
  const config = { type: "move", mode: "closest", ...(level && { level }) };
  const hit = CONFIG.Canvas.polygonBackends.move.testCollision(
    from,
    { x: from.x + dx, y: from.y + dy },
    config,
  );
  if (!hit) return changes;
  const free = Math.max(0, Math.hypot(hit.x - from.x, hit.y - from.y) - token.parent.grid.size / 2);
  const share = free / Math.hypot(dx, dy);
  return { ...changes, x: Math.round(token.x + share * dx), y: Math.round(token.y + share * dy) };
}
