import namedColors from "color-name";
import { MAX_COORDINATE } from "../geometry/limits.js";
import { asRecord, DataError, isRecord, own, type PlainData } from "./plain-data.js";

/** Hears of a value that is unfit. If it returns, the field takes its default. */
export type Report = (problem: string) => void;

export const refuse: Report = (problem) => {
  throw new DataError(`${problem}.`);
};

export const ignore: Report = () => undefined;

/** For fields that stored worlds may hold unchecked: refusing one would make its whole scene unreadable. */
export const lenient = (report: Report): Report => (report === refuse ? ignore : report);

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const TRUTH: Record<string, boolean> = { true: true, false: false, 1: true, 0: false };

/** A finite number, quoted or not. */
export function toNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && DECIMAL.test(value.trim()) ? Number(value) : value;
  // Adding zero turns -0 into 0, which is what JSON would make of it.
  return typeof number === "number" && Number.isFinite(number) ? number + 0 : undefined;
}

export function toCoordinate(value: unknown): number | undefined {
  const number = toNumber(value);
  return number !== undefined && Math.abs(number) <= MAX_COORDINATE ? number : undefined;
}

export function toBoolean(value: unknown): boolean | undefined {
  if (typeof value === "boolean") return value;
  const word = toText(value)?.trim().toLowerCase();
  return word !== undefined && Object.hasOwn(TRUTH, word) ? TRUTH[word] : undefined;
}

export function toText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : undefined;
}

function toColor(value: unknown): string | undefined {
  if (typeof value === "number") {
    const fits = Number.isInteger(value) && value >= 0 && value <= 0xffffff;
    return fits ? `#${value.toString(16).padStart(6, "0")}` : undefined;
  }
  const text = toText(value)?.trim().toLowerCase() ?? "";
  const named = own(namedColors, text) as number[] | undefined;
  if (named) return toColor(named.reduce((sum, channel) => sum * 256 + channel));
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$|^#([\da-f]{6})[\da-f]{2}$/.exec(text);
  if (!digits) return undefined;
  const hex = digits[1] ?? digits[2];
  return `#${hex.length === 3 ? hex.replace(/./g, "$&$&") : hex}`;
}

/** A value as a message quotes it. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "missing");
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export const isBlank = (value: unknown): boolean => value == null || value === "";

/** Reads the fields of one record, each as the type it should have or else as its default. */
export class Fields {
  constructor(
    readonly data: PlainData,
    private readonly report: Report,
    private readonly path = "",
  ) {}

  child(key: string): Fields {
    const record = this.read(key, {}, (value) => (isRecord(value) ? value : undefined), "an object");
    return new Fields(asRecord(record), this.report, `${this.path}${key}.`);
  }

  /** A number outside the range is moved to its nearer end. */
  number<Fallback extends number | null>(
    key: string,
    fallback: Fallback,
    min = -MAX_COORDINATE,
    max = MAX_COORDINATE,
  ): number | Fallback {
    const number = this.read(key, fallback, toNumber, "a number");
    return number === null ? fallback : Math.min(Math.max(number, min), max);
  }

  positive(key: string, fallback: number): number {
    const above = (value: unknown): number | undefined => {
      const number = toCoordinate(value);
      return number !== undefined && number >= 1e-6 ? number : undefined;
    };
    return this.read(key, fallback, above, "a number above 0");
  }

  fraction(key: string, fallback: number): number {
    return this.number(key, fallback, 0, 1);
  }

  /** The width of a cone. Zero stands for a full circle. */
  angle(key: string): number {
    return this.number(key, 360, 0, 360) || 360;
  }

  oneOf(key: string, allowed: readonly number[], fallback: number): number {
    const value = this.data[key];
    if (isBlank(value)) return fallback;
    const number = toNumber(value);
    if (number !== undefined && allowed.includes(number)) return number;
    return this.unfit(key, fallback, `one of ${allowed.join(", ")}`);
  }

  boolean(key: string, fallback: boolean): boolean {
    return this.read(key, fallback, toBoolean, "true or false");
  }

  text<Fallback extends string | null>(key: string, fallback: Fallback): string | Fallback {
    return this.read(key, fallback, toText, "text");
  }

  color<Fallback extends string | null>(key: string, fallback: Fallback): string | Fallback {
    return this.read(key, fallback, toColor, "a colour such as #ff8800");
  }

  list(key: string): unknown[] {
    return this.read(key, [], (value) => (Array.isArray(value) ? value : undefined), "a list");
  }

  /** `{levels}` if the record has any, so that it can be spread. */
  levels(): { levels?: string[] } {
    if (this.data.levels === undefined) return {};
    return { levels: this.list("levels").flatMap((id) => toText(id) ?? []) };
  }

  private read<Value, Fallback>(
    key: string,
    fallback: Fallback,
    convert: (value: unknown) => Value | undefined,
    expected: string,
  ): Value | Fallback {
    const value = this.data[key];
    return isBlank(value) ? fallback : (convert(value) ?? this.unfit(key, fallback, expected));
  }

  private unfit<Fallback>(key: string, fallback: Fallback, expected: string): Fallback {
    this.report(`${this.path}${key} must be ${expected}, not ${quote(this.data[key])}`);
    return fallback;
  }
}
