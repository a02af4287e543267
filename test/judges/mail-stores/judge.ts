import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect } from 'vitest';
import { staffOf } from '../../mail/stores/support.ts';
import { alone } from '../../support/alone.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { PYTHON, run } from '../run.ts';

const SCRIPT = fileURLToPath(new URL('judge.py', import.meta.url));

export const python = async (name: string, ...args: unknown[]) =>
  JSON.parse(await run(PYTHON, [SCRIPT, name], { input: JSON.stringify(args) }));

/** A hub for the whole file. */
export function hubForFile() {
  let hub;
  beforeAll(async () => void (hub = await alone(embeddedHome, 'mail').startHub()));
  afterAll(() => hub.close());
  return {
    staff: () => staffOf(hub),
    /** Runs a `portico mail` command that must succeed. */
    async mail(...args: string[]) {
      const result = await staffOf(hub).mail(...args);
      expect(result.code, result.stderr).toBe(0);
      return result.stdout;
    },
    imap: async (address: string, secret: string) => python('imap', (await hub.listeners()).imapPort, address, secret),
  };
}
