import { execFile } from 'node:child_process';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { partialRejection } from '../mx/suites/company-port.ts';
import { polandAlone } from '../pl/home.ts';
import { start as openPoland } from '../pl/suites/start.ts';
import { openSweden } from '../se/suites/open.ts';
import { Client } from '../support/client.ts';
import { BIN, portico } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { MONDAY, Portugal } from '../support/portugal.ts';
import { Registry } from '../support/registry.ts';

// Clears the screen, starts a control sequence in one byte, and turns the line around.
const UNRULY = 'A\u001b[2J\u009b1m\u202eB';

function commandsOf({ url, secret }) {
  const env = { PORTICO_URL: url, PORTICO_TOKEN: secret };
  const run = (line: string, ...more: string[]) => portico([...line.split(' '), ...more], env);
  const text = async (line: string, ...more: string[]) => {
    const { code, stdout, stderr } = await run(line, ...more);
    expect([code, stderr]).toEqual([0, '']);
    return stdout;
  };
  const refusal = async (line: string) => {
    const { code, stdout, stderr } = await run(line);
    expect([code, stdout]).toEqual([1, '']);
    return stderr;
  };
  return { env, text, refusal, json: async (line: string) => JSON.parse(await text(line, '--json')) };
}

async function emptyHub(clock?: string) {
  const hub = await embeddedHome.startHub({ clock });
  onTestFinished(() => hub.close());
  return { hub, ...commandsOf({ url: hub.url, secret: hub.adminToken }) };
}

