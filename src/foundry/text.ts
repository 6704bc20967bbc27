/** A sentence from the language file. */
export function text(key: string, values: Record<string, string> = {}): string {
  return game.i18n.format(`SIGHTGATE.${key}`, values);
}

/** Foundry shows notifications as HTML. */
export function notify(level: "info" | "warn" | "error", message: string): void {
  ui.notifications[level](foundry.utils.escapeHTML(message));
}

export function notifyError(error: unknown): void {
  notify("error", messageOf(error));
}

export function paragraphs(...sentences: string[]): string {
  return sentences.map((sentence) => `<p>${foundry.utils.escapeHTML(sentence)}</p>`).join("");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
