import type { HeightRange, Point, Rect } from "./types.js";

export function describe(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function assertFinite(value: number, name: string): void {
  if (!Number.isFinite(value))
    throw new TypeError(`${name} must be a finite number, not ${describe(value)}.`);
}

export function assertNonNegative(value: number, name: string): void {
  assertFinite(value, name);
  if (value < 0) throw new RangeError(`${name} must not be negative, but is ${value}.`);
}

export function assertPoint(point: Point, name: string): void {
  if (Number.isFinite(point?.x) && Number.isFinite(point.y)) return;
  throw new TypeError(
    `${name} must have finite x and y, not (${describe(point?.x)}, ${describe(point?.y)}).`,
  );
}

export function assertRect(rect: Rect, name: string): void {
  if (rect?.width >= 0 && rect.height >= 0 && Number.isFinite(rect.x + rect.y + rect.width + rect.height))
    return;
  throw new TypeError(
    `${name} must have a finite x and y, and a finite width and height that are not negative.`,
  );
}

export function assertArea(rect: Rect, name: string): void {
  assertRect(rect, name);
  if (rect.width * rect.height === 0)
    throw new RangeError(`${name} must have a width and a height above zero.`);
}

export function assertHeightRange(range: HeightRange, name: string): void {
  const isEnd = (end: unknown): boolean => end == null || (typeof end === "number" && !Number.isNaN(end));
  if (typeof range === "object" && isEnd(range.bottom) && isEnd(range.top)) return;
  throw new TypeError(`${name} must have a bottom and a top that are numbers, or null for no end.`);
}
