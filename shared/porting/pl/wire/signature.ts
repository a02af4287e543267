import { DOMException, DOMImplementation, type Document, type Element, type Node } from '@xmldom/xmldom';
import { X509Certificate } from 'node:crypto';
import { C14nCanonicalization, C14nCanonicalizationWithComments, SignedXml } from 'xml-crypto';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import { shortened, visit, XMLNS } from './document.ts';
import { DSIG } from './shapes.ts';

// The one form of signature that Exx section 3 and Xnn section 4 allow. Canonical XML, the digest and RSA are
// xml-crypto's. Its checkSignature is not used: it takes nearly 2 s for a full package, and allows many other forms.

const C14N_WITH_COMMENTS = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments';
const RSA_SHA1 = `${DSIG}rsa-sha1`;
const ENVELOPED = `${DSIG}enveloped-signature`;
const SHA1 = `${DSIG}sha1`;

const library = new SignedXml();
const sha1 = new library.HashAlgorithms[SHA1]!();
const rsaSha1 = new library.SignatureAlgorithms[RSA_SHA1]!();

/** `URI=""` selects the whole document without its comments. */
const canonical = (document: Document): string => new C14nCanonicalization().process(document, {});

/** The library escapes a comment's text, which canonical XML leaves as it is. */
class WithComments extends C14nCanonicalizationWithComments {
  override renderComment({ data }: { data: string }): string {
    return `<!--${data}-->`;
  }
}

/** SignedInfo keeps its comments, and takes the namespaces that it inherits. */
function canonicalSignedInfo(signedInfo: Element): string {
  const inherited = new Map<string, string>();
  for (const element of [signedInfo.parentNode!.parentNode, signedInfo.parentNode] as Element[])
    for (const { namespaceURI, prefix, localName, value } of element.attributes)
      if (namespaceURI === XMLNS) inherited.set(prefix ? localName! : '', value);
  // The canonicaliser declares the element's own namespace by itself.
  inherited.delete(signedInfo.prefix ?? '');
  const ancestorNamespaces = [...inherited].flatMap(([prefix, namespaceURI]) =>
    namespaceURI ? [{ prefix, namespaceURI }] : [],
  );
  return new WithComments().process(signedInfo, { ancestorNamespaces });
}

/** By the strict parser, since xmldom's own mends broken XML and turns some characters of a name into line ends. */
function parse(xml: string): { document: Document; root: Element; signatures: Element[] } {
  const document = new DOMImplementation().createDocument(null, '');
  const signatures: Element[] = [];
  let parent: Node = document;
  visit(xml, {
    open({ uri, name, local, attributes }) {
      const element = document.createElementNS(uri || null, name);
      for (const key in attributes) element.setAttributeNS(attributes[key]!.uri || null, key, attributes[key]!.value);
      if (local === 'Signature') signatures.push(element);
      parent = parent.appendChild(element);
    },
    close: () => (parent = parent.parentNode!),
    text: (text) => parent.appendChild(document.createTextNode(text)),
    comment: (text) => parent.appendChild(document.createComment(text)),
    instruction: (target, body) => parent.appendChild(document.createProcessingInstruction(target, body)),
  });
  return { document, root: document.documentElement!, signatures };
}

/** The document in canonical form, with a Signature as its root's last child. */
export function sign(xml: string, keyPem: string): string {
  const { document, root } = parse(xml);
  const content = canonical(document);
  const signedInfo =
    `<SignedInfo><CanonicalizationMethod Algorithm="${C14N_WITH_COMMENTS}"/><SignatureMethod Algorithm="${RSA_SHA1}"/>` +
    `<Reference URI=""><Transforms><Transform Algorithm="${ENVELOPED}"/></Transforms><DigestMethod Algorithm="${SHA1}"/>` +
    `<DigestValue>${sha1.getHash(content)}</DigestValue></Reference></SignedInfo>`;
  const start = `<Signature xmlns="${DSIG}">${signedInfo}`;
  const placed = root.appendChild(document.importNode(parse(`${start}</Signature>`).root, true));
  const value = rsaSha1.getSignature(canonicalSignedInfo(placed.firstChild as Element), keyPem);
  const end = content.lastIndexOf(`</${root.tagName}>`);
  const signature = `${start}<SignatureValue>${value}</SignatureValue></Signature>`;
  return XML_DECLARATION + content.slice(0, end) + signature + content.slice(end);
}

