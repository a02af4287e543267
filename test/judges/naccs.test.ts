import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startDovecot } from '../../bench/peers/dovecot.ts';
import { startExim } from './exim.ts';
import { fromEuc, toEuc } from '../../shared/mail/naccs/codec/euc-jp.ts';
import { addGateway, CENTRE, customsOf, LAYOUT, NIHON, plain, read, request, result } from '../mail/naccs/customs.ts';
import { postOf, START } from '../mail/talk.ts';
import { alone } from '../support/alone.ts';
import { Client, until } from '../support/client.ts';
import { serve, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { PYTHON, run } from './run.ts';

const post = postOf(alone(embeddedHome, 'mail'));
const customs = customsOf(post);

it("has the 6,879 characters of JIS X 0208 as glibc's iconv has them, and no others", () => {
  const pairs = Array.from({ length: 94 * 94 }, (_, at) =>
    String.fromCharCode(0xa1 + Math.floor(at / 94), 0xa1 + (at % 94)),
  );
  const known = pairs.filter((pair) => {
    try {
      return fromEuc(pair, '');
    } catch {
      return false;
    }
  });
  const theirs = execFileSync('iconv', ['-f', 'EUC-JP', '-t', 'UTF-8'], {
    input: Buffer.from(known.join(''), 'latin1'),
  }).toString();
  expect([known.length, fromEuc(known.join(''), '') === theirs, toEuc(theirs, '') === known.join('')]).toEqual([
    6879,
    true,
    true,
  ]);
});

it("takes swaks's request, and gives its results to poplib and fetchmail", async () => {
  await customs.set({ core: 'queue', pollGapSeconds: 0 });
  const [user, cwd] = [await customs.user(), await temporaryDirectory()];
  await writeFile(
    join(cwd, 'mail'),
    plain(user.address, request(user, { lines: ['.A1   ', `${NIHON}    `] })),
    'latin1',
  );
  const server = `127.0.0.1:${post.ports.smtpPort}`;
  await run(
    'swaks',
    [
      '--server',
      server,
      '--protocol',
      'SMTP',
      '--helo',
      'MAIL.PROD.NACCS6',
      '--from',
      user.address,
      '--to',
      CENTRE,
      '--data',
      '@mail',
    ],
    { cwd },
  );
  const taken = await until(async () => (await customs.take())[0]);
  expect(taken.fields).toEqual({ number: '.A1', goods: '日本' });
  const files = [{ name: '許可書 "1".pdf', content: 'AP8NCg==' }];
  await customs.answer(
    taken,
    { output: 'ECHO', subject: '00000 A1', fields: taken.fields, files },
    { output: 'ECHO', fields: { number: '.' } },
  );
  await customs.settle();

  const { total, results } = JSON.parse(
    await run(PYTHON, [join(import.meta.dirname, 'naccs_client.py'), `${post.ports.pop3Port}`, user.id, user.secret]),
  );
  expect(results.toSorted((a, b) => b.size - a.size)).toMatchObject([
    {
      defects: [],
      subject: '00000 A1',
      date: '2026-03-03T11:00:00+09:00',
      lines: ['.A1   ', '日本    ', '     '],
      files: { [files[0].name]: files[0].content },
    },
    { defects: [], lines: ['.     ', '        ', '     '] },
  ]);
  expect([results.map(({ listed }) => listed), total]).toEqual([
    results.map(({ size }) => size),
    results[0].size + results[1].size,
  ]);

  const account = `user "${user.address}" password "${user.secret}" sslproto "" fetchall no rewrite mda "cat >>fetched"`;
  await writeFile(
    join(cwd, 'rc'),
    `set invisible\npoll 127.0.0.1 protocol POP3 service ${post.ports.pop3Port} auth password ${account}\n`,
    { mode: 0o600 },
  );
  await run('env', [`HOME=${cwd}`, 'fetchmail', '--fetchmailrc', 'rc', '--pidfile', 'pid'], { cwd });
  expect([
    (await readFile(join(cwd, 'fetched'), 'latin1')).includes(`\n.A1   \n${NIHON}    \n`),
    await customs.collect(user),
  ]).toEqual([true, []]);
});

/** Passes a port on, until it sees the step that springs the trap. */
async function tripwire(port: number, trap) {
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to, side] of [
      [near, far, 'C'],
      [far, near, 'S'],
    ]) {
      from.on('error', () => undefined).on('close', () => to.destroy());
      from.on('data', (bytes) => {
        if (trap.step?.test(`${side}: ${bytes.toString('latin1')}`)) trap.spring();
        if (!trap.isSprung) to.write(bytes);
      });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

// What is on the wire as the gateway is killed, and what its request must then be, and how many Exim has.
const SENDING = [
  [/^S: 220/, 'sent', 1],
  [/^C: MAIL/, 'sent', 1],
  [/^S: .*354 /s, 'sent', 1],
  [/^C: From:/, 'in-doubt', 0],
  [/^S: 250 OK id=/, 'in-doubt', 1],
];
const POLLING = [
  /^C: PASS/,
  /^S: \+OK \d+ octets/,
  /^C: DELE 1/,
  /^C: RETR 2/,
  /^C: DELE 2/,
  /^C: QUIT/,
  /^S: \+OK Logging out/,
];

it('a gateway sends to Exim and polls Dovecot, and survives a kill at each step', async () => {
  const dovecot = await startDovecot();
  onTestFinished(() => dovecot.close());
  const exim = await startExim({ homes: dovecot.homes });
  onTestFinished(() => exim.close());
  const [data, trap] = [await temporaryDirectory(), { step: undefined, isSprung: false, spring: () => {} }];
  const ports = { smtpPort: await tripwire(exim.port, trap), pop3Port: await tripwire(dovecot.pop3Port, trap) };
  const start = () => serve(data, '--services', 'mail', '--clock', START);
  let hub = await start();
  const admin = new Client(hub.url, hub.adminToken);
  await admin.ok('PUT', '/mail/naccs/layouts/requests/DEMO', LAYOUT);
  const user = { id: 'AAAAA001', address: 'AAAAA001@MAIL.PROD.NACCS6', password: 'PASSWORD', secret: dovecot.password };
  const gateway = await addGateway(admin, hub.url, user, ports);

  async function killedAt(step: RegExp, work: () => Promise<unknown>) {
    const sprung = new Promise((resolve) =>
      Object.assign(trap, { step, spring: () => ((trap.isSprung = true), resolve(hub.stop())) }),
    );
    await Promise.all([sprung, work().catch(() => undefined)]);
    Object.assign(trap, { step: undefined, isSprung: false });
    hub = await start();
    admin.url = gateway.client.url = hub.url;
  }
  const mailsOf = async (name) => {
    const files = (await readdir(dovecot.mailOf(name), { recursive: true }).catch(() => [])).filter((file) =>
      /^(new|cur)\//.test(file),
    );
    return Promise.all(files.map((file) => readFile(join(dovecot.mailOf(name), file), 'latin1')));
  };

  for (const [at, [step, state]] of SENDING.entries()) {
    const body = { procedure: 'DEMO', tag: `T${at}`, reference: 'REF', fields: { number: '.A1', goods: '日本' } };
    await killedAt(step, () => gateway.post(body));
    expect(await gateway.reaches(await gateway.post(body), 'sent', 'in-doubt'), `${step}`).toMatchObject({
      state,
      sendings: 1,
    });
  }
  const expected = SENDING.flatMap(([, , count], at) =>
    Array(count).fill(request(user, { tag: `T${at}`, lines: ['.A1   ', `${NIHON}    `] })),
  );
  await until(async () => (await mailsOf(CENTRE)).length >= expected.length);
  expect(
    (await mailsOf(CENTRE)).map((mail) => mail.slice(mail.indexOf('\n\n') + 2).replaceAll('\n', '\r\n')).sort(),
  ).toEqual(expected);

  const filed = [];
  for (const [at, step] of POLLING.entries()) {
    await mkdir(join(dovecot.mailOf(user.id), 'new'), { recursive: true });
    for (const line of [`.FIRST ${at}`, `SECOND ${at}`]) {
      const mail = plain(CENTRE, result({ tag: 'T4', reference: 'REF', lines: [line] }));
      await writeFile(
        join(dovecot.mailOf(user.id), 'new', `${filed.push(...read(mail).lines)}.test`),
        mail.replaceAll('\r', ''),
        'latin1',
      );
    }
    await dovecot.adopt();
    await killedAt(step, () => gateway.poll());
    expect((await gateway.poll()).error, `${step}`).toBeUndefined();
    expect([(await gateway.results()).map(({ lines }) => lines[0]).sort(), await mailsOf(user.id)], `${step}`).toEqual([
      filed.toSorted(),
      [],
    ]);
  }
  const { requests } = await gateway.client.get(`${gateway.path}/requests`);
  expect(requests.map(({ state }) => state)).toEqual(['answered', 'in-doubt', 'sent', 'sent', 'sent']);
});
