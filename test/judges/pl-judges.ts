import { run } from './run.ts';

/** The parameters of Exx section 3, for xmlsec1 to fill in. */
export const TEMPLATE = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#">
  <SignedInfo>
    <CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments"/>
    <SignatureMethod Algorithm="http://www.w3.org/2000/09/xmldsig#rsa-sha1"/>
    <Reference URI="">
      <Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/></Transforms>
      <DigestMethod Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>
      <DigestValue/>
    </Reference>
  </SignedInfo>
  <SignatureValue/>
</Signature>`;

export function signedByXmlsec(keyFile: string, xml: string, template = TEMPLATE) {
  const end = xml.lastIndexOf('</');
  return run('xmlsec1', ['--sign', '--privkey-pem', keyFile, '-'], {
    input: xml.slice(0, end) + template + xml.slice(end),
  });
}

export const verifyByXmlsec = (certFile: string, input: string) =>
  run('xmlsec1', ['--verify', '--pubkey-cert-pem', certFile, '-'], { input });

export const validate = (xsdFile: string, input: string) =>
  run('xmllint', ['--noout', '--nonet', '--schema', xsdFile, '-'], { input });
