import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, type Command } from 'commander';
import type { Endpoint } from '../../server/endpoint.ts';
import { serve } from '../../server/serve.ts';
import type { LogLevel } from '../../shared/platform/log.ts';
import { Api } from '../api.ts';
import { port } from '../port-number.ts';
import { serveUntilStopped } from '../until-stopped.ts';

export interface Demo {
  /** Where the sandbox's clock starts. */
  readonly start: string;
  /** For a story that causes a warning itself. @default 'warn' */
  readonly logLevel?: LogLevel;
  /** Prints the story, and gives what to say about going on by hand. */
  tell(admin: Api, endpoint: Endpoint, data: string): Promise<string>;
}

const DEMOS = {
  mx: async () => (await import('./mx.ts')).mexicanDemo,
  pl: async () => (await import('./pl.ts')).polishDemo,
  pt: async () => (await import('./pt.ts')).portugueseDemo,
  se: async () => (await import('./se.ts')).swedishDemo,
  uk: async () => (await import('./uk.ts')).ukDemo,
  de: async () => (await import('./de.ts')).germanDemo,
  itex: async () => (await import('./itex.ts')).itexDemo,
  devices: async () => (await import('./devices.ts')).devicesDemo,
  spdc: async () => (await import('./spdc.ts')).spdcDemo,
  mail: async () => (await import('./mail.ts')).mailDemo,
  naccs: async () => (await import('./naccs.ts')).naccsDemo,
  gkv: async () => (await import('./gkv.ts')).gkvDemo,
} satisfies Record<string, () => Promise<Demo>>;

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('Tell one story end to end against a fresh sandbox, then keep serving it.')
    .addArgument(new Argument('[NAME]', 'the story').choices(Object.keys(DEMOS)).default('mx'))
    .option('--exit', 'stop after the story')
    .option('--port <N>', 'the HTTP port (default: a free one)', port)
    .action(demoCommand);
}

async function demoCommand(name: keyof typeof DEMOS, options: { exit?: boolean; port?: number }): Promise<void> {
  const demo = await DEMOS[name]();
  const data = await mkdtemp(join(tmpdir(), 'portico-demo-'));
  try {
    const hub = await serve({
      data,
      port: options.port ?? 0,
      clock: Date.parse(demo.start),
      logLevel: demo.logLevel ?? 'warn',
    });
    try {
      console.log(await demo.tell(new Api(hub.url, hub.adminToken), hub, data));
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
