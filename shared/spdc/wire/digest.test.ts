import { describe, expect, it } from 'vitest';
import { BOTH, damagedText, fuzz } from '../../../test/fuzz/fuzz.ts';
import { authenticationInfo, digestChallenge, isDigestRight, readAuthorization } from './digest.ts';

const GET = { method: 'GET', body: Buffer.alloc(0) };

// RFC 2617, 3.5. Digests that neither RFC prints are by Python's hashlib.
const RFC_2617 =
  'Digest username="Mufasa", realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093", ' +
  'uri="/dir/index.html", qop=auth, nc=00000001, cnonce="0a4f113b", response="6629fae49393a05397450978507c4ef1", ' +
  'opaque="5ccc069c403ebaf9f0171e9517f40e41"';
const PASSWORD = Buffer.from('Circle Of Life');
const mufasa = readAuthorization(RFC_2617);

const RES = Buffer.from('a500ffd5e3ba80bf', 'hex');
const aka = { ...mufasa, algorithm: 'AKAv1-MD5', qop: 'auth-int', response: 'c2e58187d728d39ffc2ce593bfc5f9bf' };

describe('an Authorization header', () => {
  it("gives RFC 2617's Digest credentials", () =>
    expect(mufasa).toStrictEqual({
      scheme: 'digest',
      username: 'Mufasa',
      realm: 'testrealm@host.com',
      nonce: 'dcd98b7102dd2f0e8b11d0f600bfb0c093',
      uri: '/dir/index.html',
      qop: 'auth',
      nc: '00000001',
      cnonce: '0a4f113b',
      response: '6629fae49393a05397450978507c4ef1',
      opaque: '5ccc069c403ebaf9f0171e9517f40e41',
    }));

  it("gives RFC 2617's Basic credentials, and keeps a colon in a password", () => {
    expect(readAuthorization('Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==')).toEqual({
      scheme: 'basic',
      username: 'Aladdin',
      password: 'open sesame',
    });
    expect(readAuthorization(`basic ${btoa('a:b:c')}`)).toMatchObject({ username: 'a', password: 'b:c' });
  });

  it('may differ in case, spacing and quoting, and leave parameters out', () =>
    expect(readAuthorization('DIGEST  Username = "a\\"b, uri=c",,auts=YQ==,scheme=x,nonce="",username=d')).toEqual({
      scheme: 'digest',
      username: 'a"b, uri=c',
      auts: 'YQ==',
      realm: '',
      nonce: '',
      uri: '',
      response: '',
    }));

  it.each([undefined, '', 'Digest', 'Digest realm="x"', 'Bearer abc', 'Basic YQ==', 'Digestive username="a"'])(
    '%s names nobody',
    (header) => expect(readAuthorization(header)).toBeUndefined(),
  );

  it.each(['a', ' ', 'a ', 'a="', '\\', '"', '=', 'a= '])('of a long run of %j is read in good time', (piece) => {
    const started = performance.now();
    for (const head of ['', 'Digest ', 'Digest a', 'Digest a="']) readAuthorization(head + piece.repeat(200_000));
    expect(performance.now() - started).toBeLessThan(5000);
  });

  it('is read or refused whatever its text, and a changed digest is never right', async () => {
    const headers = damagedText([RFC_2617, 'Basic YTpi'], ['"', '\\', ',', '=', ' ', '__proto__=', 'algorithm=x,']);
    const outcomes = await fuzz(headers, 3000, (header) => {
      const credentials = readAuthorization(header);
      if (credentials?.scheme === 'digest' && isDigestRight(credentials, PASSWORD, GET)) {
        const { username, realm, nonce, uri, nc, cnonce } = credentials;
        expect(mufasa).toMatchObject({ username, realm, nonce, uri, nc, cnonce });
      }
      return credentials ? 'read' : 'refused';
    });
    expect(outcomes).toEqual(BOTH);
  });
});

describe('a digest', () => {
  it("is right as in RFC 2617's example, and only for that password and method", () => {
    expect(isDigestRight(mufasa, PASSWORD, GET)).toBe(true);
    expect(isDigestRight(mufasa, Buffer.from('Circle of Life'), GET)).toBe(false);
    expect(isDigestRight(mufasa, PASSWORD, { ...GET, method: 'POST' })).toBe(false);
  });

  it.each([
    ['MD5', '8ca523f5e9506fed4657c9700eebdbec'],
    ['AKAv2-MD5', '8ca523f5e9506fed4657c9700eebdbec'],
    ['SHA-256', '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1'],
  ])("is right with %s for RFC 7616's example", (algorithm, response) => {
    const example = {
      realm: 'http-auth@example.org',
      nonce: '7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v',
      cnonce: 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ',
    };
    expect(isDigestRight({ ...mufasa, ...example, algorithm, response }, Buffer.from('Circle of Life'), GET)).toBe(
      true,
    );
  });

  it('may have no qop', () => {
    const credentials = { ...mufasa, qop: undefined, response: '670fd8c2df070c60b045671b8b24ff02' };
    expect(isDigestRight(credentials, PASSWORD, GET)).toBe(true);
  });

  it('covers the raw bytes of a RES that holds a zero, and with auth-int the body', () => {
    expect(isDigestRight(aka, RES, GET)).toBe(true);
    expect(isDigestRight(aka, RES.subarray(0, 1), GET)).toBe(false);
    expect(isDigestRight(aka, RES, { ...GET, body: Buffer.from('x') })).toBe(false);
  });

  it.each([{ algorithm: 'MD5-sess' }, { algorithm: 'constructor' }, { qop: 'auth-conf' }, { response: '' }])(
    'is wrong with %j',
    (change) => expect(isDigestRight({ ...mufasa, ...change }, PASSWORD, GET)).toBe(false),
  );
});

describe("the server's headers", () => {
  it('challenge, with the algorithm and stale unquoted', () =>
    expect(
      digestChallenge({ realm: 'r', nonce: 'n=', algorithm: 'MD5', qop: 'auth,auth-int', opaque: 'o', stale: true }),
    ).toBe('Digest realm="r", nonce="n=", algorithm=MD5, qop="auth,auth-int", opaque="o", stale=true'));

  it('let no value break out of its quotes or its line', () => {
    expect(digestChallenge({ realm: 'a"\\\r\nX: 1', nonce: 'n', algorithm: 'MD5', qop: 'auth' })).toBe(
      'Digest realm="a\\"\\\\X: 1", nonce="n", algorithm=MD5, qop="auth"',
    );
    expect(authenticationInfo({ ...mufasa, nc: '1, nextnonce=x' }, PASSWORD, GET.body)).toMatch('nc="1, nextnonce=x"');
  });

  it('prove that it knows the password, and with auth-int vouch for the body', () => {
    const body = Buffer.from('1f8b00ff', 'hex');
    expect(authenticationInfo(mufasa, PASSWORD, body)).toBe(
      'qop=auth, rspauth="376602cfd2f4e8e5e78b948a85263e85", cnonce="0a4f113b", nc=00000001',
    );
    expect(authenticationInfo(aka, RES, body)).toMatch('rspauth="6b1bf927d207feb80a45a946d9357795"');
  });
});
