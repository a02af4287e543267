import { hash } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { put, type Write } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { discard } from '../../contents.ts';
import { ownedMailTask, type OwnedMail } from '../../delivery/owners.ts';
import { openExchange } from '../../edi/exchanges.ts';
import { toUnicode } from '../../mime/charsets.ts';
import { forJournal } from '../codec/message.ts';
import { NACCS } from '../service.ts';
import { demoResults } from './demo-core.ts';
import { judge, type Judgement } from './judge.ts';
import { pumpWrite } from './pump.ts';
import { CENTRE, coreRequestOf, waitingKey, type Request } from './requests.ts';
import { notice, resultWrites } from './results.ts';
import { findCentre } from './settings.ts';

const MAX_SHOWN = 4000;

/** For the journal. A document's own passwords cannot be found without its schema, so only its digest is kept. */
function describe({ cargo, code }: Judgement, { sender, size }: OwnedMail): Record<string, unknown> {
  const text = cargo?.form === 'edi' ? forJournal(cargo.text).slice(0, MAX_SHOWN) : undefined;
  return {
    ...{ sender, size, code },
    message: text && toUnicode(Buffer.from(text, 'latin1'), 'euc-jp'),
    sha256: cargo && cargo.form !== 'edi' ? hash('sha256', Buffer.from(cargo.text, 'latin1')) : undefined,
    files: cargo?.files.slice(0, 100).map(({ name, bytes }) => `${name.slice(0, 200)} (${bytes.length} bytes)`),
  };
}

async function take(platform: Platform, mail: OwnedMail, bytes: Buffer): Promise<Write[]> {
  const centre = await findCentre(platform.store);
  if (!centre) throw new Error('The NACCS centre has not been set up.');
  const judgement = await judge(platform, centre, mail.recipient, bytes);
  const { author, user, cargo, code, reason } = judgement;
  const { id, size, receivedAt: at } = mail;
  const form = cargo?.form ?? (mail.recipient.toUpperCase() === centre.edifactAddress ? 'edifact' : 'edi');
  const { password: _password, ...header } = judgement.header ?? ({} as NonNullable<Judgement['header']>);
  const exchange = {
    ...({ id, kind: CENTRE, at, reason } as const),
    party: user?.id ?? ((author ?? mail.sender).replace(/[^!-~]/g, '?').slice(0, 254) || '<>'),
    title: header.procedure || form.toUpperCase(),
    facts: { form, tag: header.tag || undefined, reference: header.reference || undefined, code },
  };
  const step = { actor: exchange.party, event: 'request', detail: describe(judgement, mail) };
  if (!user)
    return [...(await openExchange(platform, { ...exchange, state: 'discarded', data: null }, step)), discard([mail])];

  const userCode = judgement.header && code === undefined ? header.userCode : user.id.slice(0, 5);
  const request: Request = {
    mail: { id, size },
    form,
    replyTo: user.id,
    userCode,
    header: judgement.header && header,
    attempts: 0,
  };
  if (code === undefined && centre.core !== 'demo') {
    const waking = centre.core === 'webhook' ? [pumpWrite(userCode, Date.now(), id)] : [];
    return [
      ...(await openExchange(platform, { ...exchange, state: 'waiting', data: request }, step)),
      put(waitingKey(userCode, id), id),
      ...waking,
    ];
  }
  // The demonstration core has no state and no effects, so it needs no turn.
  const opened = { ...exchange, state: code ? 'refused' : 'answered', data: request, entries: 0 };
  const results = code
    ? [notice(code, reason)]
    : await demoResults(platform.store, await coreRequestOf(platform, { data: opened }, 0));
  const { writes, sent } = await resultWrites(platform, centre, results, { request, receivedAt: at });
  return [
    ...(await openExchange(platform, opened, { ...step, detail: { ...step.detail, results: sent } })),
    ...writes,
    discard([mail]),
  ];
}

export const intakeTask = (platform: Platform): Task<OwnedMail> =>
  ownedMailTask(platform, NACCS, (mail, bytes) => take(platform, mail, bytes));
