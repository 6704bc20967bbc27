import type { Actor } from "../../main/documents/index.js";
import type { Tabletop } from "../../main/tabletop.js";
import { pickPoint } from "../pointer-mode.js";

const MARK_COLOR = "#f5a742";

/** The user says where: a token explores wherever it lands. */
export async function placeActor(tabletop: Tabletop, actor: Actor): Promise<void> {
  const { width = 1, height = 1 } = actor.prototypeToken;
  const hint = `Click where ${actor.name} goes. With Alt the token is hidden.`;
  // A game master who controls a token sees only what it does.
  tabletop.tokens.releaseAll();
  const picked = await pickPoint(tabletop, hint, (sketch, point) => {
    const { grid } = tabletop;
    if (!grid) return;
    const { x, y } = grid.snapTokenCenter(point, width, height);
    sketch
      .blank()
      .ellipse(x, y, (width * grid.size) / 2, (height * grid.size) / 2)
      .fill({ color: MARK_COLOR, alpha: 0.3 })
      .stroke(sketch.pen(MARK_COLOR));
  });
  if (!picked) return;
  const token = await tabletop.tokens.dropActor(actor, {
    ...picked.point,
    ...(picked.altKey && { hidden: true }),
  });
  if (token) tabletop.tokens.get(token.id)?.control();
}
