import { CfnOutput, Duration, Fn, Stack } from 'aws-cdk-lib';
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import * as cloudfront from 'aws-cdk-lib/aws-cloudfront';
import { HttpOrigin, S3BucketOrigin } from 'aws-cdk-lib/aws-cloudfront-origins';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { BucketDeployment, CacheControl, Source } from 'aws-cdk-lib/aws-s3-deployment';
import type { Construct } from 'constructs';
import { ASSETS, CACHING, contentPolicy, PAGES } from '../../shared/platform/http/pages.ts';
import { HubLogs } from '../constructs/hub-logs.ts';
import type { Hub } from '../hub.ts';
import { PRIVATE } from './data-stack.ts';

// S3 has no index of a folder, unless the bucket is a public website.
const FIND_PAGE = `function handler(event) {
  var request = event.request;
  var uri = request.uri === '/' ? '/console' : request.uri;
  if (uri.lastIndexOf('/') === 0) return { statusCode: 302, headers: { location: { value: uri + '/' } } };
  if (uri.endsWith('/')) request.uri = uri + 'index.html';
  return request;
}`;

/** The pages, from S3, with the API behind the same name. A browser then sees what it sees of the embedded home. */
export class WebStack extends Stack {
  /** @param built the folder of the built pages */
  constructor(scope: Construct, id: string, hub: Hub, built: string) {
    super(scope, id, { description: "Portico's console and public pages" });
    const bucket = new Bucket(this, 'Pages', PRIVATE);
    this.#fill(bucket, built);

    const files: cloudfront.BehaviorOptions = {
      origin: S3BucketOrigin.withOriginAccessControl(bucket),
      viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
      responseHeadersPolicy: this.#guards(hub),
    };
    const findPage = new cloudfront.Function(this, 'FindPage', {
      runtime: cloudfront.FunctionRuntime.JS_2_0,
      code: cloudfront.FunctionCode.fromInline(FIND_PAGE),
    });
    const page = {
      ...files,
      functionAssociations: [{ function: findPage, eventType: cloudfront.FunctionEventType.VIEWER_REQUEST }],
    };
    const { domain } = hub.settings;
    const distribution = new cloudfront.Distribution(this, 'Distribution', {
      comment: id,
      domainNames: domain && [domain.name],
      certificate: domain && Certificate.fromCertificateArn(this, 'Certificate', domain.certificateArn),
      defaultBehavior: {
        origin: new HttpOrigin(Fn.join('', [hub.apiId, `.execute-api.${this.region}.${this.urlSuffix}`])),
        // A redirect would come after the secret had been sent in the clear.
        viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.HTTPS_ONLY,
        allowedMethods: cloudfront.AllowedMethods.ALLOW_ALL,
        // Only these two together pass Authorization on, and API Gateway refuses any Host but its own.
        cachePolicy: cloudfront.CachePolicy.CACHING_DISABLED,
        originRequestPolicy: cloudfront.OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
      },
      additionalBehaviors: {
        [`/${ASSETS}/*`]: files,
        ...Object.fromEntries(
          ['/', ...PAGES.flatMap((name) => [`/${name}`, `/${name}/*`])].map((path) => [path, page]),
        ),
      },
    });
    new CfnOutput(this, 'Url', { value: `https://${domain?.name ?? distribution.domainName}` });
    new CfnOutput(this, 'DistributionName', { value: distribution.domainName });
  }

  /** Assets come first and old ones stay, so that no page, new or still open, names one that is not there. */
  #fill(destinationBucket: Bucket, built: string): void {
    const common = {
      sources: [Source.asset(built)],
      destinationBucket,
      prune: false,
      logGroup: new HubLogs(this, 'Logs'),
    };
    const assets = new BucketDeployment(this, 'Assets', {
      ...common,
      exclude: ['*.html'],
      cacheControl: [CacheControl.fromString(CACHING.asset)],
    });
    new BucketDeployment(this, 'Html', {
      ...common,
      exclude: [`${ASSETS}/*`],
      cacheControl: [CacheControl.fromString(CACHING.page)],
    }).node.addDependency(assets);
  }

  #guards({ data }: Hub): cloudfront.ResponseHeadersPolicy {
    const contentSecurityPolicy = contentPolicy(`https://${data.bucket.bucketRegionalDomainName}`);
    return new cloudfront.ResponseHeadersPolicy(this, 'Guards', {
      securityHeadersBehavior: {
        contentSecurityPolicy: { contentSecurityPolicy, override: true },
        contentTypeOptions: { override: true },
        referrerPolicy: { referrerPolicy: cloudfront.HeadersReferrerPolicy.NO_REFERRER, override: true },
        strictTransportSecurity: { accessControlMaxAge: Duration.days(365), override: true },
      },
    });
  }
}
