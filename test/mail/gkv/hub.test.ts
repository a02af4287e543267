import { describe, expect, it } from 'vitest';
import { alone } from '../../support/alone.ts';
import { until } from '../../support/client.ts';
import { portico } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { postOf } from '../talk.ts';
import { gkv, sendTo } from './suite.ts';
import {
  ACCEPTED,
  auf,
  BN,
  data,
  delivery,
  foreignReceipt,
  INSURER,
  mail,
  newPoint,
  newSender,
  part,
  PAYLOAD,
  REJECTED,
  startRelay,
} from './support.ts';

const post = postOf(alone(embeddedHome, 'mail'));
const OUTSIDE = 'da@kasse.example';
const queue = async () => (await post.admin.get('/mail/queue')).messages;

gkv(post);

describe('the acceptance point', () => {
  it('forwards a name that comes again under a new key, and the very same mail once', async () => {
    const [relay, point] = [await startRelay(post.admin), await newPoint(post.admin)];
    for (const [at, id] of ['1', '2', '1'].entries()) {
      await sendTo(
        post,
        point.address,
        mail(BN, undefined, `Received: try ${at}\r\nMessage-ID: <${id}@firma.example>\r\n`),
      );
      await relay.nth(at + 1);
    }
    const [first, second, third] = await point.exchanges(3);
    expect([(await point.waiting()).map(({ id }) => id), third.state]).toEqual([[first.id, second.id], 'repeat']);
    expect((await point.waiting()).map(({ sameFilesAs }) => sameFilesAs)).toEqual([undefined, first.id]);
    expect(second.reason).toBe(`The same two files were forwarded before, as ${first.id}.`);
    expect(relay.taken[2]).toMatchObject({
      from: '',
      parsed: { inReplyTo: '<1@firma.example>', text: expect.stringContaining(first.id) },
    });
  });

  it.each([
    ['Edua0004.encrypted', 'Edua0004.encrypted'],
    ['Edua0004.kauf Pillen', 'Edua0004'],
  ])('forwards %j, and names it %s in the receipt', async (name, repeated) => {
    const [relay, point] = [await startRelay(post.admin), await newPoint(post.admin)];
    await sendTo(post, point.address, mail(BN, [auf(), part(name, PAYLOAD)]));
    const [{ subject, text }, [{ id, payload }]] = [(await relay.nth(1)).parsed, await point.waiting()];
    expect([subject, text.split('\n')[3], payload.name, await point.bytes(`deliveries/${id}/payload`)]).toEqual([
      `Annahmebestätigung ${BN} ${INSURER} ${repeated}`,
      `${repeated},3517,20010428:1409`,
      name,
      PAYLOAD,
    ]);
  });

  it('answers no bounce and no automatic mail, and yet forwards a sound pair', async () => {
    const [relay, point] = [await startRelay(post.admin), await newPoint(post.admin)];
    await sendTo(post, point.address, mail(BN, []), '');
    for (const header of ['Auto-Submitted: auto-replied\r\n', 'Precedence: bulk\r\n'])
      await sendTo(post, point.address, mail(BN, [], header));
    await sendTo(post, point.address, foreignReceipt('Ablehnung - - -', REJECTED));
    await sendTo(post, point.address, mail(BN, undefined, 'Auto-Submitted: auto-generated\r\n'));
    const exchanges = await point.exchanges(5);
    expect(exchanges.map(({ state }) => state).sort()).toEqual([...Array(4).fill('discarded'), 'forwarded']);
    for (const { reason } of exchanges) expect(reason).toContain('No receipt was sent: the mail is a bounce');
    expect([await queue(), relay.taken]).toEqual([[], []]);
  });

  it('makes no loop of mail that claims to come from a point', async () => {
    const [one, other] = [await newPoint(post.admin), await newPoint(post.admin)];
    await sendTo(post, one.address, mail('Hallo', []), other.address);
    const [receipt] = await other.exchanges();
    expect([receipt.state, receipt.facts.receiptTo, (await one.exchanges()).length]).toEqual([
      'discarded',
      undefined,
      1,
    ]);
  });

  it("repeats none of a stranger's words, and answers only so many strangers an hour", async () => {
    const [relay, point] = [await startRelay(post.admin), await newPoint(post.admin, { receiptsAnHour: 2 })];
    const spam = mail(
      'Pillen',
      [part('kauf Pillen.auf', PAYLOAD), part('=?utf-8?q?a=0D=0ABcc:_Pillen?=', PAYLOAD)],
      'Reply-To: Pillen@x.example\r\n',
    );
    await Promise.all([1, 2, 3, 4].map((at) => sendTo(post, point.address, spam, `victim${at}@away.example`)));
    expect((await point.exchanges(4)).filter(({ reason }) => reason.includes("this hour's 2"))).toHaveLength(2);
    await post.admin.ok('PUT', `${point.path}/participants/${BN}`, { address: 'known@firma.example' });
    await relay.nth(2);
    await sendTo(post, point.address, mail(BN), 'rewritten@provider.example');
    expect((await relay.nth(3)).to).toBe('known@firma.example');
    await post.wait(3600);
    await sendTo(post, point.address, spam, 'later@away.example');
    expect(await relay.nth(4)).toMatchObject({ to: 'later@away.example', parsed: { subject: 'Ablehnung - - -' } });
    for (const { bytes } of relay.taken) expect(String(bytes)).not.toContain('Pillen');
  });

  it('holds a receipt that the relay refuses, and says so', async () => {
    const [, point] = [await startRelay(post.admin), await newPoint(post.admin)];
    await sendTo(post, point.address, mail(BN), 'nobody@firma.example');
    await until(async () => (await point.exchanges())[0].reason?.includes('The receipt was refused'));
    const held = await until(async () => (await queue()).find(({ held }) => held));
    expect(await post.admin.ok('DELETE', `/mail/queue/${held.id}`)).toMatchObject({
      recipients: ['nobody@firma.example'],
    });
    await until(async () => (await point.exchanges())[0].reason === 'The receipt was dropped from the outgoing queue.');
  });

  it('rejects a participant whose admission has ended', async () => {
    const [point, sender] = [await newPoint(post.admin), await newSender(post.admin)];
    await post.admin.ok('DELETE', `${point.path}/participants/${BN}`);
    expect(await post.admin.get(`${point.path}/participants`)).toEqual({ participants: [{ number: '234567890' }] });
    expect((await sender.once((await sender.deliver(point.address)).id, 'rejected')).reason).toMatch(/^C21: /);
  });
});

