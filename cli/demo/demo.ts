import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Endpoint } from '../../server/endpoint.ts';
import { serve } from '../../server/serve.ts';
import { Api } from '../api.ts';
import { serveUntilStopped } from '../serve.ts';
import { devicesDemo } from './devices.ts';
import { mexicanDemo } from './mx.ts';
import { polishDemo } from './pl.ts';
import { portugueseDemo } from './pt.ts';
import { swedishDemo } from './se.ts';
import { spdcDemo } from './spdc.ts';
import { ukDemo } from './uk.ts';

export interface Demo {
  /** Where the sandbox's clock starts. */
  readonly start: string;
  /** Prints the story, and gives what to say about going on by hand. */
  tell(admin: Api, endpoint: Endpoint): Promise<string>;
}

export const DEMOS = {
  mx: mexicanDemo,
  pl: polishDemo,
  pt: portugueseDemo,
  se: swedishDemo,
  uk: ukDemo,
  devices: devicesDemo,
  spdc: spdcDemo,
} satisfies Record<string, Demo>;

export async function demoCommand(name: keyof typeof DEMOS, options: { exit?: boolean; port?: number }): Promise<void> {
  const demo = DEMOS[name];
  const data = await mkdtemp(join(tmpdir(), 'portico-demo-'));
  try {
    const hub = await serve({ data, port: options.port ?? 0, clock: Date.parse(demo.start), logLevel: 'warn' });
    try {
      console.log(await demo.tell(new Api(hub.url, hub.adminToken), hub));
    } catch (error) {
      await hub.close();
      throw error;
    }
    console.log(
      options.exit
        ? 'Run this without --exit to keep the sandbox serving, with its console.'
        : `\nOpen the console:\n\n  ${hub.url}/console/#token=${hub.adminToken}\n\nCtrl-C stops the sandbox and removes its data.`,
    );
    await (options.exit ? hub.close() : serveUntilStopped(hub));
  } finally {
    await rm(data, { recursive: true, force: true });
  }
}
