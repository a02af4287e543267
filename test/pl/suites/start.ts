import { onTestFinished } from 'vitest';
import type { Home } from '../../support/home.ts';
import { MONDAY, Poland } from '../../support/poland.ts';

export async function start(home: Home, clock = MONDAY) {
  const running = await home.startHub({ clock });
  const hub = new Poland(running, clock);
  onTestFinished(() => (hub.closeSites(), running.close()));
  return hub.populate();
}