describe('the sender', () => {
  it('says that a delivery may have gone twice when a connection broke, also once it is accepted', async () => {
    const [relay, sender] = [await startRelay(post.admin), await newSender(post.admin)];
    relay.breaks = 1;
    const { id } = await sender.deliver(OUTSIDE);
    await until(async () => (await sender.status(id)).possibleRepeats === 1);
    await post.admin.ok('POST', `/mail/queue/${(await queue())[0].id}/release`);
    await sender.once(id, 'unanswered');
    expect(relay.taken[1].bytes).toEqual(relay.taken[0].bytes);
    await sendTo(post, sender.address, foreignReceipt(`Annahmebestätigung ${BN} ${INSURER} EDUA0001`, ACCEPTED));
    expect(await sender.once(id, 'accepted')).toMatchObject({
      possibleRepeats: 1,
      reason: expect.stringContaining('may have gone 2 times'),
    });
    await sendTo(post, sender.address, foreignReceipt(`Ablehnung ${BN} ${INSURER} EDUA0001`, REJECTED));
    await until(async () => (await sender.status(id)).files.length === 3);
    expect(await sender.status(id)).toMatchObject({
      state: 'accepted',
      reason: expect.stringMatching(/^A rejection came after.*2 times/),
    });
  });

  it('shows what the relay refuses, and what bounces later, as undeliverable', async () => {
    const [relay, sender] = [await startRelay(post.admin), await newSender(post.admin)];
    const refused = await sender.deliver('nobody@kasse.example');
    expect((await sender.once(refused.id, 'undeliverable')).reason).toContain('550 5.1.1 No such user');
    const { id } = await sender.deliver(OUTSIDE);
    const { messageId } = (await relay.nth(1)).parsed;
    const report = (action) =>
      `Content-Type: multipart/report; boundary=b\r\n\r\n--b\r\nContent-Type: message/delivery-status\r\n\r\nAction: ${action}\r\nStatus: 5.2.2\r\n--b\r\n\r\nMessage-ID: ${messageId}\r\n--b--\r\n`;
    await sendTo(post, sender.address, report('delayed'), '');
    await sender.first('unmatched');
    await sender.once(id, 'unanswered');
    await sendTo(post, sender.address, report('failed'), '');
    expect((await sender.once(id, 'undeliverable')).reason).toBe('It was bounced: 5.2.2');
  });

  it("tells namesakes apart by recipient and size, and keeps a stranger's receipt apart", async () => {
    const [, sender] = [await startRelay(post.admin), await newSender(post.admin)];
    const sent = [];
    for (const changes of [{}, { recipient: '11111111' }, { payload: { content: 'AAAA' } }])
      sent.push((await sender.deliver(OUTSIDE, { transferNumber: 1, ...changes })).id);
    for (const id of sent) await sender.once(id, 'unanswered');
    const subject = `Annahmebestätigung ${BN} ${INSURER} EDUA0001`;
    const forged = foreignReceipt(subject, ACCEPTED, 'From: da@nichtkasse.example\r\n');
    await sendTo(post, sender.address, forged);
    expect((await sender.bytes(`exchanges/${(await sender.first('unmatched')).id}/files/0`)).toString('latin1')).toBe(
      forged,
    );
    await sendTo(post, sender.address, foreignReceipt(subject, ACCEPTED));
    expect((await sender.first('accepted')).id).toBe(sent[0]);
    await sendTo(post, sender.address, foreignReceipt(`Ablehnung ${BN} 11111111 EDUA0001`, REJECTED));
    expect(await sender.first('rejected')).toMatchObject({ id: sent[1], blocks: [{ code: 'C3' }, { code: 'C99' }] });
    expect((await sender.status(sent[2])).state).toBe('unanswered');
  });

  it("tells namesakes of one size apart by the file lines' time, and says so when it cannot", async () => {
    const [, sender] = [await startRelay(post.admin), await newSender(post.admin)];
    const sent = [];
    for (const minute of ['09', '10', '11']) {
      const { id } = await sender.deliver(OUTSIDE, {
        transferNumber: 4,
        createdAt: `2001-04-28T14:${minute}:00+02:00`,
      });
      sent.push((await sender.once(id, 'unanswered')).id);
    }
    const names = `${BN} ${INSURER} Edua0004`;
    const lines = 'Edua0004.auf,348,20010428:1409\nEdua0004,3517,20010428:1409';
    await sendTo(post, sender.address, foreignReceipt(`Annahmebestätigung ${names}`, `Bestätigung\n${lines}`));
    const accepted = await sender.first('accepted');
    expect([accepted.id, accepted.reason]).toEqual([sent[0], undefined]);
    await sendTo(post, sender.address, foreignReceipt(`Ablehnung ${names}`, REJECTED));
    expect(await sender.first('rejected')).toMatchObject({
      id: sent[2],
      reason: expect.stringContaining(`fits ${sent[1]} as well`),
    });
  });

  it('sends once under one key, and counts transfer numbers round, also in parallel', async () => {
    const [point, sender] = [await newPoint(post.admin), await newSender(post.admin)];
    const twice = await Promise.all([1, 2].map(() => sender.deliver(point.address, { key: 'k', transferNumber: 998 })));
    const next = await Promise.all([1, 2, 3].map(() => sender.deliver(point.address)));
    expect([twice[1].id, next.map(({ name }) => name).sort()]).toEqual([
      twice[0].id,
      ['EDUA0000', 'EDUA0001', 'EDUA0999'],
    ]);
    expect(
      (await sender.client.call('POST', `${sender.path}/deliveries`, delivery(point.address, { key: 'k' }))).status,
    ).toBe(409);
    expect(await sender.all()).toHaveLength(4);
  });

  it.each([
    ['logicalName', { logicalName: 'ZWOELFZEICHEN' }],
    ['variant', { variant: 'Ä' }],
    ['site', { site: 'a\r\nb' }],
    ['transport', { transport: '0'.repeat(65) }],
    ['createdAt', { createdAt: '9999-12-31T23:30:00Z' }],
    ['createdAt', { createdAt: 'gestern' }],
    ['sequence', { sequence: '1000' }],
    ['plainSize', { plainSize: 1e12 }],
    ['encryption', { encryption: 'xx' }],
    ['payload', { payload: { content: '' } }],
    ['to.name', { to: { name: 'Kasse\r\nBcc: x@y.example', address: OUTSIDE } }],
    ['to.name', { to: { name: 'Kasse Łódź', address: OUTSIDE } }],
    ['to.address', { to: { name: 'Kasse', address: 'a@b.example>\r\nBcc: <x@y.example' } }],
  ])('refuses a %s that does not fit, by name, and sends nothing', async (field, changes) => {
    const [box, sender] = [await post.mailbox(), await newSender(post.admin)];
    const { status, json } = await sender.client.call(
      'POST',
      `${sender.path}/deliveries`,
      delivery(box.address, changes),
    );
    expect([status, json.field, await sender.all()]).toEqual([400, field, []]);
  });

  it("polls a provider's mailbox on the hub's clock, empties it, and never shows its password", async () => {
    const [, box] = [await startRelay(post.admin), await post.mailbox()];
    const pop3 = {
      host: '127.0.0.1',
      port: post.ports.pop3Port,
      security: 'none',
      user: box.address,
      password: box.secret,
    };
    const sender = await newSender(post.admin, { pop3 });
    const polling = async () =>
      (await post.admin.get('/mail/gkv/senders')).senders.find(({ name }) => name === sender.name).polling;
    expect(await until(polling)).toEqual({ collected: 0, lastAt: expect.any(String) });
    const { id } = await sender.deliver(OUTSIDE);
    for (let time = 0; time < 2; time++)
      await sendTo(post, box.address, foreignReceipt(`Ablehnung ${BN} - EDUA0001`, REJECTED));
    await post.wait(300);
    await until(async () => (await polling()).collected === 2);
    await post.wait(1);
    expect(await sender.all()).toMatchObject([{ id, state: 'rejected', files: [{}, {}] }]);
    expect(await (await post.imap(box)).bodies()).toEqual([]);
    expect(
      JSON.stringify([await post.admin.get('/mail/gkv/senders'), await post.admin.get('/mail/journal/staff')]),
    ).not.toContain(box.secret);
  });
});

