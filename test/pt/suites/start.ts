import { onTestFinished } from 'vitest';
import type { Home } from '../../support/home.ts';
import { MONDAY, Portugal } from '../../support/portugal.ts';

export async function start(home: Home, clock = MONDAY) {
  const hub = await home.startHub({ clock });
  onTestFinished(() => hub.close());
  return new Portugal(hub, clock).populate();
}
