import { readSoap, writeSoap, XML_CONTENT_TYPE } from '../../../platform/xml/soap.ts';
import { attributeOf, checkpointIn, DOWNLOAD_NAMESPACE, idIn, listIn, sectionIn, ValueError } from './values.ts';

/** Section 7.2. With a checkpoint it is incremental, and without one full. */
export interface Download {
  readonly section: string;
  readonly since?: number;
}

export interface DownloadRequest {
  readonly id: string;
  readonly downloads: readonly Download[];
}

export const DOWNLOAD_PATH = '/D-reference-point/Download';
export const DOWNLOAD_HEADERS = { 'content-type': XML_CONTENT_TYPE, soapaction: '"Download"' };
export const MAX_SECTIONS_A_MESSAGE = 1000;

export const writeDownloadRequest = ({ id, downloads }: DownloadRequest): string =>
  writeSoap({
    'nd:downloadRequest': {
      '@xmlns:nd': DOWNLOAD_NAMESPACE,
      '@ID': id,
      download: downloads.map(({ section, since }) => ({
        '@Section': section,
        '@Type': since === undefined ? 'full' : 'incremental',
        '@Checkpoint': since?.toString(),
      })),
    },
  });

/** Throws an `XmlError`. */
export function readDownloadRequest(xml: string): DownloadRequest {
  const root = readSoap(xml);
  const seen = new Set<string>();
  const downloads = listIn(root, 'downloadRequest', 'download').map((element): Download => {
    const section = sectionIn(element);
    if (seen.has(section)) throw new ValueError('Section', `${section} is asked for twice`);
    seen.add(section);
    if (attributeOf(element, 'Type', /^(full|incremental)$/, 'must be full or incremental') === 'incremental')
      return { section, since: checkpointIn(element) };
    if ('Checkpoint' in element.attributes) throw new ValueError('Checkpoint', 'is forbidden in a full download');
    return { section };
  });
  return { id: idIn(root), downloads };
}
