import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Option, program } from 'commander';
import { flushRate } from './baselines.ts';
import { measureCountries } from './countries.ts';
import type { Size } from './country.ts';
import { measureHub, measureUnordered } from './embedded.ts';
import { measureGermany } from './germany.ts';
import { measureHandsets } from './handsets.ts';
import { measureLambda } from './lambda.ts';
import { measureLists } from './lists.ts';
import { measureChat } from './mail-chat.ts';
import { measureMailImport } from './mail-import.ts';
import { measureMail } from './mail.ts';
import { measureNaccs } from './naccs.ts';
import { measurePoland } from './poland.ts';
import { output } from './processes.ts';
import { measureRegistry } from './registry.ts';
import { mexicanRows } from './report.ts';
import { tableOf, type Row } from './table.ts';
import { measureUk } from './uk.ts';

const NATIONAL: Size = { ranges: 180_000, ported: 10_000_000, ports: 80_000 };

const scaled = ({ ranges, ported, ports }: Size, by: number): Size => ({
  ranges,
  ported: Math.round(ported * by),
  ports: Math.round(ports * by),
});

const { scale, profile, only } = program
  .name('npm run bench --')
  .description('Measures the embedded home at national scale. It takes about 45 minutes, and 15 GB in TMPDIR.')
  .option(
    '--scale <SHARE>',
    'this share of the numbers, ports, cases, IMEIs and subscribers, from 0.001 to 1',
    Number,
    1,
  )
  .option('--profile <DIR>', "keep each stage's CPU profile here, which slows it")
  .addOption(
    new Option('--only <PART>', 'measure one part').choices([
      'mx',
      'lists',
      'countries',
      'pl',
      'uk',
      'de',
      'devices',
      'spdc',
      'chat',
      'mail-import',
      'mail',
      'naccs',
    ]),
  )
  .parse()
  .opts<{ scale: number; profile?: string; only?: string }>();
if (!(scale >= 0.001 && scale <= 1)) program.error('--scale takes a number from 0.001 to 1.');
await output('wrk', ['--version']).catch(({ code }: NodeJS.ErrnoException) => {
  if (code === 'ENOENT') program.error('The benchmark needs wrk. On Debian: apt-get install wrk');
});

const profiles = profile && resolve(profile);

async function measureMexico(scratch: string): Promise<Row[]> {
  const size = scaled(NATIONAL, scale);
  const small = await measureHub(join(scratch, 'small'), scaled(size, 0.1));
  const large = await measureHub(join(scratch, 'large'), size, profiles);
  const unordered = await measureUnordered(join(scratch, 'unordered'), size);
  return mexicanRows(large, small, unordered, await measureLambda(join(scratch, 'lambda')), await flushRate(scratch));
}

const scratch = await mkdtemp(join(tmpdir(), 'portico-bench-'));
try {
  const services = {
    mx: () => measureMexico(scratch),
    lists: () => measureLists(join(scratch, 'lists'), scale),
    countries: () => measureCountries(join(scratch, 'countries'), scale, profiles),
    pl: () => measurePoland(join(scratch, 'poland'), profiles),
    uk: () => measureUk(join(scratch, 'uk'), scale, profiles),
    de: () => measureGermany(join(scratch, 'germany'), scale, profiles),
    devices: () => measureRegistry(join(scratch, 'registry'), scale, profiles),
    spdc: () => measureHandsets(join(scratch, 'handsets'), scale, profiles),
    chat: () => measureChat(join(scratch, 'chat'), scale),
    'mail-import': () => measureMailImport(join(scratch, 'mail-import'), scale, profiles),
    mail: () => measureMail(join(scratch, 'mail'), scale, profiles),
    naccs: () => measureNaccs(join(scratch, 'naccs'), scale, profiles),
  };
  for (const [name, measure] of Object.entries(services))
    if (name === (only ?? name)) console.log(`${tableOf(await measure())}\n`);
  if (scale < 1) console.log('The targets are for national scale, so these verdicts only give an idea.');
} finally {
  await rm(scratch, { recursive: true, force: true });
}
