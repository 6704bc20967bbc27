import type { SightBatch } from "../contracts.js";

/** Collects the sight workers' batches, which may arrive before or after the request to draw them. */
export class Inbox {
  #batches: SightBatch[] = [];
  #notify: (() => void) | undefined;

  constructor(private readonly ports: readonly MessagePort[]) {
    for (const port of ports) {
      port.onmessage = ({ data }: MessageEvent<SightBatch>) => {
        this.#batches.push(data);
        this.#notify?.();
      };
    }
  }

  /** Batches of earlier revisions are dropped. */
  async take(revision: number, count: number): Promise<SightBatch[]> {
    for (;;) {
      this.#batches = this.#batches.filter((batch) => batch.revision >= revision);
      if (this.#batches.length >= count) return this.#batches.splice(0, count);
      await new Promise<void>((resolve) => (this.#notify = resolve));
    }
  }

  close(): void {
    for (const port of this.ports) port.close();
  }
}
