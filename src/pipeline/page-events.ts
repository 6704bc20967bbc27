// The pipeline also runs where there is no page, such as in a game's own worker.
import { filter, fromEvent, merge, NEVER, type Observable } from "rxjs";

let reducedMotion: MediaQueryList | undefined;

function motionQuery(): MediaQueryList | undefined {
  return (reducedMotion ??= globalThis.matchMedia?.("(prefers-reduced-motion: reduce)"));
}

export function prefersReducedMotion(): boolean {
  return motionQuery()?.matches ?? false;
}

export function isPageHidden(): boolean {
  return globalThis.document?.hidden ?? false;
}

function eventsOf(target: EventTarget | undefined, type: string): Observable<unknown> {
  return target ? fromEvent(target, type) : NEVER;
}

export function pageClosing(): Observable<unknown> {
  return eventsOf(globalThis.window, "pagehide");
}

export function pageHiding(): Observable<unknown> {
  return eventsOf(globalThis.document, "visibilitychange").pipe(filter(isPageHidden));
}

/** The page has come back into view, or the wish for reduced motion has changed. */
export function motionResuming(): Observable<unknown> {
  const changes = merge(eventsOf(motionQuery(), "change"), eventsOf(globalThis.document, "visibilitychange"));
  return changes.pipe(filter(() => !isPageHidden()));
}
