import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { routesOf } from '../../shared/platform/manifest.ts';
import { propertiesOf, synthesized } from '../../test/infra/synthesized.ts';

const templates = synthesized(manifest, { services: 'platform' });
const configOf = (all) => propertiesOf(all, 'AWS::CloudFront::Distribution')[0].DistributionConfig;

it('sends the API every route, over HTTPS only', () => {
  const { CacheBehaviors, DefaultCacheBehavior } = configOf(templates);
  const patterns = CacheBehaviors.map(({ PathPattern }) => new RegExp(`^${PathPattern.replace('*', '.*')}$`));
  const paths = routesOf(manifest).map(({ key }) => key.split(' ').at(-1));
  expect(paths.filter((path) => patterns.some((pattern) => pattern.test(path)))).toEqual([]);
  expect(DefaultCacheBehavior.ViewerProtocolPolicy).toBe('https-only');
});

it.each([
  ['/', { statusCode: 302, headers: { location: { value: '/console/' } } }],
  ['/status', { statusCode: 302, headers: { location: { value: '/status/' } } }],
  ['/console/', { uri: '/console/index.html' }],
  ['/reference/index.html', { uri: '/reference/index.html' }],
])('finds the page of %s', (uri, expected) => {
  const [{ FunctionCode }] = propertiesOf(templates, 'AWS::CloudFront::Function');
  expect(runInNewContext(`${FunctionCode}; handler(event)`, { event: { request: { uri } } })).toEqual(expected);
});

it("takes the operator's own name only with a certificate that CloudFront can use", () => {
  const certificateArn = 'arn:aws:acm:us-east-1:123456789012:certificate/0a1b2c3d-0000-4000-8000-000000000000';
  const named = (context: object) =>
    synthesized(manifest, { services: 'platform', domain: 'hub.example.mx', ...context });
  expect(configOf(named({ certificateArn }))).toMatchObject({
    Aliases: ['hub.example.mx'],
    ViewerCertificate: {
      AcmCertificateArn: certificateArn,
      MinimumProtocolVersion: expect.stringMatching(/^TLSv1\.2/),
    },
  });
  expect(() => named({})).toThrow(/domain and certificateArn/);
  expect(() => named({ certificateArn: certificateArn.replace('us-east-1', 'mx-central-1') })).toThrow(/us-east-1/);
});
