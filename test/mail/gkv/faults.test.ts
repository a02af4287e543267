import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { Rig } from '../../faults/rig.ts';
import { atNth, FAULTS, noFaults } from '../../faults/saboteur.ts';
import { Random } from '../../model/random.ts';
import { Client, until } from '../../support/client.ts';
import { serve, temporaryDirectory } from '../../support/command.ts';
import { START } from '../talk.ts';
import { ACCEPTED, BN, foreignReceipt, INSURER, newPoint, newSender, PAYLOAD, startRelay } from './support.ts';

// A fault in a write leaves what a kill just before it, or just after it, would.
const STEPS = FAULTS.flatMap((fault) =>
  (fault === 'read fails' ? [3, 7] : [1, 2, 3, 4]).map((nth) => [fault, nth] as const),
);

/** A mailbox of one mail at most, which goes only with DELE and then QUIT. */
async function startProvider() {
  const provider = { mail: '', pop3: {} };
  const server = createServer((socket) => {
    let isMarked = false;
    socket.on('error', () => undefined).write('+OK\r\n');
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', (line) => {
        const [command, { mail }] = [line.slice(0, 4), provider];
        isMarked ||= command === 'DELE';
        if (command === 'QUIT' && isMarked) provider.mail = '';
        const said = { STAT: ` ${mail ? 1 : 0} ${mail.length}`, LIST: ` 1 ${mail.length}`, RETR: `\r\n${mail}.` };
        socket.write(`+OK${said[command] ?? ''}\r\n`, 'latin1');
      });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  provider.pop3 = { host: '127.0.0.1', port: server.address().port, security: 'none', user: 'a', password: 'b' };
  return provider;
}

it('loses no receipt, and repeats nothing in silence, whichever step fails', async () => {
  let plan = noFaults;
  const rig = await Rig.open(START, (...operation) => plan(...operation), new Random(1), 'mail');
  try {
    const admin = new Client(rig.hub.url, rig.hub.adminToken);
    const [relay, point, sender] = [await startRelay(admin), await newPoint(admin), await newSender(admin)];
    await admin.ok('PUT', '/mail/mailboxes/da@hub.test', {});
    const payload = { content: Buffer.concat(Array(10).fill(PAYLOAD)).toString('base64') };
    const provider = await startProvider();
    const settings = { number: BN, company: 'A', address: sender.address, pop3: provider.pop3 };
    let repeats = 0;
    for (const [round, [fault, nth]] of STEPS.entries()) {
      const [before, sent] = [rig.saboteur.struck.length, []];
      plan = atNth(fault, nth);
      for (const to of [point.address, 'da@kasse.example', 'da@hub.test'])
        sent.push((await sender.deliver(to, { payload, key: `${round}${to}` })).id);
      plan = noFaults;
      const [here, away, step] = [await sender.status(sent[0]), await sender.status(sent[1]), `${fault} at ${nth}`];
      expect(rig.saboteur.struck.length, step).toBeGreaterThan(before);
      expect([here.state, here.files.length, away.state], step).toEqual(['accepted', 2, 'unanswered']);
      expect((await point.waiting()).length, step).toBe(round + 1);
      expect((await admin.get('/mail/mailboxes/da@hub.test')).usage.messages, step).toBe(round + 1);
      const copies = relay.taken.splice(0).length;
      expect(copies, step).toBeGreaterThan(0);
      expect(copies, step).toBeLessThanOrEqual(away.possibleRepeats + 1);
      repeats += copies - 1;

      provider.mail = foreignReceipt(`Annahmebestätigung ${BN} ${INSURER} ${away.name}`, ACCEPTED);
      plan = atNth(fault, nth);
      await admin.ok('PUT', sender.path, settings);
      plan = noFaults;
      const { state, files } = await sender.status(away.id);
      expect([state, files.length, provider.mail], step).toEqual(['accepted', 2, '']);
    }
    expect([repeats > 0, (await sender.all()).length]).toEqual([true, 3 * STEPS.length]);
  } finally {
    await rig.close();
  }
});

it('says that a delivery may have gone twice after a kill while the relay had it', async () => {
  const data = await temporaryDirectory();
  const first = await serve(data, '--services', 'mail');
  const admin = new Client(first.url, first.adminToken);
  const [relay, sender] = [await startRelay(admin), await newSender(admin)];
  relay.stalls = 1;
  const { id } = await sender.deliver('da@kasse.example');
  await relay.nth(1);
  await first.stop();
  sender.client.url = (await serve(data, '--services', 'mail')).url;
  await until(() => relay.taken.length === 2);
  expect(await sender.once(id, 'unanswered')).toMatchObject({
    possibleRepeats: 1,
    reason: expect.stringContaining('2 times'),
  });
});
