import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { alarmOf, berlin, fileOf, publish } from '../porting-data.ts';
import { Node } from '../support.ts';

export function publishing(home: Home) {
  async function start() {
    const node = await Node.start(home, ['D001', 'D002']);
    await node.addPeer('D001', 'D003');
    await node.addPeer('D001', 'D004');
    await node.addPeer('D002', 'D003');
    return node;
  }

  describe('a hosted operator', () => {
    it("has its default file in every peer's home by 04:00, also with no ports, and apart from its neighbour's", async () => {
      const node = await start();
      const [today, tomorrow] = ['3012345001,,02032026,D001,D003,P', '3012345002,,03032026,D003,D001,L'];
      const { queued } = await publish(node, 'D001', today, tomorrow, today);
      expect(queued.map(({ publishedOn }) => publishedOn)).toEqual(['2026-03-03', '2026-03-04', '2026-03-03']);
      await node.moveTo(berlin('2026-03-04', '04:00'));

      const homes = [
        await node.visit('D001', 'D003'),
        await node.visit('D001', 'D004'),
        await node.visit('D002', 'D003'),
      ];
      await homes[0].unlink('1D260303.txt');
      expect(await homes[0].names('/')).toEqual(['1D260304.txt', 'itex']);
      expect(await homes[1].readFile('1D260303.txt')).toEqual(fileOf([today]));
      expect(await homes[1].readFile('1D260304.txt')).toEqual(fileOf([tomorrow]));
      expect(String(await homes[2].readFile('1D260303.txt'))).toBe('Zeilenanzahl:1,\r');
      expect(await node.as.D001.get('/de/queue')).toEqual({ queued: [] });
    });

    it('answers dated and full requests, plain and packed, and a faulty one with the error text', async () => {
      const node = await start();
      const [older, backdated] = ['3012345001,,02032026,D001,D003,P', '4055512345,,15012026,D004,D001,L'];
      await publish(node, 'D001', older);
      await publish(node, 'D002', '3012345009,,02032026,D002,D003,P');
      await node.moveTo(berlin('2026-03-03', '09:00'));
      await publish(node, 'D001', backdated);
      await node.moveTo(berlin('2026-03-04', '09:00'));

      const sftp = await node.visit('D001', 'D003');
      const requests = [
        ['1Q260304.txt', 'D003,,\r'],
        ['2Q260304.gz', gzipSync('D003,04032026,\r')],
        ['3Q260304.txt', 'D004,,\r'],
        ['4Q260304.gz', 'D003,,\r'],
        ['5Q260304.txt', 'RNB-File-Error:FB260303.txt\r'],
        ['6Q260304.txt', 'Datensatzfehler_in_File:1B260303.txt,Datensatznummer:1,2\r'],
      ];
      for (const [name, content] of requests) await sftp.writeFile(name, content);
      await node.moveTo();

      expect((await sftp.names('/')).filter((name) => /^\d[QR]/.test(name))).toEqual([
        '1R260304.txt',
        '2R260304.gz',
        '3R260304.txt',
        '4R260304.gz',
      ]);
      expect(await sftp.readFile('1R260304.txt')).toEqual(fileOf([older, backdated]));
      expect(gunzipSync(await sftp.readFile('2R260304.gz'))).toEqual(fileOf([backdated]));
      expect(String(await sftp.readFile('3R260304.txt'))).toBe('Request-File Error\r');
      expect(String(gunzipSync(await sftp.readFile('4R260304.gz')))).toBe('Request-File Error\r');
      await alarmOf(node, 'block-notice');
      expect((await node.alarms(node.as.D001)).map(({ text }) => text).sort()).toEqual([
        'D003 cannot read FB260303.txt.',
        'D003 finds fault with 1B260303.txt: record 1, 2.',
        'The request 3Q260304.txt of D003 is faulty. It names D004, and lies in the home of D003.',
        expect.stringMatching(/^The request 4Q260304.gz of D003 is faulty. .* not packed by gzip/),
      ]);
      expect(await node.alarms(node.as.D002)).toEqual([]);
    });
  });
}
