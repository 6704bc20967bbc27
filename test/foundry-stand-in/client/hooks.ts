const listeners = new Map();
let nextId = 1;

export const Hooks = {
  on(hook, listener, { once = false } = {}) {
    listeners.set(nextId, { hook, listener, once });
    return nextId++;
  },
  once: (hook, listener) => Hooks.on(hook, listener, { once: true }),
  off(hook, id) {
    if (listeners.get(id)?.hook === hook) listeners.delete(id);
  },
  callAll(hook, ...args) {
    for (const [id, entry] of [...listeners]) {
      if (entry.hook !== hook) continue;
      if (entry.once) listeners.delete(id);
      try {
        entry.listener(...args);
      } catch (error) {
        reportError(error);
      }
    }
  },
};
