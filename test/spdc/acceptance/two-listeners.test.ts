import { serve } from '../../../server/serve.ts';
import { listenForSite } from '../../../server/site/listener.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { removeDirectory, scratchDirectory } from '../../support/embedded-home.ts';
import { sharedStage, SPDC_ALONE } from '../support/stage.ts';
import { everySuite } from './suites.ts';

/** A hub with a second listener over the same store. Handsets go to each in turn, so no two steps in a row meet one. */
async function startHub({ clock }: { clock?: string }) {
  const data = await scratchDirectory();
  let platform: Platform;
  const prepare = async (opened: Platform) => void (platform = opened);
  const hub = await serve({
    data,
    port: 0,
    clock: Date.parse(clock),
    services: SPDC_ALONE,
    logLevel: 'error',
    prepare,
  });
  const second = await listenForSite(platform, SPDC_ALONE, 'site', { host: '127.0.0.1', port: 0, plainPort: 0 });
  return {
    ...hub,
    listeners: async () => hub,
    twin: { ...hub, spdcUrl: `https://127.0.0.1:${second.port}`, spdcPlainUrl: `http://127.0.0.1:${second.plainPort}` },
    close: () =>
      second
        .close()
        .then(hub.close)
        .then(() => removeDirectory(data)),
  };
}

// The worker sends an SMS, whichever listener ordered it.
everySuite(sharedStage({ startHub }, { brief: true }), ['over SMPP']);
