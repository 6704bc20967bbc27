import { expose } from "comlink";

/** What a worker offers: its service, and a way to notice its death. */
export interface Served<Service> {
  service: Service;
  holdLock(name: string): Promise<void>;
}

/** A browser reports no worker that is killed, but it does release that worker's locks. */
function holdLock(name: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const holdForEver = (): Promise<never> => new Promise(() => resolve());
    navigator.locks.request(name, holdForEver).catch(reject);
  });
}

export function serve<Service>(service: Service, port?: MessagePort): void {
  expose({ service, holdLock } satisfies Served<Service>, port);
}
