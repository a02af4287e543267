import * as z from 'zod';
import type { Access } from '../../platform/access.ts';
import { call, targetSchema, type CallResult } from '../../platform/delivery/call.ts';
import { Courier, type Delivery, type Gateway } from '../../platform/delivery/courier.ts';
import { shorten } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import { decrypt } from '../../platform/secrets.ts';
import type { Key } from '../../platform/store/store.ts';
import { writeMultipart } from '../../platform/xml/multipart.ts';
import { childOf, XmlError } from '../../platform/xml/read-xml.ts';
import { decodeXml, readSoap } from '../../platform/xml/soap.ts';
import { MX } from './service.ts';
import { text } from './wire/fields.ts';
import { writeSoapCall } from './wire/soap-call.ts';

const gatewaySchema = targetSchema
  .extend({ userId: text(200), password: z.string().max(1000) })
  .refine(({ cert, key }) => (cert === undefined) === (key === undefined), {
    path: ['key'],
    error: 'must come together with cert',
  });

/** A message goes to the gateway of its port's type, and else to the default (section 3.2.1). */
export const gatewaysSchema = z.strictObject({
  default: gatewaySchema,
  mobile: gatewaySchema.optional(),
  fixed: gatewaySchema.optional(),
});
export type Gateways = z.output<typeof gatewaysSchema>;

export const GATEWAY_AREA = `${MX}.gateway`;
export const GATEWAY_READING: Access = { reads: [GATEWAY_AREA], secrets: ['data-key'] };

/** Holds a participant's `Gateways`, encrypted. */
export const gatewaysKey = (code: string): Key<string> => ({ pk: `${GATEWAY_AREA}#${code}`, sk: 'gateways' });

export async function loadGateways({ store, secrets }: Platform, code: string): Promise<Gateways | undefined> {
  const row = await store.get(gatewaysKey(code));
  return row && decrypt<Gateways>(await secrets.get('data-key'), row.data);
}

export const gatewayNameOf = (gateways: Gateways, channel: string | undefined): keyof Gateways =>
  (channel === 'mobile' || channel === 'fixed') && gateways[channel] ? channel : 'default';

export const mexicanCourier = (platform: Platform): Courier =>
  new Courier(platform, MX, async (party) => {
    const gateways = await loadGateways(platform, party);
    return (channel) => gateways && soapGateway(gatewayNameOf(gateways, channel), gateways);
  });

function soapGateway(name: keyof Gateways, gateways: Gateways): Gateway {
  const { userId, password, ...target } = gateways[name]!;
  return {
    name,
    async send(xmlMsg, attached) {
      const envelope = writeSoapCall({ userId, password: Buffer.from(password).toString('base64'), xmlMsg });
      const { contentType, body } = writeMultipart(envelope, attached);
      return deliveryOf(await call(target, { 'content-type': contentType, soapaction: '""' }, body));
    },
  };
}

// Real gateways answer with either word.
const RECEIVED = /^(success|[ée]xito)$/i;

function deliveryOf(result: CallResult): Delivery {
  if ('failed' in result) return { outcome: result.failed, cause: result.cause };
  const { status } = result;
  try {
    const answer = readSoap(decodeXml(result.body, result.contentType));
    if (answer.name === 'Fault') {
      return {
        outcome: 'refused',
        status,
        cause: `SOAP fault: ${childOf(answer, 'faultstring')?.text.trim().slice(0, 500)}`,
      };
    }
    const returned = (answer.children[0] ?? answer).text.trim().normalize();
    if (status < 300)
      return RECEIVED.test(returned)
        ? { outcome: 'delivered', status }
        : { outcome: 'refused', status, cause: `It returned "${shorten(returned)}", not success.` };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    if (status < 300) return { outcome: 'http', status, cause: `HTTP ${status}, but no SOAP answer. ${error.message}` };
  }
  // One message can be too large for a gateway that takes the others.
  return { outcome: status === 413 ? 'refused' : 'http', status, cause: `HTTP ${status}` };
}
