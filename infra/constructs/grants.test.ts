import { describe, expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { functionOf, SANDBOX, synthesized, WITH_PROBE } from '../../test/infra/synthesized.ts';

const sandbox = synthesized(WITH_PROBE, SANDBOX);
const live = synthesized(WITH_PROBE, { services: 'probe' });

describe('the roles', () => {
  const granting = (statements, action) => statements.filter(({ Action }) => [Action].flat().includes(action));
  const resources = (statements, action) => granting(statements, action).flatMap(({ Resource }) => Resource);
  const keys = (statements, action) =>
    granting(statements, `dynamodb:${action}`).flatMap(
      ({ Condition }) => Condition?.['ForAllValues:StringLike']['dynamodb:LeadingKeys'] ?? '*',
    );
  const objects = (statements, action) => resources(statements, `s3:${action}`).map((arn) => arn['Fn::Join'][1].at(-1));
  const actionsOf = (name) => new Set(functionOf(live, name).statements.flatMap(({ Action }) => Action));

  it.each(WITH_PROBE.flatMap(({ functions }) => functions))('grant $name what the manifest does', (declared) => {
    const { statements } = functionOf(sandbox, declared.name);
    const access = joinAccess(declared.access, declared.sandboxAccess ?? {});
    const patterns = (areas) => (areas.includes('*') ? ['*'] : areas.flatMap((area) => [area, `${area}#*`]));
    const paths = (folders) => (folders.includes('*') ? ['/*'] : folders.map((folder) => `/${folder}*`));

    for (const action of ['GetItem', 'BatchGetItem', 'Query', 'ConditionCheckItem']) {
      expect(keys(statements, action)).toEqual(patterns(access.reads));
    }
    expect(keys(statements, 'PutItem')).toEqual([...patterns(access.writes), ...patterns(access.appends)]);
    expect(keys(statements, 'DeleteItem')).toEqual(patterns(access.writes));
    expect(objects(statements, 'GetObject')).toEqual(paths(access.readsFiles));
    for (const action of ['PutObject', 'DeleteObject', 'AbortMultipartUpload']) {
      expect(objects(statements, action)).toEqual(paths(access.writesFiles));
    }
    if (declared.trigger !== 'file')
      expect(objects(statements, 'DeleteObjectVersion')).toEqual(paths(access.purgesFiles));
    const listable = granting(statements, 's3:ListBucket').flatMap(
      ({ Condition }) => Condition?.StringLike['s3:prefix'] ?? '*',
    );
    expect(listable.map((prefix) => `/${prefix}`)).toEqual(paths(access.readsFiles));
    expect(resources(statements, 'secretsmanager:GetSecretValue').map((secret) => secret['Fn::ImportValue'])).toEqual(
      access.secrets.map((name) => expect.stringContaining(name.replace('-', ''))),
    );
    expect(granting(statements, 'sns:Publish')).toEqual(
      access.sendsSms ? [{ Action: 'sns:Publish', Effect: 'Allow', NotResource: 'arn:*:sns:*:*:*' }] : [],
    );
    expect(granting(statements, 'sms-voice:SendTextMessage').length > 0).toBe(access.sendsSms);
    expect(granting(statements, 'states:StartExecution').length > 0).toBe(declared.trigger === 'queue');
    expect(granting(statements, 'states:SendTaskSuccess').length > 0).toBe(declared.trigger === 'queue');
    const wakes = ['schedule', 'stream'].includes(declared.trigger) && !declared.name.endsWith('-watch');
    expect(granting(statements, 'sqs:SendMessage').length > 0).toBe(wakes);
  });

  it('let a function with no grants read the data set and write its log, and no more', () => {
    expect([...actionsOf('platform-api')]).toEqual([
      'logs:CreateLogStream',
      'logs:PutLogEvents',
      'dynamodb:GetItem',
      'dynamodb:BatchGetItem',
      'dynamodb:Query',
      'dynamodb:ConditionCheckItem',
    ]);
    expect(keys(functionOf(live, 'platform-api').statements, 'Query')).toEqual([
      'platform.data-set',
      'platform.data-set#*',
    ]);
  });

  it("give the worker the simulators' grants only in a sandbox", () => {
    const mayWrite = (templates) => keys(functionOf(templates, 'mx-worker').statements, 'PutItem');
    expect(mayWrite(sandbox)).toContain('mx.association');
    expect(mayWrite(synthesized(manifest))).not.toContain('mx.association');
  });

  it("let a sweep wake only its own service's queue", () => {
    expect(resources(functionOf(sandbox, 'probe-sweep').statements, 'sqs:SendMessage')).toEqual([
      { 'Fn::ImportValue': expect.stringContaining('probequeue') },
    ]);
  });
});
