import { EventEmitter } from 'node:events';
import type { Host } from '../../platform/platform.ts';

const bells = new WeakMap<Host, EventEmitter>();

/** Hears at once of this process's changes to a folder. Another's show only in its head. Gives the way to stop. */
export function listenToFolder(host: Host, id: number, hear: () => void): () => void {
  const bell = bells.get(host) ?? new EventEmitter().setMaxListeners(0);
  bells.set(host, bell.on(`${id}`, hear));
  return () => bell.off(`${id}`, hear);
}

export const ring = (host: Host, id: number): void => void bells.get(host)?.emit(`${id}`);
