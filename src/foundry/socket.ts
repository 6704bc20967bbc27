import { asRecord } from "../scene/plain-data.js";

const CHANNEL = "module.sightgate";

type Topic = "warpgate" | "stepped-aside" | "game-master-ready";

/** Reaches every client but this one. */
export function broadcast(topic: Topic, payload: object): void {
  game.socket.emit(CHANNEL, { topic, payload });
}

/** The server supplies `senderId`; the payload is whatever the sender chose. Returns a function that stops. */
export function listen(topic: Topic, listener: (payload: unknown, senderId: string) => void): () => void {
  const receive = (message: unknown, senderId: unknown): void => {
    const envelope = asRecord(message);
    if (envelope.topic === topic && typeof senderId === "string") listener(envelope.payload, senderId);
  };
  game.socket.on(CHANNEL, receive);
  return () => game.socket.off(CHANNEL, receive);
}
