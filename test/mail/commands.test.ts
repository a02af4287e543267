import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { loadServices } from '../../server/services.ts';
import { Client, until } from '../support/client.ts';
import { portico, serve, serveWithin, temporaryDirectory } from '../support/command.ts';
import { letter, Post } from './talk.ts';

it('portico demo mail delivers, refuses to relay, chats and moves a mailbox', async () => {
  const { code, stdout } = await portico(['demo', 'mail', '--exit']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /SMTP: 250.*the very bytes.*SMTP: 550.*reads: .*02:00.*now reads: .*03:00.*Imported 3 .*Imported 0 /s,
  );
});

it('adds mailboxes and steers the queue', async () => {
  const data = await temporaryDirectory();
  const post = await new Post().attach(await serve(data, '--services', 'mail'));
  const run = (...words) => portico([...words, '--data', data]);
  const box = JSON.parse((await run('parties', 'add', 'mail', 'NOC@example.org', '--json')).stdout);
  expect((await run('parties', 'add', 'mail', 'Noc@example.org')).stderr).toMatch(/exists already/);
  expect((await run('parties')).stdout).toMatch(/mail +noc@example.org +standard/);
  const { secret } = JSON.parse((await run('parties', 'secret', 'mail', box.address, '--json')).stdout);

  // The hub's own port refuses to pass mail on, and mail with no sender is then held.
  await post.admin.ok('PUT', '/mail/relay', { host: '127.0.0.1', port: post.ports.smtpPort, security: 'none' });
  await (await post.smtp({ ...box, secret })).mail('', ['a@away.example'], letter(1));
  const { id } = await until(async () => (await post.admin.get('/mail/queue')).messages.find(({ held }) => held));
  expect((await run('mail', 'queue')).stdout).toMatch(/<> +a@away.example +1 +held +550/);
  expect([(await run('mail', 'queue', 'delete', id)).code, (await run('mail', 'queue', 'hold', id)).code]).toEqual([
    0, 1,
  ]);
});

it('can load each service of the manifest', async () => expect(await loadServices()).toEqual(manifest));

it.each([
  ['mx', false],
  ['mail', true],
])('a hub that serves %s loads the mail service: %s, and never the AWS SDK', async (service, loads) => {
  const [data, scratch] = [await temporaryDirectory(), await temporaryDirectory()];
  const [hooks, register, log] = ['hooks.mjs', 'register.mjs', 'loaded'].map((name) => join(scratch, name));
  const noting = `(await import('node:fs')).appendFileSync(${JSON.stringify(log)}, url + '\\n')`;
  await writeFile(
    hooks,
    `export const load = async (url, context, next) => (url.startsWith('file') && ${noting}, next(url, context));`,
  );
  await writeFile(register, `(await import('node:module')).register(${JSON.stringify(pathToFileURL(hooks))});`);
  const hub = await serveWithin({ env: { NODE_OPTIONS: `--import=${register}` } }, data, '--services', service);
  const loaded = (await readFile(log, 'utf8')).trim().split('\n');
  const parts = await Promise.all(
    loaded
      .filter((url) => /\/dist\/p[\w-]+\.js$/.test(url) && !url.includes('node_modules'))
      .map((url) => readFile(new URL(url), 'utf8')),
  );
  expect({
    libraries: loaded.some((url) => /node_modules\/(smtp-server|nodemailer|imapflow|libmime|mailparser)\//.test(url)),
    aws: loaded.some((url) => url.includes('/@aws-sdk/')),
    code: parts.some((text) => /^\/\/ \w+\/mail\/(?!service\.ts)/m.test(text)),
    port: 'smtpPort' in hub,
    routes: (await new Client(hub.url, hub.adminToken).call('GET', '/mail/queue')).status === 200,
  }).toEqual({ libraries: loads, aws: false, code: loads, port: loads, routes: loads });
});