/**
 * What the signature covers, as canonical XML, if the key of one of these certificates made it.
 * That is all that may be acted on: it has no comments, and nothing of the Signature.
 */
export function signedContent(xml: string, certPems: readonly string[]): { content: string } | { fault: string } {
  try {
    return { content: verified(xml, certPems) };
  } catch (error) {
    // xmldom refuses a few names that XML allows.
    if (error instanceof DOMException) return { fault: 'It has a name that is not allowed.' };
    if (error instanceof XmlError) return { fault: error.message };
    throw error;
  }
}

function verified(xml: string, certPems: readonly string[]): string {
  const { document, root, signatures } = parse(xml);
  const [signature] = signatures;
  if (!signature) throw new XmlError('It is not signed.');
  if (signatures.length > 1) throw new XmlError('It has more than one Signature.');
  if (signature !== elementsOf(root).at(-1)) throw new XmlError("The Signature must be the root's last element.");
  if (signature.namespaceURI !== DSIG) throw new XmlError(`The Signature must be in the namespace ${DSIG}.`);

  const { SignedInfo, SignatureValue } = partsOf(signature, 'SignedInfo', 'SignatureValue');
  const info = partsOf(SignedInfo, 'CanonicalizationMethod', 'SignatureMethod', 'Reference');
  const reference = partsOf(info.Reference, 'Transforms', 'DigestMethod', 'DigestValue');
  expectAlgorithm(info.CanonicalizationMethod, C14N_WITH_COMMENTS);
  expectAlgorithm(info.SignatureMethod, RSA_SHA1);
  expectAlgorithm(partsOf(reference.Transforms, 'Transform').Transform, ENVELOPED);
  expectAlgorithm(reference.DigestMethod, SHA1);
  if (info.Reference.getAttribute('URI') !== '') throw new XmlError('The Reference must have URI="".');

  const [signed, value] = [canonicalSignedInfo(SignedInfo), base64Of(SignatureValue)];
  const isRsa = (pem: string): boolean => new X509Certificate(pem).publicKey.asymmetricKeyType === 'rsa';
  if (!certPems.some((pem) => isRsa(pem) && rsaSha1.verifySignature(signed, pem, value)))
    throw new XmlError("The signature was not made with the key of the sender's certificate.");

  root.removeChild(signature);
  const content = canonical(document);
  if (sha1.getHash(content) !== base64Of(reference.DigestValue))
    throw new XmlError('It was changed after it was signed: the digest differs.');
  return content;
}

const elementsOf = (parent: Element): Element[] =>
  [...parent.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

/** Exactly these children, so there is no room for a KeyInfo, an Object, or a second Reference or Transform. */
function partsOf<Name extends string>(parent: Element, ...names: Name[]): Record<Name, Element> {
  const parts = elementsOf(parent);
  const odd = parts.find((part, index) => part.localName !== names[index] || part.namespaceURI !== DSIG);
  if (odd || parts.length < names.length) {
    const found = odd ? `, but has <${shortened(odd.tagName)}>` : '';
    throw new XmlError(
      `The ${parent.localName} must hold ${names.length ? `just ${names.join(', ')}` : 'no element'}${found}.`,
    );
  }
  return Object.fromEntries(names.map((name, index) => [name, parts[index]])) as Record<Name, Element>;
}

function expectAlgorithm(element: Element, algorithm: string): void {
  partsOf(element);
  if (element.getAttribute('Algorithm') !== algorithm)
    throw new XmlError(`The ${element.localName} must be ${algorithm}.`);
}

function base64Of(element: Element): string {
  partsOf(element);
  const text = element.textContent!.replace(/[ \t\r\n]/g, '');
  if (!/^[A-Za-z0-9+/]{1,4000}={0,2}$/.test(text)) throw new XmlError(`The ${element.localName} must be base64.`);
  return text;
}
