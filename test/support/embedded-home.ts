import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDataDirectory } from '../../server/data-directory.ts';
import { serve, type ServeOptions } from '../../server/serve.ts';
import { createLog } from '../../shared/platform/log.ts';
import type { Home } from './home.ts';

export const scratchDirectory = () => mkdtemp(join(tmpdir(), 'portico-test-'));
export const removeDirectory = (path: string) => rm(path, { recursive: true, force: true });

const instantOf = (clock?: string) => (clock === undefined ? undefined : Date.parse(clock));

export const embeddedHome = {
  name: 'embedded',

  async startHub({ clock, services }: { clock?: string } & Pick<ServeOptions, 'services'> = {}) {
    const data = await scratchDirectory();
    const hub = await serve({ data, port: 0, clock: instantOf(clock), services, logLevel: 'error' });
    return { ...hub, data, listeners: async () => hub, close: () => hub.close().then(() => removeDirectory(data)) };
  },

  async openPlatform({ clock }: { clock?: string } = {}) {
    const data = await scratchDirectory();
    const platform = await openDataDirectory(data, createLog('error'), instantOf(clock));
    return { platform, close: () => platform.store.close().then(() => removeDirectory(data)) };
  },
} satisfies Home;
