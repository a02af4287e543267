import { describe, expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { allows } from '../../test/aws/host/iam/policy.ts';
import { DeployedStack } from '../../test/aws/host/template.ts';
import { synthesized } from '../../test/infra/synthesized.ts';
import { readSettings } from '../settings.ts';

const BUCKET = 'arn:aws:s3:::hub';
const OWN = 'arn:aws:iam::111122223333:role/eir';
const OTHER = 'arn:aws:iam::444455556666:root';

describe("a partner's principal", () => {
  const context = { services: 'devices', listenerTasks: 0, bucketReaders: `GBVF=${OWN}, FRF1=${OTHER}` };
  const stack = new DeployedStack(synthesized(manifest, context)['portico-data'].toJSON(), []);
  stack.record('Bucket83908E77', { Ref: 'hub', Arn: BUCKET });
  const policies = stack.resources('AWS::S3::BucketPolicy').map(({ properties }) => properties);
  const grants = policies
    .find(({ Bucket }) => Bucket.Ref === 'Bucket83908E77')
    .PolicyDocument.Statement.filter(({ Effect }) => Effect === 'Allow');
  const own = grants.flatMap(({ Principal, ...rest }) => (Principal.AWS === OWN ? stack.resolve(rest) : []));
  const may = (action: string, path: string) => allows(own, { action: `s3:${action}`, resource: `${BUCKET}/${path}` });
  const lists = (...prefix: string[]) =>
    allows(own, { action: 's3:ListBucket', resource: BUCKET, context: { 's3:prefix': prefix } });

  it('is named in each grant of the bucket', () =>
    expect(grants.map(({ Principal }) => Principal.AWS)).toEqual([OWN, OWN, OTHER, OTHER]));

  it.each([
    ['devices/PRIVATE/GBVF/', true],
    ['devices/PRIVATE/GBVF/DOWNLOAD/', true],
    ['devices/PRIVATE/FRF1/', false],
    ['devices/PRIVATE/GBVF2/', false],
    ['devices/PRIVATE/', false],
    ['devices/PUBLIC/', false],
    ['mx/files/', false],
  ])('reads and lists %s: %s', (folder, expected) =>
    expect([may('GetObject', `${folder}file`), lists(folder)]).toEqual([expected, expected]),
  );

  it('changes nothing, sees no deleted version, and cannot list the whole bucket', () => {
    for (const action of ['PutObject', 'DeleteObject', 'GetObjectVersion'])
      expect(may(action, 'devices/PRIVATE/GBVF/UPLOAD/A.UPD')).toBe(false);
    expect(lists()).toBe(false);
  });
});

it.each([
  [{ bucketReaders: 'GBVF=*' }, 'bucketReaders'],
  [{ bucketReaders: 'GBVF=arn:aws:iam::111122223333:role/*' }, 'bucketReaders'],
  [{ bucketReaders: `GB*=${OWN}` }, 'bucketReaders'],
  [{ bucketReaders: OWN }, 'bucketReaders'],
  [{ bucketReaders: `GBVF=${OWN}`, services: 'mx' }, 'needs the service devices'],
])('the option %j is refused', (context, message) => expect(() => readSettings(context, manifest)).toThrow(message));
