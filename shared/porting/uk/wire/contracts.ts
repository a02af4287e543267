import { escapeXml, XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import { DOWNLOAD_PATH } from './download-request.ts';
import { NOTIFY_PATH } from './notifications.ts';
import { DOWNLOAD_NAMESPACE, NOTIFY_NAMESPACE } from './values.ts';

// The WSDLs of Annex A do not compile. These keep their names, and docs/uk-conformance.md lists each repair.

const indented = (lines: readonly string[]): string => lines.join('\n').replace(/^/gm, '  ');
const tag = (start: string, ...children: string[]): string =>
  children.length === 0 ? `<${start}/>` : `<${start}>\n${indented(children)}\n</${start.split(' ')[0]}>`;

const MANY = ' maxOccurs="unbounded"';
const OPTIONAL = ' minOccurs="0"';

const element = (name: string, type: string, occurs = ''): string =>
  tag(`xs:element name="${name}" type="${type}"${occurs}`);
const attribute = (name: string, type: string, use = 'use="required"'): string =>
  tag(`xs:attribute name="${name}" type="${type}" ${use}`);
const sequence = (...elements: string[]): string => tag('xs:sequence', ...elements);
const complex = (name: string, ...parts: string[]): string => tag(`xs:complexType name="${name}"`, ...parts);
const message = (name: string, ...parts: string[]): string =>
  tag(`xs:element name="${name}"`, tag('xs:complexType', ...parts));
const simple = (name: string, base: string, ...facets: [facet: string, value: string | number][]): string =>
  tag(
    `xs:simpleType name="${name}"`,
    tag(`xs:restriction base="xs:${base}"`, ...facets.map(([facet, value]) => tag(`xs:${facet} value="${value}"`))),
  );

const ID = attribute('ID', 'nd:idType');
const SECTION = attribute('Section', 'nd:sectionType');
const CHECKPOINT = attribute('Checkpoint', 'nd:checkpointType');
const MODE = attribute('Type', 'nd:downloadModeType');
const CODE = [attribute('Algorithm', 'xs:token'), attribute('Value', 'xs:hexBinary')];
const FAULTS = ['ServiceException', 'PolicyException'];

const COMMON = [
  simple('checkpointType', 'unsignedInt'),
  simple('idType', 'token', ['maxLength', 32], ['pattern', '[a-z0-9]+-[a-z0-9\\-]+']),
  simple('sectionType', 'token', ['pattern', '0[1-9][0-9]{3}']),
  ...FAULTS.flatMap((name) => [
    element(name, `nd:${name}Type`),
    complex(
      `${name}Type`,
      sequence(
        element('messageId', 'xs:string'),
        element('text', 'xs:string'),
        element('variables', 'xs:string', OPTIONAL + MANY),
      ),
    ),
  ]),
];

const NOTIFY_TYPES = [
  message('notificationRequest', sequence(element('notify', 'nd:notifyType', MANY)), ID),
  message('notificationResponse', ID, attribute('Count', 'xs:positiveInteger')),
  complex('notifyType', SECTION, CHECKPOINT),
];

const LABEL = '[A-Za-z0-9\\-]{1,31}';

const DOWNLOAD_TYPES = [
  message('downloadRequest', sequence(element('download', 'nd:downloadType', MANY)), ID),
  message('downloadResponse', sequence(element('sectionData', 'nd:sectionDataType', MANY)), ID),
  complex('downloadType', SECTION, MODE, attribute('Checkpoint', 'nd:checkpointType', 'use="optional"')),
  complex(
    'sectionDataType',
    sequence(...['entry', 'ecc', 'fullEcc'].map((name) => element(name, `nd:${name}Type`, OPTIONAL + MANY))),
    SECTION,
    MODE,
    CHECKPOINT,
    attribute('IMSSuffix', 'xs:token', 'use="optional" default=".uktel.org.uk."'),
  ),
  complex(
    'entryType',
    tag(
      'xs:choice',
      element('send-n', 'nd:send-nType'),
      sequence(element('pstn', 'nd:pstnType', OPTIONAL), element('ims', 'nd:imsType', OPTIONAL)),
    ),
    attribute('first', 'nd:entryIDType'),
    attribute('last', 'nd:entryIDType', 'use="optional"'),
    attribute('ttl', 'xs:unsignedInt', 'use="optional" default="0"'),
  ),
  complex('eccType', ...CODE),
  complex('fullEccType', ...CODE, CHECKPOINT),
  simple(
    'downloadModeType',
    'token',
    ['enumeration', 'full'],
    ['enumeration', 'incremental'],
    ['enumeration', 'omitted'],
  ),
  simple('entryIDType', 'token', ['pattern', '[0-9]{1,6}']),
  simple('send-nType', 'positiveInteger', ['minInclusive', 4], ['maxInclusive', 15], ['pattern', '[1-9][0-9]?']),
  simple('imsType', 'token', ['maxLength', 253], ['pattern', `${LABEL}(\\.${LABEL}){1,63}\\.?`]),
  simple('pstnType', 'token', ['pattern', '7[2-9][0-9]{6}']),
];

const INTERFACES = {
  Notify: {
    namespace: NOTIFY_NAMESPACE,
    types: NOTIFY_TYPES,
    names: { definitions: 'NotifyDefinition', service: 'Notify', element: 'notification', action: 'notify' },
    path: NOTIFY_PATH,
  },
  Download: {
    namespace: DOWNLOAD_NAMESPACE,
    types: DOWNLOAD_TYPES,
    names: { definitions: 'CDBDefinitions', service: 'DataDownload', element: 'download', action: 'Download' },
    path: DOWNLOAD_PATH,
  },
};
export type Interface = keyof typeof INTERFACES;

function schemaOf(name: Interface): string {
  const { namespace, types } = INTERFACES[name];
  const start = `xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:nd="${namespace}"`;
  return tag(`${start} targetNamespace="${namespace}"`, ...types, ...COMMON);
}

export const xsdOf = (name: Interface): string => `${XML_DECLARATION}${schemaOf(name)}\n`;

/** @param base where the service is, up to `/D-reference-point` */
export function wsdlOf(name: Interface, base: string): string {
  const { namespace, names, path } = INTERFACES[name];
  const part = (title: string, content: string): string =>
    tag(`message name="${title}Message"`, tag(`part name="${title}" element="nd:${content}"`));
  const operation = `operation name="${name}Operation"`;
  const definitions = tag(
    `definitions name="${names.definitions}" targetNamespace="${namespace}" xmlns:nd="${namespace}" ` +
      'xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"',
    tag('types', schemaOf(name)),
    ...['Request', 'Response'].map((way) => part(name + way, names.element + way)),
    ...FAULTS.map((fault) => part(fault, fault)),
    tag(
      `portType name="${name}PortType"`,
      tag(
        operation,
        tag(`input message="nd:${name}RequestMessage"`),
        tag(`output message="nd:${name}ResponseMessage"`),
        ...FAULTS.map((fault) => tag(`fault name="${fault}" message="nd:${fault}Message"`)),
      ),
    ),
    tag(
      `binding name="${name}Binding" type="nd:${name}PortType"`,
      tag('soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"'),
      tag(
        operation,
        tag(`soap:operation soapAction="${names.action}"`),
        ...['input', 'output'].map((way) => tag(way, tag('soap:body use="literal"'))),
        ...FAULTS.map((fault) => tag(`fault name="${fault}"`, tag(`soap:fault name="${fault}" use="literal"`))),
      ),
    ),
    tag(
      `service name="${names.service}"`,
      tag(
        `port name="${names.service}Port" binding="nd:${name}Binding"`,
        tag(`soap:address location="${escapeXml(base + path)}"`),
      ),
    ),
  );
  return `${XML_DECLARATION}${definitions}\n`;
}
