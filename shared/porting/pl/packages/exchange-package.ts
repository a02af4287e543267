import type { Desk } from '../../desk.ts';
import type { Refusal } from '../../profile.ts';
import { EXCHANGE_CODES } from '../ranges/codes.ts';
import { readSharing } from '../ranges/sharing.ts';
import type { Reference } from '../reference.ts';
import { PLI_CBD } from '../service.ts';
import { readExchange, SchemaError } from '../wire/packages.ts';
import { writeResponse } from '../wire/responses.ts';
import type { Call } from '../wire/soap.ts';
import { ACCEPT, reject, verified, type Caller, type Reply } from './caller.ts';

/** `ExchangePackage`: Xnn section 1.3. Its answer is the verdict on the X01 or the X02. */
export async function exchangePackage(desk: Desk<Reference>, caller: Caller, call: Call): Promise<Reply> {
  const { code: sender, reference } = caller;
  let about: { referenceId: string; type?: string } = { referenceId: '' };
  const reply = (response: Reply['response']): Reply => ({
    response,
    xml: writeResponse({ referenceId: about.referenceId }, response),
    detail: { stream: 'exchange', ...about },
  });
  const refuse = ({ reason, detail }: Refusal): Reply => {
    const { code, en } = EXCHANGE_CODES[reason as keyof typeof EXCHANGE_CODES];
    return reply(reject(Number(code), detail ? `${en} ${detail}` : en));
  };

  if (reference.settings.isSiteClosed) return refuse({ reason: 'X_UNAVAILABLE' });
  if (Number(call.recipientId) !== Number(PLI_CBD)) return refuse({ reason: 'X_RECIPIENT_ID' });
  if (!caller.operator || !caller.isCertified)
    return refuse({ reason: 'X_SIGNATURE', detail: 'Your client certificate is not in force.' });
  let signed;
  try {
    signed = verified(caller, call.packageBody, readExchange);
  } catch (error) {
    if (error instanceof SchemaError) return refuse({ reason: 'X_SCHEMA', detail: error.message });
    throw error;
  }
  const { read: exchange } = signed;
  about = { referenceId: exchange.fields['reference-id'], type: exchange.type };
  if ('fault' in signed) return refuse({ reason: 'X_SIGNATURE', detail: signed.fault });
  const arrival = { sender, via: 'soap', exchange, text: call.packageBody } as const;
  const { refusal, repeat } = await desk.decide((aids) => readSharing(arrival, aids));
  return refusal ? refuse(refusal) : { ...reply(ACCEPT), outcome: repeat ? 'repeat' : undefined };
}
