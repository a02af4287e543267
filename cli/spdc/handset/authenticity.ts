import { createHmac, randomUUID } from 'node:crypto';
import type { XmlElement } from '../../../shared/platform/xml/read-xml.ts';
import { HandsetError } from './handset-error.ts';
import { post, type Request } from './network.ts';
import { childrenOf, rootOf } from './xml.ts';

export const AUTHENTICITY_TYPE = 'application/vnd.gsma.cfg-clientauth+xml';

function resultOf(method: XmlElement, key: string | undefined): string {
  const { name, id = '' } = method.attributes;
  if (name !== 'hmac' || key === undefined) {
    throw new HandsetError(`The server asks for proof by the method ${name}, which the handset did not offer.`);
  }
  const nonce = childrenOf(method, 'param').find(({ attributes }) => attributes.name === 'nonce');
  if (!nonce || !/^-?\d+$/.test(id)) throw new HandsetError("The server's hmac method lacks its id or its nonce.");
  return [
    `Content-Disposition: form-data; name="client_authenticity_result_${id}"`,
    'Content-Type: text/plain',
    '',
    createHmac('sha256', key).update(nonce.text).digest('hex'),
  ].join('\r\n');
}

/** Answers a client authenticity request (section 2.11). */
export function proofOfAuthenticity(url: URL, xml: string, key: string | undefined): Request {
  const boundary = randomUUID();
  const methods = childrenOf(rootOf(xml, 'client-authenticity-request'), 'method');
  const parts = methods.map((method) => `--${boundary}\r\n${resultOf(method, key)}\r\n`);
  return post(url, `multipart/form-data; boundary=${boundary}`, `${parts.join('')}--${boundary}--\r\n`);
}