describe('portico', () => {
  it('parties adds, lists and gives new secrets, and replaces nobody', async () => {
    const { hub, text, json, refusal } = await emptyHub();
    expect((await portico(['parties', '--data', hub.data])).stdout).toContain('There are no parties');
    const { secret } = await json('parties add mx 101 --name Ajolote --kind mobile');
    await text('parties add devices XXNO --id 001/PLMN/000100 --kind cno --name', UNRULY);
    expect(await text('parties')).toBe(
      'SERVICE  ID    KIND    NAME\nmx       101   mobile  Ajolote\ndevices  XXNO  cno     A\\u001b[2J\\u009b1m\\u202eB\n',
    );
    const printed = await text('parties list devices --json');
    expect(printed).toMatch(/^[\n -~]+$/);
    expect(JSON.parse(printed).parties[0].name).toBe(UNRULY);
    expect(await refusal('parties add mx 101 --name Other --kind fixed')).toContain('101 exists already');
    expect(await refusal('parties add mx 1 --name Other --kind fixed')).toMatch(/^portico: code .*\n$/);

    const carrier = commandsOf({ url: hub.url, secret });
    await text('parties secret mx 101 --overlap 2h');
    expect((await carrier.json('parties')).parties).toEqual([
      { service: 'mx', id: '101', name: 'Ajolote', kind: 'mobile' },
    ]);
    const newest = (await text('parties secret mx 101')).trim().split('\n').at(-1);
    expect(await carrier.refusal('parties')).toContain('is not valid');
    expect(await new Client(hub.url, newest).get('/session')).toMatchObject({ parties: { mx: '101' } });
  });

  it('staff invites, disables and invites again, and console signs in', async () => {
    const { hub, text, json, refusal } = await emptyHub(TUESDAY);
    await text('parties add mx 101 --name Ajolote --kind mobile');
    const { link } = await json('staff invite desk --name Mesa --role carrier --party mx=101');
    const inLink = (name: string, link: string) => new URLSearchParams(new URL(link).hash.slice(1)).get(name);
    const body = { invitation: inLink('invitation', link), password: 'a long enough password' };
    await new Client(hub.url).ok('POST', '/session/invitation', body);
    expect(await text('staff')).toMatch(/^desk +carrier +mx=101 +active +Mesa$/m);
    expect(await refusal('staff invite desk --name Other --role administrator')).toContain('has a login already');

    expect(await text('console')).toBe(`${hub.url}/console/#token=${hub.adminToken}\n`);
    const member = new Client(hub.url, inLink('token', (await json('console --as desk')).link));
    expect(await member.get('/session')).toMatchObject({ login: 'desk' });
    expect(await text('staff disable desk')).toBe('desk is now disabled.\n');
    expect((await member.call('GET', '/session')).status).toBe(401);
    expect(await json('staff enable desk')).toMatchObject({ state: 'active', parties: { mx: '101' } });
    expect(await text('staff reinvite desk')).toContain('/console/#invitation=');
    expect(await refusal('staff disable nobody')).toContain('Nobody has the login');
  });

  it('cases finds, shows and judges, each within its rights', async () => {
    const hub = await Mexico.start(embeddedHome);
    const { text, json, refusal } = commandsOf(hub.admin);
    expect(await text('cases')).toBe('No cases.\n');
    const PortID = await hub.companyRequested(['5510000100-5510000199']);
    await hub.at('2026-03-03 12:30');
    const later = await hub.companyRequested(['5510000300']);
    const idsOf = ({ cases }) => cases.map(({ portId }) => portId);

    const donor = commandsOf(hub.ajolote);
    expect(await donor.text('cases awaiting')).toMatch(
      new RegExp(`^${PortID} .* 061 +202 +5510000100 \\+99 +061 +T\\w+ in 1h 30m\n${later}`, 'm'),
    );
    const [, after] = /--after '(.+)'/.exec(await text('cases list --limit 1'));
    expect(idsOf(await json(`cases list --after ${after}`))).toEqual([PortID]);
    expect(idsOf(JSON.parse(await text('cases search --json', '+52 55 1000 0150')))).toEqual([PortID]);
    const { folioId } = await json(`cases show ${later}`);
    expect(idsOf(await json(`cases search ${folioId}`))).toEqual([later]);
    expect(await refusal('cases search 12')).toContain('a number such as 5512340000, or a whole folio');
    expect(await commandsOf(hub.jaguar).refusal(`cases show ${PortID}`)).toMatch(/^portico: You are party to no case/);

    const rejection = { ...partialRejection(PortID, '5510000150-5510000159 R001'), Comments: 'No es\nel titular' };
    await hub.accepted(hub.ajolote, '1004', rejection);
    expect(await text('cases reviews')).toContain(PortID);
    expect(await text(`cases show ${PortID}`)).toMatch(
      /5510000150-5510000159 \(R001\)\n.* No es el titular\n.*1004 +061/s,
    );
    await donor.refusal(`cases verdict ${PortID} uphold`);
    expect((await json(`cases verdict ${PortID} overturn --except 5510000150,5510000151-5510000152`)).numbers).toEqual([
      { from: '5510000100', to: '5510000149' },
      { from: '5510000153', to: '5510000199' },
    ]);
  });

  it('clock moves by a span, to a deadline and to an instant, and sms and lookup show what came of it', async () => {
    const hub = await Mexico.start(embeddedHome);
    const { text, json, refusal, env } = commandsOf(hub.admin);
    expect(await refusal('clock next')).toContain('No case has a deadline');
    const PortID = await hub.companyRequested(['5510000001']);
    expect(await text('clock move 1h30m')).toMatch(
      new RegExp(`^Now +2026-03-03T19:30:00.*\nNext deadline .*in 30m: T\\w+ of ${PortID}`),
    );
    expect(Date.parse((await json('clock next')).now)).toBe(Date.parse('2026-03-03T14:00:00-06:00'));
    await hub.accepted(hub.quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
    expect(await refusal('clock move yesterday')).toContain('Give a span');
    expect(await refusal(`clock move ${TUESDAY}`)).toContain('only moves forward');
    await hub.accepted(hub.ajolote, '2001', hub.pinRequest('5510000002'));
    expect(await text('sms 5510000002')).toMatch(/^5510000002 +.*NIP/m);
    expect((await json('sms')).messages).toMatchObject([{ to: '5510000002' }]);
    await text('clock move 2026-03-04T02:00:00-06:00');

    expect(await text('lookup number 5510000001 5599999999 --history')).toMatch(
      new RegExp(`^5510000001 +202 +202 +yes .*\n5599999999 +not assigned.*${PortID}`, 'ms'),
    );
    expect((await json(`lookup number 5510000001 --at ${TUESDAY}`)).numbers[0].ida).toBe('061');
    const many = Array.from({ length: 2500 }, (_, index) => String(5510000000 + index));
    const piped = await new Promise<string>((resolve) =>
      execFile(process.execPath, [BIN, 'lookup', 'number', '-', '--json'], { env }, (_error, stdout) =>
        resolve(stdout),
      ).stdin.end(many.join('\r\n')),
    );
    expect(JSON.parse(piped).numbers.map(({ number }) => number)).toEqual(many);
  });

  it("serves Portugal: a provider's own country by default, and the administrator's by --country", async () => {
    const { hub: running, text, json, refusal } = await emptyHub(MONDAY);
    const hub = await new Portugal(running).populate();
    await text('parties add pt 075 --name Lima --nrns D075101,D075102');
    expect((await json('parties list pt')).parties.at(-1)).toMatchObject({ id: '075', nrns: ['D075101', 'D075102'] });
    const { NumeroOrdemER: id } = await hub.douro.accepted(hub.request(hub.douro, '910001234'));
    expect(await commandsOf(hub.tejo).text('cases awaiting')).toMatch(
      new RegExp(`^${id} +port +AWAITING_HOLDER .* 071 +T3 in 2d`, 'm'),
    );
    expect(await text('cases')).toBe('No cases.\n');
    expect(await text('cases search --country pt', '+351 910 001 234')).toContain(id);
    expect(await text('clock')).toContain(`T3 of ${id} in pt`);
    expect(await refusal('cases --country xx')).toContain('no country xx. It has: mx, pt, se, pl.');
  });

  it('serves Sweden, with who has yet to confirm a broadcast', async () => {
    const hub = await openSweden(embeddedHome);
    const { text, json } = commandsOf(hub.admin);
    const { portId, terms } = await hub.order('46701000001').agree();
    await hub.deliver(hub.gamma);
    expect(await text(`cases show ${portId} --country se`)).toMatch(/^Confirmed by K4 +4 of 5, not GAMMA$/m);
    expect(await commandsOf(hub.alfa).text(`cases search ${terms.portingId}`)).toContain(portId);
    await hub.at('2026-03-10 10:00');
    expect(await text('lookup number 070-1000001 --history --country se')).toMatch(
      new RegExp(`^46701000001 +ALFA .*${portId}`, 'ms'),
    );
    await text('parties add se DELTA --name Delta --kind PTO --identities DELTAM');
    const { secret } = await json('parties secret se DELTA');
    expect(await commandsOf({ url: hub.admin.url, secret }).text('parties')).toMatch(/^se +DELTA +PTO +Delta$/m);
  });

  it("lists a Polish case under its E03's donor and recipient", async () => {
    const hub = await openPoland(polandAlone);
    await hub.odra.accepted(hub.request(hub.odra, '601000001'));
    expect(await commandsOf(hub.admin).text('cases')).toMatch(/ DONOR +RECIPIENT .*\n.* 00011 +00012 +601000001 /);
  });

  it('lookup imei gives the status and the history', async () => {
    const hub = await Registry.start(embeddedHome);
    const imei = hub.fresh();
    await hub.north.flag([{ imei, action: 'I', reason: '0011', comments: 'On a train' }]);
    const { text, refusal } = commandsOf(hub.south);
    expect(await text(`lookup imei ${imei} --history`)).toMatch(
      /BLACKLISTED +1.*insert +B +0011 +001\/PLMN\/000100 +On a train/s,
    );
    expect(await refusal('lookup imei 123')).toContain('123 is not an IMEI');
  });

  it('says what a live hub cannot do, and when there is no hub', async () => {
    const { hub, text, refusal } = await emptyHub();
    expect(await text('clock')).toContain('real time');
    expect(await refusal('clock move 1h')).toContain('This hub is live');
    expect(await commandsOf({ url: 'localhost:8080', secret: 'x' }).refusal('cases')).toContain('PORTICO_URL must be');
    await hub.close();
    expect(await refusal('cases')).toContain('Cannot reach Portico');
  });

  it('clock move waits for a move that outlasts its request', async () => {
    const asked: string[] = [];
    const server = createServer(({ method, url }, response) => {
      asked.push(`${method} ${url}`);
      const isMoving = method === 'POST' || (url.includes('moves') && asked.length < 4);
      response.writeHead(isMoving ? 202 : 200, isMoving ? { location: '/sandbox/clock/moves/one' } : {});
      response.end(JSON.stringify(isMoving ? {} : { sandbox: true, now: TUESDAY }));
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    await commandsOf({ url: `http://127.0.0.1:${server.address().port}`, secret: 'x' }).text('clock move');
    expect(asked.filter((line) => line === 'GET /sandbox/clock/moves/one')).toHaveLength(2);
  });
});
