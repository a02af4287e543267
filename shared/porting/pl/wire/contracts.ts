import { writeXml, XML_DECLARATION, type XmlValue } from '../../../platform/xml/write-xml.ts';
import { BROADCAST, DSIG, EXCHANGES, occurrencesOf, PACKAGES, type Shape, type Value } from './shapes.ts';
import { OPERATIONS, type Naming } from './soap.ts';

const XSD = 'http://www.w3.org/2001/XMLSchema';

type Xml = Readonly<Record<string, XmlValue>>;

const facet = (value: string | number): Xml => ({ '@value': String(value) });

function restrictionOf(value: Value): Xml {
  switch (value.kind) {
    case 'pattern':
      return { '@base': 'xsd:string', 'xsd:pattern': facet(value.pattern) };
    case 'choice':
      return { '@base': 'xsd:string', 'xsd:enumeration': value.values.map(facet) };
    case 'text':
      return { '@base': 'xsd:string', 'xsd:minLength': facet(value.least), 'xsd:maxLength': facet(value.most) };
    case 'date':
      return { '@base': 'xsd:date', 'xsd:pattern': facet('[0-9]{4}-.*') };
    default:
      return { '@base': `xsd:${value.kind}` };
  }
}

// Optional here, because a missing signature has a code of its own.
const SIGNATURE = { '@namespace': DSIG, '@processContents': 'skip', '@minOccurs': '0' };

function xsdOf(about: string, roots: Readonly<Record<string, Shape>>): string {
  const used = new Set<Value>();
  const named = (value: Value): string => (used.add(value), value.name);
  const complexType = ({ attributes, children }: Shape, last?: Xml): Xml => ({
    'xsd:sequence': {
      'xsd:element': children.map((child) => {
        const { least, most } = occurrencesOf(child);
        return {
          '@name': child.name,
          '@minOccurs': least === 1 ? undefined : String(least),
          '@maxOccurs': most === 1 ? undefined : String(most),
          ...(child.type.kind === 'shape'
            ? { 'xsd:complexType': complexType(child.type) }
            : { '@type': named(child.type) }),
        };
      }),
      'xsd:any': last,
    },
    'xsd:attribute': Object.entries(attributes).map(([name, value]) => ({
      '@name': name,
      '@type': named(value),
      '@use': 'required',
    })),
  });
  const elements = Object.entries(roots).map(([name, shape]) => ({
    '@name': name,
    'xsd:complexType': complexType(shape, SIGNATURE),
  }));
  return (
    XML_DECLARATION +
    writeXml('xsd:schema', {
      '@xmlns:xsd': XSD,
      'xsd:annotation': { 'xsd:documentation': about },
      'xsd:element': elements,
      'xsd:simpleType': [...used].map((value) => ({ '@name': value.name, 'xsd:restriction': restrictionOf(value) })),
    })
  );
}

export const XSDS: Readonly<Record<'exx.xsd' | 'x01-x02.xsd' | 'x15.xsd', string>> = {
  'exx.xsd': xsdOf("Exx packages. Not UKE's schema: rebuilt from the tables and examples of version 13.", PACKAGES),
  'x01-x02.xsd': xsdOf('X01 and X02, after section 6.1 of Xnn version 3.3, with room for the Signature.', EXCHANGES),
  'x15.xsd': xsdOf('X15, after section 6.2 of Xnn version 3.3, with room for the Signature.', { broadcast: BROADCAST }),
};

const policy = (assertions: Xml): Xml => ({ 'wsp:Policy': assertions });

/** What makes WCF's tools choose wsHttpBinding with transport security and a client certificate. */
const POLICY: Xml = {
  '@xmlns:wsu': 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd',
  '@xmlns:sp': 'http://schemas.xmlsoap.org/ws/2005/07/securitypolicy',
  '@wsu:Id': 'MutualTls',
  'wsp:ExactlyOne': {
    'wsp:All': {
      'sp:TransportBinding': policy({
        'sp:TransportToken': policy({ 'sp:HttpsToken': { '@RequireClientCertificate': 'true' } }),
        'sp:AlgorithmSuite': policy({ 'sp:Basic256': '' }),
        'sp:Layout': policy({ 'sp:Strict': '' }),
      }),
      'wsaw:UsingAddressing': '',
    },
  },
};

const wrapper = (name: string, parameters: readonly string[]): Xml => ({
  '@name': name,
  'xsd:complexType': {
    'xsd:sequence': {
      'xsd:element': parameters.map((parameter) => ({
        '@name': parameter,
        '@type': parameter === 'recipientId' || parameter === 'packageKind' ? 'xsd:int' : 'xsd:string',
      })),
    },
  },
});

/** One contract for the hub and for operators. Only operators are called with BroadcastPackage. */
export function wsdlOf(url: string, { soapNamespace, soapActionPrefix }: Naming): string {
  const names = Object.keys(OPERATIONS);
  const message = (name: string): Xml => ({ '@message': `tns:${name}`, '@wsaw:Action': soapActionPrefix + name });
  const literal = { 'soap12:body': { '@use': 'literal' } };
  const definitions = {
    '@name': 'PliCbd',
    '@targetNamespace': soapNamespace,
    '@xmlns:tns': soapNamespace,
    '@xmlns:wsdl': 'http://schemas.xmlsoap.org/wsdl/',
    '@xmlns:soap12': 'http://schemas.xmlsoap.org/wsdl/soap12/',
    '@xmlns:wsaw': 'http://www.w3.org/2006/05/addressing/wsdl',
    '@xmlns:wsp': 'http://schemas.xmlsoap.org/ws/2004/09/policy',
    '@xmlns:xsd': XSD,
    'wsdl:documentation': "Not UKE's WSDL: rebuilt from the operations' signatures in Exx 13 and Xnn 3.3.",
    'wsp:Policy': POLICY,
    'wsdl:types': {
      'xsd:schema': {
        '@targetNamespace': soapNamespace,
        '@elementFormDefault': 'qualified',
        'xsd:element': Object.entries(OPERATIONS).flatMap(([name, parameters]) => [
          wrapper(name, parameters),
          wrapper(`${name}Response`, [`${name}Result`]),
        ]),
      },
    },
    'wsdl:message': names
      .flatMap((name) => [name, `${name}Response`])
      .map((name) => ({ '@name': name, 'wsdl:part': { '@name': 'parameters', '@element': `tns:${name}` } })),
    'wsdl:portType': {
      '@name': 'IService',
      'wsdl:operation': names.map((name) => ({
        '@name': name,
        'wsdl:input': message(name),
        'wsdl:output': message(`${name}Response`),
      })),
    },
    'wsdl:binding': {
      '@name': 'Soap12',
      '@type': 'tns:IService',
      'wsp:PolicyReference': { '@URI': '#MutualTls' },
      'soap12:binding': { '@transport': 'http://schemas.xmlsoap.org/soap/http' },
      'wsdl:operation': names.map((name) => ({
        '@name': name,
        'soap12:operation': { '@soapAction': soapActionPrefix + name, '@style': 'document' },
        'wsdl:input': literal,
        'wsdl:output': literal,
      })),
    },
    'wsdl:service': {
      '@name': 'Service',
      'wsdl:port': { '@name': 'Soap12', '@binding': 'tns:Soap12', 'soap12:address': { '@location': url } },
    },
  };
  return XML_DECLARATION + writeXml('wsdl:definitions', definitions);
}
