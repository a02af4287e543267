import { XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import { lastOf, type Run } from '../../register-pages.ts';
import { routingOf } from '../records.ts';
import { DOWNLOAD_NAMESPACE } from './values.ts';

// A response is written in pieces, as it can be 100 MB. Every value has passed a pattern that leaves nothing to escape.

export type Mode = 'full' | 'incremental' | 'omitted';

/** Section 7.12. The hub uses no other, and so never sends the attribute. */
export const DEFAULT_IMS_SUFFIX = '.uktel.org.uk.';
const SUFFIX = DEFAULT_IMS_SUFFIX.slice(0, -1);

export const responseStart = (id: string): string =>
  `${XML_DECLARATION}<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>\n` +
  `<nd:downloadResponse xmlns:nd="${DOWNLOAD_NAMESPACE}" ID="${id}">\n`;
export const RESPONSE_END = '</nd:downloadResponse>\n</soap:Body></soap:Envelope>\n';

export const sectionStart = (section: string, mode: Mode, checkpoint: number): string =>
  `<sectionData Section="${section}" Type="${mode}" Checkpoint="${checkpoint}">\n`;
export const SECTION_END = '</sectionData>\n';

export const omittedXml = (section: string, checkpoint: number): string =>
  `<sectionData Section="${section}" Type="omitted" Checkpoint="${checkpoint}"/>\n`;

/** Relative where the schema allows, which wants two labels before the suffix. */
function imsText(name: string): string {
  const isRelative = name.endsWith(SUFFIX) && name.indexOf('.') < name.length - SUFFIX.length;
  return isRelative ? name.slice(0, -SUFFIX.length) : `${name}.`;
}

export function entryXml(run: Run): string {
  const { ttl, pstn, ims, sendN } = routingOf(run.value);
  const start = `<entry first="${run.first}"${run.count > 1 ? ` last="${lastOf(run)}"` : ''} ttl="${ttl}"`;
  const content = sendN
    ? `<send-n>${sendN}</send-n>`
    : (pstn ? `<pstn>${pstn}</pstn>` : '') + (ims ? `<ims>${imsText(ims)}</ims>` : '');
  return content ? `${start}>${content}</entry>\n` : `${start}/>\n`;
}

export const eccXml = (algorithm: string, value: string): string =>
  `<ecc Algorithm="${algorithm}" Value="${value}"/>\n`;

export const fullEccXml = (algorithm: string, checkpoint: number, value: string): string =>
  `<fullEcc Algorithm="${algorithm}" Checkpoint="${checkpoint}" Value="${value}"/>\n`;
