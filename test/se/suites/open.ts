import { onTestFinished } from 'vitest';
import type { Home } from '../../support/home.ts';
import { MONDAY, Sweden } from '../../support/sweden.ts';

/** A populated hub that lasts for one test. */
export async function openSweden(home: Pick<Home, 'startHub'>): Promise<Sweden> {
  const running = await home.startHub({ clock: MONDAY });
  onTestFinished(() => running.close());
  return new Sweden(running).populate();
}
