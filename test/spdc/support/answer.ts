import type { IncomingHttpHeaders } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { SaxesParser } from 'saxes';

export const DOCUMENT_TYPE = 'text/vnd.wap.connectivity-xml';
export const EAP_TYPE = 'application/vnd.gsma.eap-relay.v1.0+json';
const AUTHENTICITY_TYPE = 'application/vnd.gsma.cfg-clientauth+xml';

export interface Element {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: Element[];
  text: string;
}

/** Throws unless the text is well-formed. */
export function parseXml(xml: string): Element {
  const open: Element[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes: { ...attributes }, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return open[0].children[0];
}

/** A parm as `name=value`, and a characteristic as `{ type: content }`, in the document's order. */
export const outlineOf = ({ children }: Element) =>
  children.map((child) =>
    child.name === 'parm'
      ? `${child.attributes.name}=${child.attributes.value}`
      : { [child.attributes.type]: outlineOf(child) },
  );

const DISABLING = { '0': 'reset', '-1': 'off', '-2': 'dormant' };

/** An answer of the configuration server, as a handset reads it. */
export class Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** As they were sent. */
  readonly bytes: Buffer;
  readonly text: string;

  constructor(status: number, headers: IncomingHttpHeaders, bytes: Buffer) {
    this.status = status;
    this.headers = headers;
    this.bytes = bytes;
    this.text = (headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes).toString();
  }

  /** Which of its meanings a 200 has, or else the status. */
  get kind(): string | number {
    if (this.status !== 200) return this.status;
    if (this.text === '') return this.headers['set-cookie'] ? 'cookie' : 'nothing';
    const type = this.headers['content-type'].split(';')[0];
    const other = { [EAP_TYPE]: 'eap', [AUTHENTICITY_TYPE]: 'authenticity', 'text/html': 'page' }[type];
    if (![DOCUMENT_TYPE, 'text/xml'].includes(type)) return other ?? type;
    if (this.parts.includes('POLICY')) return 'policy';
    return DISABLING[this.version] ?? (this.parts.includes('APPLICATION') ? 'full' : 'short');
  }

  get outline() {
    const root = parseXml(this.text);
    if (root.name !== 'wap-provisioningdoc' || JSON.stringify(root.attributes) !== '{"version":"1.1"}')
      throw new Error(`This is no configuration document: ${this.text}`);
    return outlineOf(root);
  }

  get parts(): string[] {
    return this.outline.flatMap(Object.keys);
  }

  part(type: string) {
    return this.outline.find((part) => type in part)?.[type];
  }

  parm(type: string, name: string): string | undefined {
    return this.part(type)
      ?.find((line) => typeof line === 'string' && line.startsWith(`${name}=`))
      ?.slice(name.length + 1);
  }

  get version() {
    return Number(this.parm('VERS', 'version'));
  }

  get token() {
    return this.parm('TOKEN', 'token');
  }

  get number() {
    return this.parm('USER', 'msisdn');
  }

  get apps(): string[] {
    const lines = this.outline.flatMap((part) => part.APPLICATION ?? []);
    return lines.flatMap((line) => /^AppID=(.*)/.exec(line)?.[1] ?? []);
  }

  /** What a handset sends to ask again. */
  get held() {
    return { vers: this.version, token: this.token };
  }

  get location() {
    return new URL(this.headers.location);
  }

  /** Only a sandbox gives one. */
  get why() {
    return this.headers['portico-reason'] as string;
  }
}

/** How many answers there are of each kind. */
export function tally(answers: readonly Answer[]) {
  const counts: Record<string, number> = {};
  for (const { kind } of answers) counts[kind] = (counts[kind] ?? 0) + 1;
  return counts;
}
