import { ArnPrincipal, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { PRIVATE_FOLDER } from '../../shared/devices/sg18/names.ts';
import type { BucketReader } from '../settings.ts';

/** Lets a partner's own AWS principal list and read an organisation's private directory, and nothing else. */
export function addBucketReader(bucket: IBucket, { abbreviation, principal }: BucketReader): void {
  const paths = `${PRIVATE_FOLDER}${abbreviation}/*`;
  const principals = [new ArnPrincipal(principal)];
  bucket.addToResourcePolicy(
    new PolicyStatement({ principals, actions: ['s3:GetObject'], resources: [bucket.arnForObjects(paths)] }),
  );
  bucket.addToResourcePolicy(
    new PolicyStatement({
      principals,
      actions: ['s3:ListBucket'],
      resources: [bucket.bucketArn],
      conditions: { StringLike: { 's3:prefix': paths } },
    }),
  );
}
