import { createWriteStream } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { copyTime } from './baselines.ts';
import { BenchHub, HEAP_MB } from './hub.ts';
import { demand, output, peakMemory, timed } from './processes.ts';
import { count, rate, time, type Row } from './table.ts';

const BYTES = 2 ** 31;
const ADDRESS = 'archive@hub.test';
const PYTHON_READS =
  'import mailbox, sys; box = mailbox.mbox(sys.argv[1]); print(sum(1 for key in box.keys() if box.get_bytes(key)))';

/** Mostly short letters, and most of the bytes in attachments. A few are too large for a request. */
const linesOf = (at: number): number =>
  at % 10_000 === 5000 ? 400_000 : at % 1000 === 500 ? 40_000 : at % 20 === 10 ? 2500 : 20 + (at % 120);

function entry(at: number): string {
  const line = `${Buffer.from(`${at}`.padEnd(57, '.')).toString('base64')}\n`;
  const header = `From: ana@one.test\nTo: ${ADDRESS}\nSubject: Number ${at}\nMessage-ID: <${at}@one.test>\nStatus: RO\n`;
  return `From ana@one.test Tue Mar  3 10:00:05 2026\n${header}\n>From the archive\n${line.repeat(linesOf(at))}\n`;
}

/** An mbox of 2 GB, with the command and the hub each held to the same heap. */
export async function measureMailImport(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  await mkdir(directory, { recursive: true });
  const [file, exported] = [join(directory, 'archive.mbox'), join(directory, 'exported.mbox')];
  let [messages, bytes] = [0, 0];
  await pipeline(function* () {
    while (bytes < BYTES * scale) {
      const text = entry(messages++);
      bytes += text.length;
      yield text;
    }
  }, createWriteStream(file));

  const hub = new BenchHub(directory, profiles);
  const mail = async (name: string, ...args: string[]): Promise<{ seconds: number; added: number; known: number }> => {
    let printed = '';
    const seconds = await timed(
      async () => (printed = await hub.run(name, ['mail', ...args, '--json', '--data', hub.data])),
    );
    return { seconds, ...(JSON.parse(printed) as { added: number; known: number }) };
  };
  let imported = 0;
  const peak = await hub.stage('mail-import-hub', async () => {
    await hub.admin.call('PUT', `/mail/mailboxes/${ADDRESS}`, {});
    return peakMemory(hub.pid, async () => {
      const { seconds, added } = await mail('mail-import', 'import', ADDRESS, file);
      demand('The import added', added, messages);
      imported = seconds;
    });
  });
  const again = await hub.stage('mail-again-hub', () => mail('mail-again', 'import', ADDRESS, file));
  demand('The second import added and knew', `${again.added} ${again.known}`, `0 ${messages}`);
  const out = await hub.stage('mail-export-hub', () =>
    mail('mail-export', 'export', ADDRESS, exported, '--format', 'mbox'),
  );
  // It fails unless they have the same bytes.
  await output('cmp', [file, exported]);
  await rm(exported);

  const python = await timed(async () =>
    demand('Python read', Number(await output('python3', ['-c', PYTHON_READS, file])), messages),
  );
  const [copying, { size }] = [await copyTime(file), await stat(file)];
  await rm(directory, { recursive: true });
  return [
    [
      `An mbox of ${count(size / 1e6)} MB and ${count(messages)} messages imported`,
      `${time(imported)}, ${rate(messages / imported)}, the hub peaking at ${count(peak / 1e6)} MB`,
      `Python's mailbox only reads it in ${time(python)}`,
      `${HEAP_MB} MB of heap each for the command and the hub`,
      // Either would have died.
      true,
    ],
    ['Imported again, which adds nothing', time(again.seconds), `the same, ${time(python)}`, 'reported'],
    ['Exported, to the same bytes', time(out.seconds), `copying it ${time(copying)}`, 'reported'],
  ];
}
