import type { Token } from "./token.js";

/** Values of a token's `displayName` and `displayBars`. */
export const DISPLAY_MODES = {
  NONE: 0,
  CONTROL: 10,
  OWNER_HOVER: 20,
  HOVER: 30,
  OWNER: 40,
  ALWAYS: 50,
} as const;
export const DISPOSITIONS = { SECRET: -2, HOSTILE: -1, NEUTRAL: 0, FRIENDLY: 1 } as const;

/** For a token that states none. */
export const DEFAULT_MODES = { displayName: DISPLAY_MODES.HOVER, displayBars: DISPLAY_MODES.OWNER };

export function isDisplayed(token: Token, part: keyof typeof DEFAULT_MODES): boolean {
  const { owner, controlled, document } = token;
  const isPointedAt = controlled || token.layer.hover === token;
  if (document.disposition === DISPOSITIONS.SECRET && !owner) return false;
  switch (document.source[part] ?? DEFAULT_MODES[part]) {
    case DISPLAY_MODES.CONTROL:
      return controlled;
    case DISPLAY_MODES.OWNER_HOVER:
      return owner && isPointedAt;
    case DISPLAY_MODES.HOVER:
      return isPointedAt;
    case DISPLAY_MODES.OWNER:
      return owner;
    case DISPLAY_MODES.ALWAYS:
      return true;
    default:
      return false;
  }
}

/** Whether the user is ever shown its name. */
export function mayKnowName({ owner, document }: Token): boolean {
  const mode = document.source.displayName ?? DEFAULT_MODES.displayName;
  const isPublic = mode === DISPLAY_MODES.HOVER || mode === DISPLAY_MODES.ALWAYS;
  return owner || (isPublic && document.disposition !== DISPOSITIONS.SECRET);
}
