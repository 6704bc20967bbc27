import { asRecord } from "../scene/plain-data.js";

const CHANNEL = "module.sightgate";

type Topic = "warpgate" | "stepped-aside" | "game-master-ready";

/** Reaches every client but this one. */
export function broadcast(topic: Topic, payload: object): void {
  game.socket.emit(CHANNEL, { topic, payload });
}

/**
 * The server supplies `senderId`; the payload is whatever the sender chose. Messages wait until the game is ready,
 * because there are no users or documents before. Returns a function that stops.
 */
export function listen(topic: Topic, listener: (payload: unknown, senderId: string) => void): () => void {
  let isListening = true;
  const receive = (message: unknown, senderId: unknown): void => {
    const envelope = asRecord(message);
    if (envelope.topic !== topic || typeof senderId !== "string") return;
    const deliver = (): void => {
      if (isListening) listener(envelope.payload, senderId);
    };
    if (game.ready) deliver();
    else Hooks.once("ready", deliver);
  };
  game.socket.on(CHANNEL, receive);
  return () => {
    isListening = false;
    game.socket.off(CHANNEL, receive);
  };
}
