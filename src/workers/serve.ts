import { expose } from "comlink";

/** What a worker offers to its `WorkerClient`. */
export interface Served<Service> {
  service: Service | undefined;
  /** Loads the service. With a name, it also takes that lock for life, and answers whether it could. */
  start(lockName: string | null): Promise<boolean>;
}

/** Liveness: a browser reports no worker that is killed, but it does release that worker's locks. */
function holdLock(name: string): Promise<boolean> {
  return new Promise((resolve) => {
    const holdForEver = (): Promise<never> => new Promise(() => resolve(true));
    if (!navigator.locks) return resolve(false);
    navigator.locks.request(name, holdForEver).catch(() => resolve(false));
  });
}

/** Offers a service on a port, or to the page that started this worker. */
export function serve<Service>(load: () => Service | Promise<Service>, port?: MessagePort): void {
  const served: Served<Service> = {
    service: undefined,
    async start(lockName) {
      served.service = await load();
      return lockName !== null && holdLock(lockName);
    },
  };
  expose(served, port);
}
