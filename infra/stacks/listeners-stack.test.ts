import { Match } from 'aws-cdk-lib/assertions';
import { describe, expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { propertiesOf, synthesized } from '../../test/infra/synthesized.ts';

const listeners = synthesized(manifest, { services: 'mx', listenerTasks: '3' })['portico-listeners'];
const all = (type: string) => propertiesOf({ listeners }, `AWS::${type}`);

describe('the listeners', () => {
  it.each([{ services: 'platform' }, { services: 'mx', listenerTasks: '0' }])('are left out by %j', (context) =>
    expect(Object.keys(synthesized(manifest, context))).not.toContain('portico-listeners'),
  );

  it('take SFTP on port 22 to the port that the container is told, from the balancer alone', () => {
    listeners.hasResourceProperties('AWS::ElasticLoadBalancingV2::Listener', { Port: 22, Protocol: 'TCP' });
    listeners.hasResourceProperties('AWS::ECS::Service', { DesiredCount: 3, LoadBalancers: [{ ContainerPort: 2222 }] });
    listeners.hasResourceProperties('AWS::ECS::TaskDefinition', {
      ContainerDefinitions: [{ Command: ['--host', '0.0.0.0', '--sftp-port', '2222'], ReadonlyRootFilesystem: true }],
    });
    const [{ SecurityGroups: entrances }] = all('ElasticLoadBalancingV2::LoadBalancer');
    expect(all('EC2::SecurityGroupIngress')).toMatchObject([{ FromPort: 2222, SourceSecurityGroupId: entrances[0] }]);
    expect(all('EC2::SecurityGroup').flatMap((group) => group.SecurityGroupIngress ?? [])).toMatchObject([
      { CidrIp: '0.0.0.0/0', FromPort: 22, ToPort: 22 },
    ]);
  });

  it("give mail tasks of its own, within ECS's five ports each, whose role has no other service's data", () => {
    const stacks = synthesized(manifest, {});
    expect(propertiesOf(stacks, 'AWS::ECS::Service').map(({ LoadBalancers }) => LoadBalancers.length)).toEqual([5, 5]);
    const mail = { mail: stacks['portico-mail-listeners'] };
    const ports = propertiesOf(mail, 'AWS::ElasticLoadBalancingV2::Listener').map(({ Port }) => Port);
    expect(ports).toEqual([25, 587, 993, 110, 995, 1994]);
    expect(JSON.stringify(propertiesOf(mail, 'AWS::IAM::Policy'))).not.toMatch(/admintoken|"(mx|devices|spdc)[./]/);
  });

  it("have a role that only reads for Mexico, and holds no secret but the host key and no other service's data", () => {
    const [{ TaskRoleArn }] = all('ECS::TaskDefinition');
    const { Statement } = all('IAM::Policy').find(
      ({ Roles }) => Roles[0].Ref === TaskRoleArn['Fn::GetAtt'][0],
    ).PolicyDocument;
    const text = JSON.stringify(Statement);
    expect(text).toMatch(/"platform\.credential#mx".*mx\/files\/.*hostkey/);
    expect(text).not.toMatch(/Put|Delete|datakey|admintoken|devices|"platform\.credential"/);
  });

  it("pass handsets' ports 443 and 80 on as TCP, with the client's address, to a role that cannot change a tenant", () => {
    const handsets = synthesized(manifest, { services: 'spdc' })['portico-listeners'];
    const each = (type: string) => propertiesOf({ handsets }, `AWS::${type}`);
    expect(each('ElasticLoadBalancingV2::Listener')).toMatchObject([
      { Port: 443, Protocol: 'TCP' },
      { Port: 80, Protocol: 'TCP' },
    ]);
    for (const { TargetGroupAttributes } of each('ElasticLoadBalancingV2::TargetGroup'))
      expect(TargetGroupAttributes).toContainEqual({ Key: 'preserve_client_ip.enabled', Value: 'true' });
    const [{ TaskRoleArn, ContainerDefinitions }] = each('ECS::TaskDefinition');
    expect(ContainerDefinitions[0].Command.join(' ')).toBe('--host 0.0.0.0 --https-port 8443 --http-port 8080');
    const { Statement } = each('IAM::Policy').find(
      ({ Roles }) => Roles[0].Ref === TaskRoleArn['Fn::GetAtt'][0],
    ).PolicyDocument;
    const writing = JSON.stringify(Statement.filter(({ Action }) => /Put|Delete/.test(String(Action))));
    expect(writing).toMatch(/spdc\.flow/);
    expect(writing).not.toMatch(/spdc\.(tenant|alias|journal)/);
    expect(JSON.stringify(Statement)).not.toMatch(/admintoken|hostkey|mx\.|devices\./);
  });

  it("pass Sweden's port on as TCP, to a role that can change no participant, secret or other service's row", () => {
    const sweden = synthesized(manifest, { services: 'se' })['portico-listeners'];
    const each = (type: string) => propertiesOf({ sweden }, `AWS::${type}`);
    expect(each('ElasticLoadBalancingV2::Listener')).toMatchObject([{ Port: 22 }, { Port: 6391, Protocol: 'TCP' }]);
    const [{ TaskRoleArn }] = each('ECS::TaskDefinition');
    const { Statement } = each('IAM::Policy').find(
      ({ Roles }) => Roles[0].Ref === TaskRoleArn['Fn::GetAtt'][0],
    ).PolicyDocument;
    const writing = JSON.stringify(Statement.filter(({ Action }) => /Put|Delete/.test(String(Action))));
    expect(writing).toMatch(/se\.case/);
    expect(writing).not.toMatch(/se\.participant|platform\./);
    expect(JSON.stringify(Statement)).not.toMatch(/admintoken|"(mx|pt|devices|spdc)[./]/);
  });

  it('keep the logical ID of the balancer, whose address partners call', () =>
    expect(Object.keys(listeners.findResources('AWS::ElasticLoadBalancingV2::LoadBalancer'))).toMatchInlineSnapshot(`
      [
        "ListenersBalancerABBF0EED",
      ]
    `));

  it('raise an alarm when a task is missing, or an error is logged', () => {
    listeners.hasResourceProperties('AWS::CloudWatch::Alarm', {
      MetricName: 'HealthyHostCount',
      ComparisonOperator: 'LessThanThreshold',
      Threshold: 3,
      TreatMissingData: 'breaching',
    });
    const [{ MetricTransformations }] = all('Logs::MetricFilter');
    const [{ MetricName, MetricNamespace: Namespace }] = MetricTransformations;
    listeners.hasResourceProperties('AWS::CloudWatch::Alarm', { MetricName, Namespace, Dimensions: Match.absent() });
  });
});
