import { execSync } from 'node:child_process';
import { stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client, until } from '../support/client.ts';
import { portico, serve, start, temporaryDirectory } from '../support/command.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';

describe('portico', () => {
  it.each(['', 'serve', 'demo', 'mx import-plan'])('%s --help gives the usage', async (command) => {
    const { code, stdout } = await portico([...command.split(' ').filter(Boolean), '--help']);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`Usage: portico ${command}`)]);
  });

  it('demo ports a number, and the commands that it prints work', async () => {
    const demo = start(['demo']);
    await until(() => demo.output().includes('Ctrl-C'), 'the demo');
    const codes = [...demo.output().matchAll(/^ {2}\w{3} \d\d:\d\d {2}(\d{4})/gm)].map(([, code]) => code);
    expect(codes.join(' ')).toBe('2001 2004 2002 2005 1001 1201 1202 1002 1005 1005 1006 1007 1007');
    expect(demo.output()).toMatch(/made up.*is served by 202, and is ported/s);

    // A stand-in for curl, so that the test needs only Node and a shell.
    const curl = `curl() { "${process.execPath}" -e 'const [u,,h,,body] = process.argv.slice(1); fetch(u, {method: body ? "POST" : "GET", headers: [h.split(": ")], body}).then(r => r.text()).then(console.log)' -- "$@"; }\n`;
    const printed = execSync(curl + /^ {2}HUB=.*?\n\n/ms.exec(demo.output())[0], { encoding: 'utf8' });
    expect(printed).toMatch(/"verdict":"accepted".*"messageId":"2005".*Su NIP/s);

    const [, url, token] = /(\S+)\/console\/#token=(\S+)/.exec(demo.output());
    const admin = new Client(url, token);
    for (const who of ['101', '202', 'reviewer'])
      expect((await admin.get(`/mx/ports?awaits=${who}`)).cases.length, who).toBeGreaterThan(1);
    const { cases } = await admin.get('/mx/ports');
    expect(new Set(cases.map(({ executionDate }) => executionDate)).size).toBeGreaterThan(5);
    const [, folio, number] = /folio is (\d+) and the number (\d+)/.exec(demo.output());
    expect((await admin.ok('POST', '/mx/status', { folio, number })).state).toBe('PORTED');
    expect(await demo.stop('SIGINT')).toBe(0);
  });

  it('serve keeps its secrets private, logs JSON without them, and has its directory to itself', async () => {
    const data = join(await temporaryDirectory(), 'new', 'hub');
    const running = await serve(data, '--clock', TUESDAY, '--log-level', 'debug');
    for (const file of ['endpoint.json', 'secrets/admin-token', 'secrets/data-key', 'secrets/host-key'])
      expect((await stat(join(data, file))).mode & 0o777).toBe(0o600);
    expect(await portico(['serve', '--data', data, '--port', '0'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already serving'),
    });

    const hub = await new Mexico(running, TUESDAY).populate();
    await hub.requested('5510000001');
    const [pin] = await hub.pinsSentTo('5510000001');
    expect(await running.stop('SIGTERM')).toBe(0);
    const lines = running.output().trim().split('\n').map(JSON.parse);
    expect(lines).toContainEqual(
      expect.objectContaining({ message: 'Decided', event: '1001', state: 'PORT_INDVAL_REQUESTED' }),
    );
    for (const secret of [running.adminToken, hub.quetzal.secret, `"${pin}"`.replace(/"(1001|2001)"/, 'Pin')])
      expect(running.output()).not.toContain(secret);
  });

  it('serve refuses to open live data as a sandbox', async () => {
    const data = await temporaryDirectory();
    await (await serve(data)).stop('SIGTERM');
    expect(await portico(['serve', '--data', data, '--clock', TUESDAY])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is live'),
    });
  });

  it("mx import-plan takes a spreadsheet's file, and reports a bad row by line", async () => {
    const data = await temporaryDirectory();
    const { url, adminToken } = await serve(data);
    const file = join(data, 'plan.csv');
    const saved =
      'Plan de prueba;;;;\r\n\r\nnir;serie;numeracion_inicial;numeracion_final;modalidad;razon_social\r\n55;1000;0;999;cpp;Peñasco Móvil\r\n;;;;;\r\n';
    await writeFile(file, saved, 'latin1');
    expect(await portico(['mx', 'import-plan', file, '--data', data])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Line 4: No participant is named Peñasco Móvil'),
    });

    const imported = await portico(['mx', 'import-plan', file, '--create-participants'], {
      PORTICO_URL: url,
      PORTICO_TOKEN: adminToken,
    });
    expect(imported).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1 range with 1,000 numbers'),
      stderr: expect.stringContaining('100%'),
    });

    await writeFile(file, `${saved}55;2000;500;499;cpp;Peñasco Móvil\r\n`, 'latin1');
    expect(await portico(['mx', 'import-plan', file, '--data', data])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Line 6: .*499/),
    });
    expect(await new Client(url, adminToken).get('/mx/numbers/5510000999')).toMatchObject({
      ported: false,
      kind: 'cpp',
    });
    expect(await portico(['mx', 'import-plan', join(data, 'none.csv'), '--data', data])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('none.csv'),
    });
  });
});
