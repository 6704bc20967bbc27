const SLICE_MS = 10;
const CHECK_EVERY = 64;

/** Shared, because opening a channel costs more than the message. */
let channel: MessageChannel | undefined;
const waiting: (() => void)[] = [];

/** A message is not throttled in a hidden tab, as a timer is. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = (channel ??= new MessageChannel());
  port1.onmessage ??= () => {
    waiting.shift()?.();
    // A port with a listener would keep Node from exiting.
    if (waiting.length === 0) port1.onmessage = null;
  };
  port2.postMessage(null);
  return new Promise((resolve) => waiting.push(resolve));
}

/** Like `map`, but lets the page handle input and draw whenever it has run for a few milliseconds. */
export async function mapInSlices<From, To>(
  list: readonly From[],
  transform: (from: From) => To,
): Promise<To[]> {
  const results: To[] = [];
  let sliceStart = performance.now();
  for (const element of list) {
    if (results.push(transform(element)) % CHECK_EVERY === 0 && performance.now() - sliceStart > SLICE_MS) {
      await nextTask();
      sliceStart = performance.now();
    }
  }
  return results;
}
