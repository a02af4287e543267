import { expect } from 'vitest';
import { DOCUMENT_TYPE } from '../../support/answer.ts';
import { bySms } from '../../support/flows.ts';
import type { Stage } from '../../support/stage.ts';
import { application, CHAT, HOME_DOMAIN, IMS } from '../../support/tenant.ts';

const message = (title: string) => ({ en: { title, message: 'Hello world' } });
const MESSAGES = Object.fromEntries(['active', 'reset', 'off', 'dormant'].map((state) => [state, message(state)]));
const msg = (title: string) => ({ MSG: [`title=${title}`, 'message=Hello world', 'Accept_btn=1', 'Reject_btn=0'] });

const SERVERS = [{ fqdn: 'config.provider.example', apps: ['ap2204', 'urn:foo:mo:bar:1.0'], external: true }];
const ACCESS_CONTROL = {
  'ACCESS-CONTROL': [
    { DEFAULT: ['app-id=ap2002'] },
    { SERVER: ['fqdn=config.provider.example', 'app-id=ap2204', 'app-id=urn:foo:mo:bar:1.0'] },
  ],
};
const EVERY_PART = { messages: MESSAGES, servers: SERVERS, validitySeconds: 3600 };

export function documents({ everywhere, it, subscriber }: Stage) {
  it('puts exactly the parts of tables 2 and 3 in a full and an unchanged document', async () => {
    const user = await subscriber(EVERY_PART);
    const full = await bySms(user);
    const head = [
      { VERS: [`version=${full.version}`, 'validity=3600'] },
      { TOKEN: [`token=${full.token}`] },
      ACCESS_CONTROL,
      { USER: [`msisdn=${user.digits}`] },
    ];
    expect(full.headers['content-type']).toBe(DOCUMENT_TYPE);
    expect(full.outline).toEqual([...head, msg('active'), { APPLICATION: ['AppID=ap2002', 'Plan=basic'] }]);
    expect((await user.phone().ask(full.held)).outline).toEqual(head);
  });

  it.each([
    ['reset', 0],
    ['off', -1],
    ['dormant', -2],
  ])('tells a device that is %s version %i, with no token and no settings', async (state, version) => {
    const user = await subscriber(EVERY_PART);
    const { held } = await bySms(user);
    await user.set({ state });
    const parts = [
      { VERS: [`version=${version}`, `validity=${version}`] },
      ACCESS_CONTROL,
      { USER: [`msisdn=${user.digits}`] },
      msg(state),
    ];
    expect((await user.phone().ask(held)).outline).toEqual(parts);
    expect((await bySms(user)).outline).toEqual(parts);
  });

  it('puts nothing but the port in a POLICY document', async () => {
    const user = await subscriber({ ...EVERY_PART, sms: 'visible' });
    const { outline, headers } = await user.phone().ask();
    expect(outline).toEqual([{ POLICY: ['SMS_port=0'] }]);
    expect(headers).toMatchObject({ 'content-type': DOCUMENT_TYPE, 'set-cookie': [expect.any(String)] });
  });

  everywhere("changes the version when the device's content changes, and only then", async () => {
    const user = await subscriber();
    const { tenant } = user;
    let { held } = await bySms(user);
    const after = async (edit: Promise<unknown>) => {
      await edit;
      const answer = await user.phone().ask(held);
      expect(answer.version === held.vers).toBe(answer.kind === 'short');
      held = answer.held;
      return answer.kind === 'full' ? answer.part('APPLICATION').slice(1) : answer.kind;
    };
    expect(await after(tenant.set({ values: { plan: 'silver' } }))).toEqual(['Plan=silver']);
    expect(await after(user.set({ values: { plan: 'gold' } }))).toEqual(['Plan=gold']);
    expect(await after(user.set({ values: { unused: 'x' } }))).toBe('short');
    expect(await after(tenant.app('ap2002', CHAT))).toBe('short');
    expect(await after(tenant.app('ap2001', IMS))).toBe('short');
    expect(await after(tenant.app('ap2002', application('<parm name="A" value="1"/>')))).toEqual(['A=1']);
  });

  it('keeps versions positive and within 31 bits, and sends all for any other, higher or negative', async () => {
    const user = await subscriber();
    const { token, version } = await bySms(user);
    for (const vers of [version + 1, version - 1, 2 ** 40, 0, -1, -2, -3])
      expect(await user.phone().ask({ token, vers })).toMatchObject({ kind: 'full', version });
    for (let plan = 0; plan < 16; plan++) {
      await user.set({ values: { plan: String(plan) } });
      expect((await user.phone().ask({ token })).version).toSatisfy((one) => one > 0 && one < 2 ** 31);
    }
  });

  it('sends only the apps that are asked for, and a new version when that list changes', async () => {
    const user = await subscriber();
    const urn = 'urn:oma:mo:ext-3gpp-ims:1.0';
    await user.tenant.app(urn, IMS);
    const { held, apps } = await bySms(user);
    expect(apps).toEqual(['ap2002']);
    const both = await user.phone().ask({ ...held, app: ['ap2002', urn, 'ap9999'] });
    expect(both.apps.sort()).toEqual(['ap2002', urn]);
    expect((await user.phone().ask({ ...both.held, app: [urn, 'ap2002'] })).kind).toBe('short');
    expect((await user.phone().ask(both.held)).apps).toEqual(['ap2002']);

    await user.tenant.set({ defaultApps: [urn] });
    expect((await user.phone().ask({ ...held, app: undefined })).apps).toEqual([urn]);
  });

  it('keeps the order and the repeats of a template, and leaves out a parm that has no value', async () => {
    const user = await subscriber();
    const node = (value: string) => `<characteristic type="NODE"><parm name="Id" value="${value}"/></characteristic>`;
    const parms = ['{{msisdn}}', '{{values.none}}', 'sip:{{imsi}}@{{homeDomain}}'].map(
      (value) => `<parm name="P" value="${value}"/>`,
    );
    await user.tenant.app('ap2002', application(node('2') + parms.join('') + node('1')));
    expect((await bySms(user)).part('APPLICATION')).toEqual([
      'AppID=ap2002',
      { NODE: ['Id=2'] },
      `P=${user.msisdn}`,
      `P=sip:${user.imsi}@${HOME_DOMAIN}`,
      { NODE: ['Id=1'] },
    ]);
  });

  it('escapes every value, whether the operator or the client gave it', async () => {
    const text = `"/><parm name='x'/> &amp; ]]> {{imsi}} $& ñ😀\t\r\n.`;
    const user = await subscriber(
      { messages: { active: { en: { title: text, message: text } } } },
      { values: { plan: text } },
    );
    const parms = '<parm name="a&amp;b" value="&lt;{{values.plan}}"/><parm name="Name" value="{{deviceName}}"/>';
    await user.tenant.app('ap2002', application(parms));
    const document = await bySms(user, user.phone({ friendly_device_name: text }));
    expect(document.part('APPLICATION')).toEqual(['AppID=ap2002', `a&b=<${text}`, `Name=${text}`]);
    expect(document.part('MSG').slice(0, 2)).toEqual([`title=${text}`, `message=${text}`]);
  });

  it('stays well-formed when a client names itself with characters that XML cannot hold', async () => {
    const user = await subscriber();
    await user.tenant.app('ap2002', application('<parm name="Name" value="{{deviceName}}"/>'));
    const document = await bySms(user, user.phone({ friendly_device_name: 'a\u0000\u001b\uffffz' }));
    expect(document.parm('APPLICATION', 'Name')).toMatch(/^a.*z$/);
  });

  it("gives a message in the client's language, or else in the first", async () => {
    const text = (title: string) => ({ title, message: '.', accept: false, reject: true });
    const user = await subscriber({
      messages: { active: { en: text('Hello'), es: text('Hola'), 'pt-BR': text('Olá') } },
    });
    const { token } = await bySms(user);
    const titles = { es: 'Hola', 'es-MX': 'Hola', 'fr, pt-BR;q=0.8, es;q=0.5': 'Olá', de: 'Hello', ';;=': 'Hello' };
    for (const [language, title] of Object.entries(titles)) {
      const document = await user.phone().ask({ token }, { 'accept-language': language });
      expect(document.part('MSG'), language).toEqual([`title=${title}`, 'message=.', 'Accept_btn=0', 'Reject_btn=1']);
    }
  });

  it('compresses for a client that allows gzip, and for no other', async () => {
    const user = await subscriber();
    const { token, text } = await bySms(user);
    const codings = { gzip: 'gzip', 'deflate, gzip': 'gzip', 'gzip;q=0': undefined, br: undefined };
    for (const [accepted, coding] of Object.entries(codings)) {
      const answer = await user.phone().ask({ token }, { 'accept-encoding': accepted });
      expect([answer.headers['content-encoding'], answer.text], accepted).toEqual([coding, text]);
    }
  });
}
