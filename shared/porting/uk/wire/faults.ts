import { Problem } from '../../../platform/http/problem.ts';
import type { HttpAnswer } from '../../../platform/http/route.ts';
import { childOf, XmlError, type XmlElement } from '../../../platform/xml/read-xml.ts';
import { writeSoap, xmlAnswer } from '../../../platform/xml/soap.ts';
import { ValueError } from './values.ts';

/** Section 6.2.3. */
export type FaultCode = 'SVC0001' | 'SVC0002' | 'POL0001' | 'POL0002';

const STATUSES = { SVC0001: 500, SVC0002: 400, POL0001: 403, POL0002: 403 };

/** @param variables the parts of the request that are at fault */
export const fault = (code: FaultCode, text: string, ...variables: string[]): Problem =>
  new Problem(STATUSES[code], text, { code, variables });

export function readOrRefuse<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ValueError) throw fault('SVC0002', error.message, error.part);
    throw error instanceof XmlError ? fault('SVC0002', `The request cannot be read. ${error.message}`) : error;
  }
}

const codeFor = (status: number): FaultCode => (status >= 500 ? 'SVC0001' : status === 400 ? 'SVC0002' : 'POL0001');

/** SOAP 1.1 sends a fault with status 500. HTTP's own refusals keep theirs, since clients wait for a 401 to log in. */
export function faultAnswer(namespace: string, { status, message, members }: Problem): HttpAnswer {
  const { code = codeFor(status), variables = [] } = members as { code?: FaultCode; variables?: string[] };
  const element = code.startsWith('SVC') ? 'nd:ServiceException' : 'nd:PolicyException';
  const body = writeSoap({
    'soap:Fault': {
      faultcode: status < 500 ? 'soap:Client' : 'soap:Server',
      faultstring: message,
      detail: { [element]: { '@xmlns:nd': namespace, messageId: code, text: message, variables } },
    },
  });
  const answer = xmlAnswer(body, status === 401 || status === 413 ? status : 500);
  return status === 401
    ? { ...answer, headers: { ...answer.headers, 'www-authenticate': 'Basic realm="uk"' } }
    : answer;
}

/** A `Fault` that the other side sent, in a line. */
export function describeFault(element: XmlElement): string {
  const code = childOf(childOf(element, 'detail')?.children[0], 'messageId')?.text.trim();
  const text = childOf(element, 'faultstring')?.text.replace(/\s+/g, ' ').trim();
  return [code, text].filter(Boolean).join(': ').slice(0, 300) || 'A fault with no text.';
}
