import type { Page } from "playwright-core";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds by the clock. */
  ts: number;
  dur?: number;
  /** Microseconds of the thread's CPU time. */
  tts?: number;
  tdur?: number;
}

/** One task of the page's main thread, with what happened in it. */
export interface MainTask {
  cpuMs: number;
  events: TraceEvent[];
}

const CATEGORIES = ["devtools.timeline", "disabled-by-default-devtools.timeline", "blink.user_timing"];

/** The main thread's tasks between the marks "begin" and "end", which the work must set. */
export async function traceMainThread(page: Page, work: () => Promise<unknown>): Promise<MainTask[]> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, { categories: CATEGORIES });
  await work();
  const all: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const [begin, end] = ["begin", "end"].map((mark) => all.find(({ name }) => name === mark));
  if (!begin || !end) throw new Error("The trace lacks its marks.");
  const events = all
    .filter(({ pid, tid }) => pid === begin.pid && tid === begin.tid)
    .sort((a, b) => a.ts - b.ts);
  const tasks: MainTask[] = [];
  let taskEnd = 0;
  for (const event of events) {
    const eventEnd = event.ts + (event.dur ?? 0);
    if (event.ts < taskEnd) tasks.at(-1)?.events.push(event);
    else if (event.name === "RunTask" && eventEnd >= begin.ts && event.ts <= end.ts) {
      tasks.push({ cpuMs: (event.tdur ?? 0) / 1000, events: [] });
      taskEnd = eventEnd;
    }
  }
  return tasks;
}

export function has({ events }: MainTask, name: string): boolean {
  return events.some((event) => event.name === name);
}

/** The CPU time between each mark "+name" and the "-name" after it. */
export function markedMs({ events }: MainTask, name: string): number {
  const sign = { [`+${name}`]: -1, [`-${name}`]: 1 };
  const marks = events.filter((event) => event.name in sign);
  if (marks.some(({ tts }) => tts === undefined)) throw new Error("The trace's marks have no thread time.");
  return marks.reduce((sum, event) => sum + sign[event.name] * event.tts!, 0) / 1000;
}
