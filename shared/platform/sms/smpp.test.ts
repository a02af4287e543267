import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { until } from '../../../test/support/client.ts';
import { SmsCentre } from '../../../test/support/sms-centre.ts';
import { issueCertificate, makeAuthority } from '../tls/certificates.ts';
import { smsCentreSchema } from './centre.ts';
import { collectReceipts } from './smpp-receipts.ts';
import { smppSms } from './smpp.ts';

const settingsOf = (centre, more = {}) => smsCentreSchema.parse(centre.settings({ countryCode: '52', ...more }));
const smsTo = (centre, more = {}) => smppSms({ id: 'test', alone: true, running: new Map() }, settingsOf(centre, more));
const hello = { to: '5510000001', text: 'Hola', reference: '1' };

describe('sending', () => {
  it('shares one bind, and binds again after the centre hangs up', async () => {
    const centre = await SmsCentre.start();
    const sms = smsTo(centre);
    const results = await Promise.all([1, 2, 3].map(() => sms.send(hello)));
    expect(results).toEqual([0, 1, 2].map((index) => ({ status: 'accepted', messageId: centre.idOf(index) })));
    expect(centre.binds).toHaveLength(1);
    centre.hangUp();
    await until(async () => (await sms.send(hello)).status === 'accepted');
    expect(centre.binds).toHaveLength(2);
  });

  it('carries GSM text, other text and text for a port, from a name to a national number', async () => {
    const centre = await SmsCentre.start();
    const sms = smsTo(centre, { source: 'Portico', countryCode: '', receipts: 'off' });
    expect(await sms.send(hello)).toEqual({ status: 'accepted' });
    await sms.send({ ...hello, text: 'Número' });
    await sms.send({ ...hello, text: '42', port: 37273, international: true });
    expect(centre.submitted).toMatchObject([
      { data_coding: 0, source_addr_ton: 5, destination_addr: hello.to, dest_addr_ton: 2, registered_delivery: 0 },
      { data_coding: 8, short_message: { message: 'Número' } },
      {
        data_coding: 8,
        esm_class: 0x40,
        dest_addr_ton: 1,
        short_message: { udh: [Buffer.from('050491990000', 'hex')], message: '42' },
      },
    ]);
    expect(await sms.send({ ...hello, text: 'x'.repeat(161) })).toMatchObject({ status: 'refused' });
  });

  it('defers when the centre is silent, or refuses the password', async () => {
    const centre = await SmsCentre.start();
    centre.answers = ['silence'];
    expect(await smsTo(centre, { timeoutSeconds: 1 }).send(hello)).toEqual({
      status: 'deferred',
      cause: 'The SMS centre did not answer within 1 s.',
    });
    expect(await smsTo(centre, { password: 'wrong' }).send(hello)).toEqual({
      status: 'deferred',
      cause: 'The SMS centre refused the bind: ESME_RINVPASWD.',
    });
  });

  it('speaks TLS, and only to a centre that it trusts', async () => {
    const authority = await makeAuthority('A centre');
    const { key, cert } = await issueCertificate(authority, ['127.0.0.1']);
    const centre = await SmsCentre.start({ key, cert: `${cert}\n${authority.cert}` });
    expect((await smsTo(centre, { tls: {} }).send(hello)).cause).toContain('SELF_SIGNED');
    expect(centre.binds).toEqual([]);
    expect(await smsTo(centre, { tls: { ca: authority.cert } }).send(hello)).toMatchObject({ status: 'accepted' });
  });
});

describe('collecting', () => {
  it('reads text and TLVs, and passes over whatever is no final receipt', async () => {
    const centre = await SmsCentre.start();
    centre.receipt('0000006657');
    centre.deliver({ short_message: SmsCentre.text('1'), receipted_message_id: 'B2', message_state: 5 });
    centre.receipt('3', 'ENROUTE');
    centre.deliver({ esm_class: 0, short_message: SmsCentre.text('4') });
    centre.deliver({ short_message: 'id:5 Text:stat:DELIVRD' });
    const kept = [];
    await collectReceipts(settingsOf(centre, { receipts: 'decimal' }), async (receipt) => void kept.push(receipt));
    expect(kept).toEqual([
      { messageId: '1a01', state: 'DELIVRD' },
      { messageId: 'B2', state: 'UNDELIV' },
    ]);
    expect(centre.held).toBe(0);
  });

  it('acknowledges a receipt only once it is kept', async () => {
    const centre = await SmsCentre.start();
    centre.receipt('1');
    await collectReceipts(settingsOf(centre), () => Promise.reject(new Error('The store is down.')));
    expect([centre.acks, centre.held]).toEqual([[0x64], 1]);
    let heldMeanwhile;
    await collectReceipts(settingsOf(centre), () => sleep(200).then(() => void (heldMeanwhile = centre.held)));
    expect([heldMeanwhile, centre.held]).toEqual([1, 0]);
  });
});
