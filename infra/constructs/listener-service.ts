import { Duration, Stack, Validations } from 'aws-cdk-lib';
import type { Metric } from 'aws-cdk-lib/aws-cloudwatch';
import { Peer, Port, SecurityGroup, type IVpc } from 'aws-cdk-lib/aws-ec2';
import {
  Cluster,
  ContainerInsights,
  CpuArchitecture,
  FargateService,
  FargateTaskDefinition,
  LogDriver,
  OperatingSystemFamily,
  type ContainerImage,
} from 'aws-cdk-lib/aws-ecs';
import { NetworkLoadBalancer, type NetworkTargetGroup } from 'aws-cdk-lib/aws-elasticloadbalancingv2';
import { FilterPattern } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import type { Access } from '../../shared/platform/access.ts';
import { METRIC_NAMESPACE } from '../../shared/platform/aws/cloudwatch-gauges.ts';
import type { EnvironmentVariables } from '../../shared/platform/aws/environment.ts';
import type { Hub } from '../hub.ts';
import { statementsFor } from './grants.ts';
import { HubLogs } from './hub-logs.ts';

export interface TcpProtocol {
  /** The container is told its port by `--NAME-port`. */
  readonly name: string;
  /** The one that partners call. */
  readonly port: number;
  /** Another that leads to the same listener. */
  readonly alsoPort?: number;
  /** Above 1023, since the container does not run as root. */
  readonly containerPort: number;
}

export interface ListenerGroup {
  /** In the names of its stack and its alarms. */
  readonly name: string;
  readonly access: Required<Access>;
  readonly protocols: readonly TcpProtocol[];
}

export interface ListenerServiceProps extends ListenerGroup {
  readonly vpc: IVpc;
  readonly image: ContainerImage;
}

/** The TCP listeners: Fargate tasks, which only their network load balancer can reach. */
export class ListenerService extends Construct {
  readonly name: string;
  readonly tasks: number;
  readonly service: FargateService;
  readonly balancer: NetworkLoadBalancer;
  /** By protocol. */
  readonly targets = new Map<string, NetworkTargetGroup>();
  /** Counts the errors in the tasks' log. */
  readonly errors: Metric;
  readonly #entrance: SecurityGroup;

  constructor(scope: Construct, id: string, hub: Hub, props: ListenerServiceProps) {
    super(scope, id);
    const { vpc } = props;
    const { prefix, listenerTasks } = hub.settings;
    this.name = props.name;
    this.tasks = listenerTasks;
    const logGroup = new HubLogs(this, 'Logs');
    this.errors = logGroup
      .addMetricFilter('Errors', {
        filterPattern: FilterPattern.stringValue('$.level', '=', 'ERROR'),
        metricNamespace: METRIC_NAMESPACE,
        metricName: `${prefix}-${props.name}-errors`,
      })
      .metric({ statistic: 'Sum' });

    this.service = new FargateService(this, 'Service', {
      cluster: new Cluster(this, 'Cluster', { vpc, containerInsightsV2: ContainerInsights.ENABLED }),
      taskDefinition: this.#task(hub, props, logGroup),
      desiredCount: listenerTasks,
      minHealthyPercent: 100,
      circuitBreaker: { rollback: true },
      // To fetch the image and the secret, and to write the log, without a NAT gateway.
      assignPublicIp: true,
    });
    this.#entrance = new SecurityGroup(this, 'Entrance', { vpc, allowAllOutbound: false });
    Validations.of(this.#entrance).acknowledge({
      id: 'CloudFormation-Validate::W2508',
      reason: "Port 22 is the partners' SFTP, which gives no shell.",
    });
    this.balancer = new NetworkLoadBalancer(this, 'Balancer', {
      vpc,
      internetFacing: true,
      crossZoneEnabled: true,
      securityGroups: [this.#entrance],
    });
    for (const protocol of props.protocols) this.#expose(protocol);
  }

  #task(
    { data, settings }: Hub,
    { image, access, protocols }: ListenerServiceProps,
    logGroup: HubLogs,
  ): FargateTaskDefinition {
    const task = new FargateTaskDefinition(this, 'Task', {
      cpu: 1024,
      // An upload is copied once as it closes, so this leaves room for twice what the listeners may buffer.
      memoryLimitMiB: 2048,
      runtimePlatform: { cpuArchitecture: CpuArchitecture.ARM64, operatingSystemFamily: OperatingSystemFamily.LINUX },
    });
    for (const statement of statementsFor(access, data)) task.addToTaskRolePolicy(statement);
    const secrets = Object.fromEntries(access.secrets.map((name) => [name, data.secrets[name].secretArn]));
    const variables: EnvironmentVariables = {
      PORTICO_TABLE: data.table.tableName,
      PORTICO_BUCKET: data.bucket.bucketName,
      PORTICO_SECRETS: Stack.of(this).toJsonString(secrets),
      PORTICO_SANDBOX_CLOCK: settings.clock,
    };
    task.addContainer('listeners', {
      image,
      command: [
        '--host',
        '0.0.0.0',
        ...protocols.flatMap(({ name, containerPort }) => [`--${name}-port`, `${containerPort}`]),
      ],
      environment: Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== undefined)),
      portMappings: protocols.map(({ containerPort }) => ({ containerPort })),
      readonlyRootFilesystem: true,
      logging: LogDriver.awsLogs({ logGroup, streamPrefix: settings.prefix }),
    });
    return task;
  }

  #expose({ name, port, alsoPort, containerPort }: TcpProtocol): void {
    this.#entrance.addIngressRule(Peer.anyIpv4(), Port.tcp(port), name);
    this.service.connections.allowFrom(this.#entrance, Port.tcp(containerPort), name);
    const targets = this.balancer.addListener(name, { port }).addTargets('Tasks', {
      port: containerPort,
      targets: [this.service.loadBalancerTarget({ containerName: 'listeners', containerPort })],
      // The log, the limit on logins and trust in a packet gateway go by the client's address.
      preserveClientIp: true,
      // How long a transfer may go on at a task that is being replaced.
      deregistrationDelay: Duration.minutes(5),
      healthCheck: { interval: Duration.seconds(10), healthyThresholdCount: 2 },
    });
    this.targets.set(name, targets);
    if (alsoPort === undefined) return;
    this.#entrance.addIngressRule(Peer.anyIpv4(), Port.tcp(alsoPort), name);
    this.balancer.addListener(`${name}-${alsoPort}`, { port: alsoPort, defaultTargetGroups: [targets] });
  }
}
