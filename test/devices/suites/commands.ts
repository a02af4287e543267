import { describe, expect, it } from 'vitest';
import { portico } from '../../support/command.ts';
import { CAST, fileOf, insert, remove, saved, type Registry } from '../../support/registry.ts';

const IMEI = '00100001000000';
const file = (records, id = CAST.north.id) => fileOf('A.UPD', id, '260303', records);

async function check(content, ...options) {
  const { code, stdout, stderr } = await portico(['devices', 'check', await saved('A.UPD', content), ...options]);
  return { code, said: stdout + stderr };
}

export function commands(hub: Registry) {
  describe('portico devices check', () => {
    it('passes a good file saved on Windows, unless strict', async () => {
      const content = file([insert(IMEI), remove(IMEI)]).replaceAll('\n', '\r\n');
      expect(await check(content)).toMatchObject({ code: 0 });
      expect(await check(content, '--strict')).toEqual({
        code: 1,
        said: expect.stringContaining('0004 Syntax error in file header record'),
      });
    });

    it("gives each fault's line and code, by the sender's kind and edition", async () => {
      const records = [insert('123\x1b[2J'), insert(IMEI, '0023'), insert(IMEI, '0010', 'G'), insert(IMEI)];
      const faultsOf = ({ code, said }) => [
        code,
        ...[...said.matchAll(/UPD:(\d+): \D*(\d{4})/g)].map((m) => m.slice(1) + ''),
      ];
      const asInsurer = await check(file(records, CAST.insurer.id));
      expect(faultsOf(asInsurer)).toEqual([1, '2,0011', '3,0010', '4,0012']);
      expect(asInsurer.said).not.toContain('\x1b[2J');
      expect(faultsOf(await check(file(records.slice(0, 3)), '--edition', '5'))).toEqual([1, '2,0011']);
    });

    it('asks a hub about the sender', async () => {
      const { code, stdout } = await hub.command('check', await saved('A.UPD', file([insert(IMEI)])), '--as', 'XXSO');
      expect([code, stdout]).toEqual([1, expect.stringContaining('0014')]);
    });
  });

  it('portico demo devices blocks a handset until both of its flags have gone', async () => {
    const { code, stdout } = await portico(['demo', 'devices', '--exit']);
    expect(code).toBe(0);
    expect(stdout.match(/\w+LISTED/g)).toEqual(['WHITELISTED', 'BLACKLISTED', 'BLACKLISTED', 'WHITELISTED']);
    expect(stdout).toContain('Suspected duplicate, line 2');
  });
}
