type Listener = (...args: never[]) => unknown;

/** Listens to a hook that the published types lack, or whose name is computed. Returns a function that stops that. */
export function onHook(hook: string, listener: Listener): () => void {
  const hooks = Hooks as unknown as {
    on(hook: string, listener: Listener): number;
    off(hook: string, id: number): void;
  };
  const id = hooks.on(hook, listener);
  return () => hooks.off(hook, id);
}
