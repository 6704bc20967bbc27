import { EMPTY, filter, Subscription, switchMap, timer } from "rxjs";
import { isPageHidden, motionResuming, prefersReducedMotion } from "./page-events.js";
import type { Round, SceneSession } from "./scene-session.js";

const FRAME_MS = 33;
/** Flames pause this many times as long as a picture took, so a slow machine stays free for play. */
const REST_FACTOR = 4;

export function lightTime(): number | null {
  return prefersReducedMotion() ? null : performance.now() / 1000;
}

function pauseAfter({ askedAt }: Round): number {
  return Math.max(FRAME_MS, REST_FACTOR * Math.min(performance.now() - askedAt, 500));
}

/** Keeps asking for pictures while an animated light is in them. */
export function animateLights(session: SceneSession): Subscription {
  const subscription = session.rounds$
    .pipe(
      switchMap((round) => (round.drawn.isAnimated ? timer(pauseAfter(round)) : EMPTY)),
      filter(() => !isPageHidden()),
    )
    .subscribe(() => session.redraw("flames"));
  subscription.add(motionResuming().subscribe(() => session.redraw("flames")));
  return subscription;
}
