import { call } from '../../../platform/delivery/call.ts';
import { shorten } from '../../../platform/http/problem.ts';
import { SECOND } from '../../../platform/time/instant.ts';
import type { Identity } from '../../../platform/tls/certificates.ts';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { sitesOf, type Operator, type Settings } from '../reference.ts';
import type { Stream } from '../service.ts';
import { SchemaError } from '../wire/packages.ts';
import { readResponse, type Response } from '../wire/responses.ts';
import { readReturn, writeCall, type Call } from '../wire/soap.ts';

/** Exx section 2.3. */
export const CALL_MS = 30 * SECOND;

const OPERATIONS: Readonly<Record<Stream, Pick<Call, 'operation' | 'packageKind'>>> = {
  fnp: { operation: 'PutPackage', packageKind: '1' },
  mnp: { operation: 'PutPackage', packageKind: '2' },
  exchange: { operation: 'ExchangePackage' },
  broadcast: { operation: 'BroadcastPackage' },
};

/** The reasons by which a site says that it is out of order, and finds no fault with the package. */
const isAway = (stream: Stream, { reason }: Response): boolean =>
  OPERATIONS[stream].operation === 'PutPackage' ? reason === 1 || reason === 2 : reason === 100;

export type Sending = { readonly site: string; readonly response: Response } | { readonly cause: string };

/** Calls the main site, and the second if that one gives no verdict. It never throws. */
export async function send(
  operator: Operator,
  stream: Stream,
  packageBody: string,
  { hub, settings }: { hub: Identity & { ca: string }; settings: Settings },
): Promise<Sending> {
  const causes: string[] = [];
  for (const url of sitesOf(operator, stream)) {
    const request = { ...OPERATIONS[stream], recipientId: String(Number(operator.code)), packageBody };
    const { headers, body } = writeCall(request, url, settings);
    const result = await call({ ...hub, url, ca: `${hub.ca}\n${operator.ca ?? ''}` }, headers, body, CALL_MS);
    const failed = (cause: string): number => causes.push(`${causes.length === 0 ? 'Main' : 'Second'} site: ${cause}`);
    if ('failed' in result) {
      failed(result.cause);
      continue;
    }
    try {
      const response = readResponse(readReturn(result.body, result.contentType));
      if (response.status === 'ACCEPT' || !isAway(stream, response)) return { site: url, response };
      failed(describe(response));
    } catch (error) {
      if (!(error instanceof XmlError || error instanceof SchemaError)) throw error;
      failed(`HTTP ${result.status}, with no response in it. ${error.message.slice(0, 300)}`);
    }
  }
  return { cause: causes.join(' ') };
}

export const describe = ({ status, reason, description }: Response): string =>
  `${status} ${reason}, "${shorten(description)}".`;
