import { once } from 'node:events';
import { connect } from 'node:tls';
import { expect } from 'vitest';
import { issueCertificate, makeAuthority } from '../../../../shared/platform/tls/certificates.ts';
import { bySms } from '../../support/flows.ts';
import { Handset, Network } from '../../support/handset.ts';
import type { Stage } from '../../support/stage.ts';
import { CHAT, IMS, Tenant } from '../../support/tenant.ts';

export function servers(stage: Stage) {
  const { everywhere, it, subscriber, tenant } = stage;

  async function delegating(server = {}) {
    const user = await subscriber();
    const fqdn = `more.${user.tenant.host}`;
    await user.tenant.set({ servers: [{ fqdn, apps: ['ap2001'], ...server }] });
    await user.tenant.app('ap2001', IMS);
    const app = ['ap2001', 'ap2002'];
    return { user, fqdn, atDefault: user.phone({ app }), atAdditional: user.phone({ app }, fqdn) };
  }

  everywhere('delegates an app to an additional server, and lets no token or version cross over', async () => {
    const { user, fqdn, atDefault, atAdditional } = await delegating();
    const [first, second] = [await bySms(user, atDefault), await bySms(user, atAdditional)];
    expect(first).toMatchObject({ apps: ['ap2002'], number: user.digits });
    expect(first.part('ACCESS-CONTROL')).toEqual([
      { DEFAULT: ['app-id=ap2002'] },
      { SERVER: [`fqdn=${fqdn}`, 'app-id=ap2001'] },
    ]);
    expect(second).toMatchObject({ apps: ['ap2001'], parts: ['VERS', 'TOKEN', 'APPLICATION'] });

    expect([(await atDefault.ask(second.held)).kind, (await atAdditional.ask(first.held)).kind]).toEqual([511, 511]);
    expect((await atAdditional.ask({ token: second.token, vers: first.version })).kind).toBe('full');
    await user.set({ values: { plan: 'gold' } });
    expect([(await atDefault.ask(first.held)).kind, (await atAdditional.ask(second.held)).kind]).toEqual([
      'full',
      'short',
    ]);
  });

  it('lets no flow cross over either', async () => {
    const { user, atDefault, atAdditional } = await delegating();
    await atDefault.ask();
    for (const cookie of atDefault.cookies) atAdditional.cookies.set(...cookie);
    const code = await user.code();
    expect([(await atAdditional.otp(code)).kind, (await atDefault.otp(code)).kind]).toEqual([511, 'full']);
  });

  it('leaves the number to the server that is the identity provider', async () => {
    const { user, atDefault, atAdditional } = await delegating({ idProvider: true });
    const first = await bySms(user, atDefault);
    expect(first.part('ACCESS-CONTROL')[1].SERVER).toContain('id-provider=1');
    expect([first.number, (await bySms(user, atAdditional)).number]).toEqual([undefined, user.digits]);
  });

  it('is a pure redirector when it delegates every app', async () => {
    const { user, atDefault } = await delegating({ apps: ['ap2001', 'ap2002'] });
    const document = await bySms(user, atDefault);
    expect([document.part('ACCESS-CONTROL')[0], document.apps]).toEqual([{ DEFAULT: [] }, []]);
  });

  it.each([
    ['additional', ['VERS', 'TOKEN', 'APPLICATION']],
    ['id-provider', ['VERS', 'TOKEN', 'USER', 'APPLICATION']],
  ])("as someone else's %s server, sends %j, and names itself in a trigger", async (role, parts) => {
    const user = await subscriber({ role });
    expect((await bySms(user)).parts).toEqual(parts);
    expect((await user.staff('POST', '/trigger', {})).text).toBe(`${user.imsi}-rcscfg,fqdn=${user.tenant.host}`);
  });

  it('chooses the tenant by Host, and shares nothing between two that have the same IMSI', async () => {
    const one = await subscriber({ values: { plan: 'one' } });
    const two = await subscriber({ values: { plan: 'two' } }, { imsi: one.imsi });
    const [first, second] = [await bySms(one), await bySms(two, two.phone({}, `${two.tenant.host.toUpperCase()}:443`))];
    expect([first.parm('APPLICATION', 'Plan'), first.number]).toEqual(['one', one.digits]);
    expect([second.parm('APPLICATION', 'Plan'), second.number]).toEqual(['two', two.digits]);
    expect((await two.phone().ask(first.held)).kind).toBe(511);
    expect((await two.phone({ IMSI: undefined, msisdn: one.msisdn }).ask()).kind).toBe(403);
    const theft = await stage.admin.call('PATCH', `/spdc/tenants/${two.tenant.name}`, { hosts: [one.tenant.host] });
    expect(theft.status).toBe(409);
  });

  everywhere('gives a host that no tenant claims to the default one', async () => {
    const operator = new Tenant(stage.admin, stage.network, 'default');
    await operator.app('ap2002', CHAT);
    const user = await operator.subscriber();
    const phone = user.phone({}, 'config.rcs.mnc001.mcc214.pub.3gppnetwork.org');
    expect((await bySms(user, phone)).number).toBe(user.digits);
  });

  it.each([`${'a'.repeat(64)}.example`, 'xn--a.example'])(
    'shows its default certificate for %s, which none can name',
    async (servername) => {
      const { port } = new URL(stage.listeners.spdcUrl);
      const socket = connect({
        host: '127.0.0.1',
        port: Number(port),
        servername,
        ca: stage.ca,
        checkServerIdentity: () => undefined,
      });
      await once(socket, 'secureConnect');
      expect(socket.getPeerCertificate().subjectaltname).toContain('DNS:localhost');
      socket.destroy();
    },
  );

  everywhere("shows a tenant's own certificate for its hosts, and for no other", async ({ onTestFinished }) => {
    const [operator, other] = [await tenant(), await tenant()];
    const authority = await makeAuthority('A public authority');
    await operator.set({ certificate: await issueCertificate(authority, [operator.host, other.host]) });
    const network = new Network([stage.listeners], authority.cert);
    onTestFinished(() => network.close());
    expect((await new Handset(network, operator.host).ask()).kind).toBe(511);
    await expect(new Handset(network, other.host).ask()).rejects.toThrow(/certificate/);
    await expect(operator.handset().ask()).rejects.toThrow(/certificate/);
  });
}