it('keeps each party to its own name, address and exchanges', async () => {
  const [point, other, sender, rival] = [
    await newPoint(post.admin),
    await newPoint(post.admin),
    await newSender(post.admin),
    await newSender(post.admin),
  ];
  await sendTo(post, point.address, mail(BN, [auf(), data()]), '');
  const [[{ id }], sent] = [await point.exchanges(), await sender.deliver(point.address)];
  const settings = { number: BN, company: 'A', address: 'free@hub.test' };
  const answers = [
    await other.client.call('GET', `${point.path}/deliveries`),
    await other.client.call('GET', `${other.path}/deliveries/${id}/payload`),
    await rival.client.call('GET', `${rival.path}/exchanges/${sent.id}`),
    await point.client.call('POST', `/mail/gkv/senders/${point.name}/deliveries`, delivery(point.address)),
    await post.admin.call('PUT', `/mail/gkv/senders/${point.name}`, settings),
    await post.admin.call('PUT', '/mail/gkv/senders/new', { ...settings, address: point.address }),
    await post.admin.call('PUT', '/mail/gkv/senders/new', { ...settings, address: (await post.mailbox()).address }),
    await post.admin.call('PUT', '/mail/gkv/senders/new', { ...settings, company: '株式会社' }),
    await post.admin.call('POST', `/mail/gkv/secrets/${rival.name}`, {}),
    await rival.client.call('GET', `${rival.path}/exchanges`),
  ];
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 409, 409, 409, 400, 200, 401]);
});

it('tells its story in portico demo gkv', async () => {
  const { code, stdout } = await portico(['demo', 'gkv', '--exit']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /TDUA0001 is rejected:\s+C19 .*TDUA0002 is accepted.*C0 .*the very bytes.* 0 deliveries wait/s,
  );
});
