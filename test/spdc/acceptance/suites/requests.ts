import { expect } from 'vitest';
import { bySms, GATEWAY } from '../../support/flows.ts';
import type { Stage } from '../../support/stage.ts';

export function requests({ it, subscriber }: Stage) {
  it('negotiates versions as numbers, and always says which it supports', async () => {
    const user = await subscriber();
    const phone = user.phone({ token: (await bySms(user)).token });
    const kinds = {
      '5.0': 'full',
      '4.0': 'full',
      '05.0': 'full',
      '4.1': 406,
      '10.0': 406,
      '3.9': 403,
      '2.0': 403,
      five: 400,
    };
    for (const [provisioning_version, kind] of Object.entries(kinds)) {
      const headers = { 'supported-versions': '4.0, 5.0' };
      expect(await phone.ask({ provisioning_version }), provisioning_version).toMatchObject({ kind, headers });
    }
    await user.tenant.set({ versions: ['5.0'] });
    const refusal = { kind: 406, headers: { 'supported-versions': '5.0' } };
    expect(await phone.ask({ provisioning_version: '4.0' })).toMatchObject(refusal);
  });

  it('judges the version before the parameters, and those before the user', async () => {
    const phone = (await subscriber()).phone({ token: 'never-issued' });
    expect((await phone.ask({ vers: 'x', provisioning_version: '6.0' })).kind).toBe(406);
    expect((await phone.ask({ vers: 'x' })).kind).toBe(400);
    expect((await phone.ask()).kind).toBe(511);
  });

  it('answers 400 to what it cannot read, and sends no SMS', async () => {
    const user = await subscriber();
    const queries = [
      { vers: '1.5' },
      { vers: ['1', '2'] },
      { SMS_port: 65_536 },
      { SMS_port: -1 },
      { IMSI: 'abc' },
      { EAP_ID: 'me' },
    ];
    for (const query of queries) expect((await user.phone().ask(query)).kind, JSON.stringify(query)).toBe(400);
    for (const body of ['{', '[]', '{"eap-relay-packet":7}'])
      expect((await user.phone().send('/', { body })).kind, body).toBe(400);
    const multipart = { headers: { 'content-type': 'multipart/form-data; boundary=x' }, body: 'no parts' };
    expect((await user.phone().send('/', multipart)).kind).toBe(400);
    expect(await user.inbox()).toEqual([]);
  });

  it('refuses other paths, other methods and large bodies', async () => {
    const phone = (await subscriber()).phone();
    expect((await phone.send('/spdc/tenants')).kind).toBe(404);
    expect((await phone.send('/bsf')).kind).toBe(404);
    expect((await phone.send('/oidc/authorize', { plain: true })).kind).toBe(404);
    expect(await phone.send('/', { method: 'DELETE' })).toMatchObject({ kind: 405, headers: { allow: 'GET, POST' } });
    expect((await phone.send('/', { body: ' '.repeat(70_000) })).kind).toBe(413);
  });

  it('holds a client to the lengths and the mandatory parameters only in strict mode', async () => {
    const user = await subscriber();
    const phone = user.phone({ token: (await bySms(user)).token, colour: 'red' });
    const longest = {
      terminal_vendor: 4,
      terminal_model: 10,
      terminal_sw_version: 20,
      config_client_vendor: 4,
      config_client_version: 20,
      friendly_device_name: 30,
    };
    const filled = (more: number) =>
      Object.entries(longest).map(([name, most]) => ({ [name]: 'é'.repeat(most + more) }));
    const mandatory = [
      'vers',
      'provisioning_version',
      'app',
      'terminal_vendor',
      'terminal_model',
      'terminal_sw_version',
    ];
    const breaches = [...filled(1), ...mandatory.map((name) => ({ [name]: undefined })), { device_type: 'phone' }];
    for (const query of breaches) expect((await phone.ask(query)).kind, Object.keys(query)[0]).toBe('full');

    await user.tenant.set({ strict: true });
    for (const query of breaches) expect((await phone.ask(query)).kind, Object.keys(query)[0]).toBe(400);
    for (const query of filled(0)) expect((await phone.ask(query)).kind, Object.keys(query)[0]).toBe('full');
    for (const token of [undefined, 'x'.repeat(25)]) expect((await phone.ask({ token })).kind).toBe(400);
  });

  it('reads names in any case, and an empty value as none', async () => {
    const user = await subscriber();
    const { token, version } = await bySms(user);
    const answer = await user.tenant
      .handset({ VERS: version, Token: token, APP: 'ap2002', imsi: '', OTP: '', msisdn: '' })
      .ask();
    expect(answer.kind).toBe('short');
  });

  it('answers 503 with Retry-After while the operator says that it is busy', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    const { held } = await bySms(user);
    await user.tenant.set({ busySeconds: 120 });
    for (const answer of [await user.phone().ask(held), await user.phone().hop({ 'x-msisdn': user.digits })])
      expect(answer).toMatchObject({ kind: 503, headers: { 'retry-after': '120' } });
    await user.tenant.set({ busySeconds: null });
    expect((await user.phone().ask(held)).kind).toBe('short');
  });
}
