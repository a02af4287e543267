import type { IncomingMessage } from 'node:http';
import type { Json } from './template.ts';

/** A request to AWS, as read from the wire. */
export interface SdkRequest {
  /** The function that signed it, in a header or in a link. */
  readonly signer: string;
  /** The service and the API's own name, as in `dynamodb:GetItem`. */
  readonly operation: string;
  readonly input: Json;
}

/** A function's access key spells its name. DynamoDB Local takes only letters and digits. */
export const accessKeyOf = (name: string) => Buffer.from(name).toString('hex');

/** By method, `bucket` or `object`, and the query's parameters that choose the operation. */
const S3_OPERATIONS = {
  'GET bucket list-type': 'ListObjectsV2',
  'GET object': 'GetObject',
  'HEAD object': 'HeadObject',
  'PUT object': 'PutObject',
  'DELETE object': 'DeleteObject',
  'GET object versionId': 'GetObjectVersion',
  'DELETE object versionId': 'DeleteObjectVersion',
  'POST object uploads': 'CreateMultipartUpload',
  'PUT object partNumber uploadId': 'UploadPart',
  'POST object uploadId': 'CompleteMultipartUpload',
  'DELETE object uploadId': 'AbortMultipartUpload',
};
const S3_PLAIN_PARAMETER = /^(x-id|x-amz-.*|response-.*|prefix|continuation-token|max-keys)$/i;

function s3Request({ method, headers }: IncomingMessage, { pathname, searchParams }: URL) {
  const [Bucket, ...segments] = pathname.slice(1).split('/');
  const Key = decodeURIComponent(segments.join('/'));
  const choosers = [...searchParams.keys()].filter((name) => !S3_PLAIN_PARAMETER.test(name)).sort();
  // Each of these needs an action of its own.
  const extras = Object.keys(headers).filter((name) =>
    /^x-amz-(copy-source|acl|grant-|tagging|object-lock)/.test(name),
  );
  const shape = [method, Key ? 'object' : 'bucket', ...choosers, ...extras].join(' ');
  return {
    operation: `s3:${S3_OPERATIONS[shape] ?? shape}`,
    input: { Bucket, Key, Prefix: searchParams.get('prefix') },
  };
}

export function readSdkRequest(request: IncomingMessage, body: Buffer): SdkRequest {
  const url = new URL(request.url, 'http://127.0.0.1');
  const credential =
    /Credential=([^,]+)/.exec(request.headers.authorization ?? '')?.[1] ?? url.searchParams.get('X-Amz-Credential');
  const [accessKey, , , service] = (credential ?? '').split('/');
  const signer = Buffer.from(accessKey, 'hex').toString();
  if (service === 's3') return { signer, ...s3Request(request, url) };
  const target = request.headers['x-amz-target'] as string | undefined;
  const input = target ? JSON.parse(body.toString()) : Object.fromEntries(new URLSearchParams(body.toString()));
  return { signer, operation: `${service}:${target?.split('.')[1] ?? input.Action}`, input };
}
