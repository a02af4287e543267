import type { Hub } from '../server/serve.ts';

/** Closes the hub at the first Ctrl-C or SIGTERM. A second one ends the process at once, which loses nothing. */
export async function serveUntilStopped(hub: Pick<Hub, 'close'>): Promise<void> {
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
  await hub.close();
}
