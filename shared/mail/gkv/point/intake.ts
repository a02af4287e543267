import { createHash } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { ABSENT, put, type Key, type Write } from '../../../platform/store/store.ts';
import { discard } from '../../contents.ts';
import type { OwnedMail } from '../../delivery/owners.ts';
import { openExchange } from '../../edi/exchanges.ts';
import { readMail } from '../codec/read-mail.ts';
import { keepFiles } from '../kept-files.ts';
import { participantKey, partiesOf, type Point } from '../parties.ts';
import { answer, isAutomatic, receiptOf } from './answer.ts';
import { ACCEPTANCE, POINT_AREA, waitingKey, type Forwarded } from './forwarding.ts';
import { judge, senderOf, type Verdict } from './judge.ts';

/** Its data is the id under which these files were first forwarded: in this mail, or with no `messageId` in any. */
function seenKey(point: string, { record, payload }: Verdict, messageId = ''): Key<string> {
  const digest = createHash('sha256')
    .update(`${messageId}\n`)
    .update(record!.bytes)
    .update(payload!.bytes)
    .digest('hex');
  return { pk: `${POINT_AREA}#seen#${point}#${digest}`, sk: 'seen' };
}

async function forward(
  platform: Platform,
  point: string,
  id: string,
  verdict: Verdict,
): Promise<{ data: Forwarded; writes: Write[] }> {
  const [{ record, payload, fields }, seen] = [verdict, seenKey(point, verdict)];
  const sameFilesAs = (await platform.store.get(seen))?.data;
  const { files, writes } = await keepFiles(platform, [record!, payload!]);
  return {
    data: { point, fields: fields!, record: files[0]!, payload: files[1]!, sameFilesAs },
    writes: [...writes, put(waitingKey(point, id), id), ...(sameFilesAs ? [] : [put(seen, id, ABSENT)])],
  };
}

/** The verdict, the forwarding and the receipt commit together. The mail itself goes, with any further attachments. */
export async function takeDelivery(
  platform: Platform,
  point: Point,
  owned: OwnedMail,
  bytes: Buffer,
): Promise<Write[]> {
  const [{ store }, { id }, mail] = [platform, owned, readMail(bytes)];
  const sender = senderOf(point, mail);
  const participant = sender === undefined ? undefined : (await store.get(participantKey(point.name, sender)))?.data;
  const known = new Set((await partiesOf(store, 'point')).flatMap(({ recipients }) => recipients));
  const verdict = judge(point, mail, { isAdmitted: participant !== undefined, known });

  // A relay that lost our 250 sends the same mail again.
  const seen = verdict.isAccepted && mail.messageId ? seenKey(point.name, verdict, mail.messageId) : undefined;
  const first = seen && (await store.get(seen))?.data;
  const forwarded = verdict.isAccepted && !first ? await forward(platform, point.name, id, verdict) : undefined;
  const receipt = receiptOf(verdict, sender, first ?? id, owned);
  const { writes, to, withheld } = await answer(platform, point, [owned, mail], participant, receipt);

  const reasons = [
    ...(first ? [`The same mail was forwarded before, as ${first}.`] : []),
    ...(forwarded?.data.sameFilesAs
      ? [`The same two files were forwarded before, as ${forwarded.data.sameFilesAs}.`]
      : []),
    ...verdict.findings.map(({ block, cause }) => `${block}: ${cause}.`),
    ...(withheld ? [withheld] : []),
  ];
  const exchange = {
    ...({ id, kind: ACCEPTANCE, at: owned.receivedAt, data: forwarded?.data ?? null } as const),
    party: sender ?? (owned.sender.replace(/[^!-~]/g, '?') || '<>'),
    title: receipt.payloadName ?? 'E-Mail',
    state: forwarded ? 'forwarded' : first ? 'repeat' : isAutomatic(owned, mail) ? 'discarded' : 'rejected',
    reason: reasons.join(' ') || undefined,
    facts: { point: point.name, recipient: receipt.recipient, blocks: verdict.blocks.join(' '), receiptTo: to },
  };
  const detail = {
    ...{ sender: owned.sender, subject: mail.subject.slice(0, 200), size: owned.size },
    files: mail.attachments.slice(0, 20).map(({ name }) => name.slice(0, 100)),
    sha256: forwarded?.data.payload.sha256,
  };
  return [
    ...(await openExchange(platform, exchange, { actor: exchange.party, event: 'delivery', detail })),
    ...(forwarded?.writes ?? []),
    ...(seen && forwarded ? [put(seen, id, ABSENT)] : []),
    ...writes,
    discard([owned]),
  ];
}
