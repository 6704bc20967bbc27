let last = 0;

/** A number that grows with each call, and from one session to the next. */
export function nextOrder(): number {
  last = Math.max(Date.now(), last + 1);
  return last;
}
