import { subscriberImport } from '../spdc/suites/imports.ts';
import { spdcHome } from './homes.ts';
import { s3 } from './host/clients.ts';

async function versionsOfUploads() {
  const { Buckets } = await s3.listBuckets();
  const listings = await Promise.all(
    Buckets.map(({ Name }) => s3.listObjectVersions({ Bucket: Name, Prefix: 'spdc/uploads/' })),
  );
  return listings.flatMap(({ Versions = [], DeleteMarkers = [] }) => [...Versions, ...DeleteMarkers]);
}

subscriberImport(spdcHome, versionsOfUploads);
