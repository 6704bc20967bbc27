export interface Row {
  work: string;
  result: string;
  target?: string;
  /** Absent where there is no target. */
  met?: boolean;
}

export const ROUNDS = 15;

/** In CPU time, which another busy program disturbs less than it does the clock. */
export function microseconds(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

/** The results of `ROUNDS` rounds, after three that warm the compiler up. */
export function rounds<T>(round: () => T): T[] {
  return Array.from({ length: ROUNDS + 3 }, round).slice(3);
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}

export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** The median, then the first and third quartiles. */
export function spread(values: number[], unit: string): string {
  return `${figure(median(values))}${unit} (${figure(quantile(values, 0.25))}–${figure(quantile(values, 0.75))})`;
}

/** A row for the ratios of pairs of figures, each pair taken within one round. */
export function ratioRow(
  work: string,
  pairs: number[][],
  unit: string,
  { atLeast, atMost }: { atLeast?: number; atMost?: number } = {},
): Row {
  const ratios = pairs.map(([first, second]) => first / second);
  const [first, second] = [0, 1].map((side) => figure(median(pairs.map((pair) => pair[side]))));
  const result = `${spread(ratios, "×")}; ${first} to ${second} ${unit}`;
  if (atLeast) return { work, result, target: `≥ ${figure(atLeast)}×`, met: median(ratios) >= atLeast };
  if (atMost) return { work, result, target: `≤ ${figure(atMost)}×`, met: median(ratios) <= atMost };
  return { work, result };
}

/** Twice: it takes two minor collections to empty the young generation, and two major ones to finish sweeping. */
function collectGarbage(type: "major" | "minor"): void {
  if (!globalThis.gc) throw new Error("Run Node with --expose-gc, as `npm run bench` does.");
  for (let i = 0; i < 2; i++) void (type === "minor" ? globalThis.gc(true) : globalThis.gc());
}

/** `microseconds` without the garbage of earlier work, whose collection would land on whoever happens to run. */
export function microsecondsAfterCollecting(type: "major" | "minor", work: () => void): number {
  collectGarbage(type);
  return microseconds(work);
}

/** The heap and buffers that each of several results keeps alive. */
export function megabytesKept(make: () => unknown, copies = 3): number {
  const used = (): number => {
    collectGarbage("major");
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = used();
  const kept = Array.from({ length: copies }, make);
  return (used() - before) / kept.length / 1e6;
}
