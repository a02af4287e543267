import type { XmlElement } from '../../../platform/xml/read-xml.ts';
import { readSoap, writeSoap, XML_CONTENT_TYPE } from '../../../platform/xml/soap.ts';
import { checkpointIn, idIn, listIn, NOTIFY_NAMESPACE, sectionIn, ValueError, wholeNumberOf } from './values.ts';

/** Section 6.1.1. */
export interface Notification {
  readonly id: string;
  readonly notices: readonly (readonly [section: string, checkpoint: number])[];
}

export const NOTIFY_PATH = '/D-reference-point/Notify';
export const NOTIFY_HEADERS = { 'content-type': XML_CONTENT_TYPE, soapaction: '"notify"' };

export const writeNotification = ({ id, notices }: Notification): string =>
  writeSoap({
    'nd:notificationRequest': {
      '@xmlns:nd': NOTIFY_NAMESPACE,
      '@ID': id,
      notify: notices.map(([section, checkpoint]) => ({ '@Section': section, '@Checkpoint': String(checkpoint) })),
    },
  });

export function readNotification(xml: string): Notification {
  const root = readSoap(xml);
  const notices = listIn(root, 'notificationRequest', 'notify').map(
    (one) => [sectionIn(one), checkpointIn(one)] as const,
  );
  return { id: idIn(root), notices };
}

export const writeReceipt = ({ id, notices }: Notification): string =>
  writeSoap({
    'nd:notificationResponse': { '@xmlns:nd': NOTIFY_NAMESPACE, '@ID': id, '@Count': String(notices.length) },
  });

/** Throws an `XmlError` unless this is the response that section 6.1.2 asks for. */
export function demandReceipt(root: XmlElement, { id, notices }: Notification): void {
  if (root.name !== 'notificationResponse') throw new ValueError('Body', 'must hold a notificationResponse');
  if (idIn(root) !== id) throw new ValueError('ID', `is ${idIn(root)}, and the request's was ${id}`);
  const count = wholeNumberOf(root, 'Count', Number.MAX_SAFE_INTEGER);
  if (count !== notices.length) throw new ValueError('Count', `is ${count}, and the request listed ${notices.length}`);
}
