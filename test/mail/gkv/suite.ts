import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Post } from '../talk.ts';
import {
  ACCEPTED,
  BN,
  foreignReceipt,
  IK,
  INSURER,
  mail,
  newPoint,
  newSender,
  part,
  PAYLOAD,
  record,
  startRelay,
} from './support.ts';

export const sendTo = async (post: Post, to: string, text: string, from = 'lohn@firma.example') =>
  expect(await (await post.smtp()).mail(from, [to], text)).toMatch(/^250/);

/** What must hold in both homes. */
export function gkv(post: Post) {
  describe('GKV', () => {
    it('forwards a pair byte for byte, files one receipt, and lets go of the pair once it is acknowledged', async () => {
      const [point, box] = [await newPoint(post.admin, { hotline: ['Telefon 0999 / 88 77 66'] }), await post.mailbox()];
      await sendTo(post, point.address, mail(BN), box.address);
      const { id, ...waiting } = await until(async () => (await point.waiting())[0]);
      expect(waiting).toMatchObject({ sender: BN, record: { name: 'Edua0004.auf' }, payload: { size: 3517 } });
      expect(await point.bytes(`deliveries/${id}/record`)).toEqual(record());
      expect(await point.bytes(`deliveries/${id}/payload`)).toEqual(PAYLOAD);

      const imap = await post.imap(box);
      const receipt = await simpleParser(await until(async () => (await imap.bodies())[0]));
      expect([receipt.subject, receipt.from.value, receipt.to.value, receipt.attachments]).toEqual([
        `Annahmebestätigung ${BN} ${INSURER} Edua0004`,
        [{ name: 'Annahmestelle Süd', address: point.address }],
        [{ name: BN, address: box.address }],
        [],
      ]);
      expect(receipt.text.split('\n').slice(0, 4)).toEqual([
        'Bestätigung',
        'Die folgenden Dateien sind in das System übernommen worden:',
        'Edua0004.auf,348,20010428:1409',
        'Edua0004,3517,20010428:1409',
      ]);
      expect(receipt.text).toMatch(
        new RegExp(
          `Original Nachricht.*Kennzeichen ${id} .*geforderten Aufbau.*separat protokolliert.*Süd\nTelefon 0999`,
          's',
        ),
      );

      for (let time = 0; time < 2; time++)
        await point.client.ok('POST', `${point.path}/deliveries/${id}/acknowledgement`);
      expect([await point.waiting(), (await imap.bodies()).length]).toEqual([[], 1]);
      expect((await point.client.call('GET', `${point.path}/deliveries/${id}/payload`)).status).toBe(410);
      const { steps } = await post.admin.get(`/mail/exchanges/gkv-acceptance/${id}`);
      expect(steps.map(({ outcome }) => outcome)).toEqual(['forwarded', 'acknowledged']);
    });

    it("shows deliveries to the hub's own point as accepted, or rejected with their blocks", async () => {
      const [point, sender] = [await newPoint(post.admin), await newSender(post.admin, { number: IK })];
      const large = Buffer.concat(Array(20).fill(PAYLOAD));
      const { upload, url } = await sender.client.ok('POST', '/mail/edi/uploads', { bytes: large.length });
      await fetch(new URL(url, post.admin.url), { method: 'PUT', body: large });
      const good = await sender.deliver(point.address, { payload: { upload } });
      const bad = await sender.deliver(point.address, { recipient: '11111111' });
      const accepted = await sender.once(good.id, 'accepted');
      expect(accepted).toMatchObject({ name: 'EDUA0001', blocks: [{ code: 'C0' }], possibleRepeats: 0 });
      expect((await point.bytes(`deliveries/${accepted.trackingReference}/payload`)).equals(large)).toBe(true);
      const rejected = await sender.once(bad.id, 'rejected');
      expect([rejected.name, ...rejected.blocks.map(({ code }) => code)]).toEqual(['EDUA0002', 'C8', 'C98', 'C99']);
    });

    it('sends to an outside point, and is unanswered until its receipt comes by SMTP', async () => {
      const [relay, sender] = [await startRelay(post.admin), await newSender(post.admin, { phone: '0611 1' })];
      const { id } = await sender.deliver('da@kasse.example', { createdAt: '2001-04-28T12:09:00Z' });
      const { from, parsed } = await relay.nth(1);
      expect([from, parsed.subject, parsed.from.value[0].name]).toEqual([sender.address, BN, BN]);
      expect(parsed.text).toBe(
        `EDUA0001.auf,348,20010428:1409\nEDUA0001,3517,20010428:1409\nBäckerei Müller\n\n${sender.address}\n0611 1\n\n`,
      );
      expect(parsed.attachments.map(({ filename, content }) => [filename, content])).toEqual([
        ['EDUA0001.auf', record({ 25: '001', 130: '20260303030000'.padEnd(49, '0') })],
        ['EDUA0001', PAYLOAD],
      ]);
      await sender.once(id, 'unanswered');
      await sendTo(post, sender.address, foreignReceipt(`Annahmebestätigung ${BN} ${INSURER} Edua0001`, ACCEPTED));
      expect((await sender.once(id, 'accepted')).blocks).toMatchObject([{ code: 'C0' }]);
    });

    it("builds a certificate request, and stores the reply's two files for the participant that it names", async () => {
      const [relay, sender] = [await startRelay(post.admin), await newSender(post.admin, { number: IK })];
      const request = { to: { address: 'crq@trust.example' }, request: { content: btoa('CRQ\xff') } };
      const { id } = await sender.client.ok('POST', `${sender.path}/certificate-requests`, request);
      const { subject, text = '', attachments } = (await relay.nth(1)).parsed;
      expect([
        subject,
        text.trim(),
        attachments.map(({ filename, content }) => [filename, content.toString('latin1')]),
      ]).toEqual(['Zertifizierungsanfrage für 234567890', '', [['23456789.crq', 'CRQ\xff']]]);
      const files = [part('annahme.key', PAYLOAD), part('23456789.CRP', Buffer.from('CRP'))];
      const reply = (number) =>
        mail(`Zertifizierungsantwort =?utf-8?q?f=C3=BCr?= ${number}`, files, 'From: tc@trust.example\r\n');
      // A BN that has the same file name.
      await sendTo(post, sender.address, reply('23456789'));
      expect((await sender.first('unmatched')).reason).toBe('The reply is for 23456789, and this sender is 234567890.');
      await sendTo(post, sender.address, reply(IK));
      expect((await sender.once(id, 'answered')).files).toMatchObject([
        { name: '23456789.CRP' },
        { name: 'annahme.key' },
        {},
      ]);
      expect(String(await sender.bytes(`exchanges/${id}/files/0`))).toBe('CRP');
      expect(await sender.bytes(`exchanges/${id}/files/1`)).toEqual(PAYLOAD);
    });
  });
}
