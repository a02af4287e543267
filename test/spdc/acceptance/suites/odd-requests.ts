import { expect } from 'vitest';
import type { Answer } from '../../support/answer.ts';
import { challengeOf, digest, offer } from '../../support/digest.ts';
import { bySms, GATEWAY, OFFERS_GBA } from '../../support/flows.ts';
import type { Stage } from '../../support/stage.ts';
import { endpointFor, own } from './oidc.ts';

const LONG = 'a'.repeat(5000);
const IDENTITIES = [
  'sip:\0@x',
  'sip:a#b@c',
  `sip:${'é'.repeat(200)}@x`,
  'a#b@c',
  `${LONG}@x`,
  `sip:${LONG}@x`,
  '9'.repeat(5000),
];
const TEXTS = ['\0', '#', '\ud800', '٣٣٣', '__proto__', ...IDENTITIES];
const IN_HEADERS = TEXTS.filter((text) => /^[ -\xff]*$/.test(text));

/** Five 500s in a row make a handset erase its settings, and anyone could fill the log with them. */
const expectNoFault = ({ status }: Answer, place: string, text: string) =>
  expect(status, `${place}: ${JSON.stringify(text.slice(0, 20))}`).not.toBe(500);

export function oddRequests({ it, subscriber }: Stage) {
  it('never answers 500 to an odd identity or secret in a parameter', async () => {
    const phone = (await subscriber()).phone({ IMSI: undefined });
    for (const name of ['msisdn', 'sip_uri', 'IMSI', 'EAP_ID', 'token', 'OTP'])
      for (const text of TEXTS)
        expectNoFault(await phone.send('/', { body: JSON.stringify({ [name]: text }) }), name, text);
  });

  it('never answers 500 to one in a header or a form', async () => {
    const user = await subscriber({ ...own({ methods: ['page'] }), gba: {}, cellular: GATEWAY });
    const phone = user.phone({ IMSI: undefined });
    const { url } = await endpointFor(phone);
    await phone.send(url);
    const gbaLogin = async (username: string) =>
      digest(challengeOf(await phone.ask({}, OFFERS_GBA)), { username, password: '', uri: '/' });
    const places = {
      bearer: (text) => phone.hop({ 'x-msisdn': text }),
      intended: (text) => phone.ask({}, { 'x-3gpp-intended-identity': text }),
      offer: (text) => phone.ask({}, offer(text)),
      bsf: (text) => phone.send('/bsf', { headers: offer(text) }),
      btid: async (text) => phone.send('/', await gbaLogin(text)),
      endpoint: async (text) => phone.send((await endpointFor(phone)).url, { headers: offer(text) }),
      page: (text) => phone.submit(url, { msisdn: text }),
      state: (text) => phone.send(`/oidc/callback?state=${encodeURIComponent(text)}`),
    };
    for (const [place, send] of Object.entries(places))
      for (const text of IN_HEADERS) expectNoFault(await send(text), place, text);
  });

  it('keeps serving a device that has described itself oddly, and shows it to the operator', async () => {
    const user = await subscriber();
    const { token } = await bySms(user, user.phone({ IMEI: undefined }));
    for (const text of ['\0', '\ud800', '__proto__', '😀'.repeat(127)]) {
      const names = ['app', 'friendly_device_name', 'terminal_vendor', 'terminal_model', 'config_client_vendor'];
      const body = JSON.stringify({ token, ...Object.fromEntries(names.map((name) => [name, text])) });
      expect((await user.phone().send('/', { body })).number).toBe(user.digits);
      expect(await user.devices()).toHaveLength(1);
    }
  });
}
