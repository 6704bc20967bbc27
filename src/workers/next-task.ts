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
