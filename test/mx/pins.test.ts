import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { SMPP_PASSWORD, SmsCentre } from '../support/sms-centre.ts';
import { mexicoAlone } from './home.ts';
import { askFor, MOBILE, OTHER, pinsBySmpp, pinsByVoice } from './suites/pin-delivery.ts';
import { pinsForReal, receivedUpTo, startListener } from './suites/pins.ts';

for (const suite of [pinsForReal, pinsBySmpp, pinsByVoice]) suite(mexicoAlone);

describe('a PIN by SNS', () => {
  const failure = (code) => `<ErrorResponse><Error><Type>Sender</Type><Code>${code}</Code></Error></ErrorResponse>`;
  const published = '<PublishResponse><PublishResult><MessageId>1</MessageId></PublishResult></PublishResponse>';

  it('is transactional, is tried again when throttled, and is not when it is refused', async () => {
    const answers = [
      [429, failure('Throttled')],
      [200, published],
      [400, failure('InvalidParameter')],
    ];
    const sns = await startListener((call) => answers[call - 1]);
    vi.stubEnv('AWS_ENDPOINT_URL', sns.url);
    onTestFinished(() => void vi.unstubAllEnvs());
    const hub = await Mexico.start(mexicoAlone);
    await hub.admin.ok('PUT', '/mx/pin-delivery/sms', { kind: 'sns', senderId: 'ABD', retrySeconds: 1 });

    await askFor(hub);
    expect(await receivedUpTo(hub.ajolote, '2002')).toMatchObject([{ type: '2004' }, { Comments: 'Intentos: 2' }]);
    expect(Object.fromEntries(new URLSearchParams(sns.requests[1].body))).toMatchObject({
      Action: 'Publish',
      PhoneNumber: `+52${MOBILE}`,
      Message: expect.stringMatching(/^Su NIP de portabilidad es \d{4}\./),
      'MessageAttributes.entry.1.Value.StringValue': 'Transactional',
      'MessageAttributes.entry.2.Value.StringValue': 'ABD',
    });
    await askFor(hub, OTHER);
    expect(await hub.mail()).toEqual({ '061': ['2004', '9999'] });
  });
});

it('settings name their faults, and no credential or text of a PIN is stored in the clear', async () => {
  const running = await mexicoAlone.startHub({ clock: TUESDAY });
  onTestFinished(running.close);
  const [hub, centre] = [await new Mexico(running, TUESDAY).populate(), await SmsCentre.start()];
  const faultOf = async (body) => (await hub.admin.call('PUT', '/mx/pin-delivery/sms', body)).json.field;
  expect(await faultOf({ kind: 'fax' })).toBe('kind');
  expect(await faultOf(centre.settings({ host: 'smpp://127.0.0.1' }))).toBe('host');
  expect(await faultOf(centre.settings({ countryCode: '+52' }))).toBe('countryCode');
  expect(await faultOf(centre.settings({ tls: { cert: '-----BEGIN X', key: '-----BEGIN X' } }))).toBe('tls');
  expect((await hub.ajolote.call('PUT', '/mx/pin-delivery/sms', centre.settings())).status).toBe(403);

  await hub.admin.ok('PUT', '/mx/pin-delivery/sms', centre.settings());
  await askFor(hub);
  centre.receipt(centre.idOf(0));
  await receivedUpTo(hub.ajolote, '2005');
  const stored = await readFile(join(running.data, 'store', 'data.mdb'), 'latin1');
  expect([SMPP_PASSWORD, 'Su NIP', 'sms-receipt'].filter((text) => stored.includes(text))).toEqual(['sms-receipt']);

  await hub.admin.ok('DELETE', '/mx/pin-delivery/sms');
  expect(await hub.pinFor(OTHER)).toMatch(/^\d{4}$/);
});
