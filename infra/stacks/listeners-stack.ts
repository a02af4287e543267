import { CfnOutput, Stack } from 'aws-cdk-lib';
import {
  FlowLogDestination,
  FlowLogTrafficType,
  GatewayVpcEndpointAwsService,
  SubnetType,
  Vpc,
} from 'aws-cdk-lib/aws-ec2';
import type { ContainerImage } from 'aws-cdk-lib/aws-ecs';
import type { Construct } from 'constructs';
import { joinAccess } from '../../shared/platform/access.ts';
import {
  linkService,
  listenersAccess,
  mailAccess,
  sftpServices,
  siteService,
} from '../../shared/platform/listeners.ts';
import { HubLogs } from '../constructs/hub-logs.ts';
import { ListenerService, type ListenerGroup, type TcpProtocol } from '../constructs/listener-service.ts';
import { monitor } from '../monitoring/monitor.ts';
import type { Settings } from '../settings.ts';
import type { CoreStack } from './core-stack.ts';

const SFTP: TcpProtocol = { name: 'sftp', port: 22, containerPort: 2222 };
// The balancer only passes these on. The tasks end TLS themselves, since GBA's keys depend on the cipher suite.
const SITE: TcpProtocol[] = [
  { name: 'https', port: 443, containerPort: 8443 },
  { name: 'http', port: 80, containerPort: 8080 },
];
const LINK: TcpProtocol = { name: 'se', port: 6391, containerPort: 6391 };
const MUTUAL_SITE: TcpProtocol = { name: 'pl', port: 8448, containerPort: 8448 };

const MAIL: TcpProtocol[] = [
  { name: 'smtp', port: 25, alsoPort: 587, containerPort: 2525 },
  { name: 'imaps', port: 993, containerPort: 1993 },
  { name: 'pop3', port: 110, containerPort: 1110 },
  { name: 'pop3s', port: 995, containerPort: 1995 },
  { name: 'docomo', port: 1994, containerPort: 1994 },
];

/**
 * Those that the chosen services need, each for a stack. ECS gives a service five ports at most, so mail has tasks of its
 * own, which also keeps its role apart.
 */
export function listenerGroupsOf({ services, listenerTasks }: Settings): ListenerGroup[] {
  const protocols = [
    ...(sftpServices(services).length > 0 ? [SFTP] : []),
    ...(siteService(services, 'site') ? SITE : []),
    ...(linkService(services) ? [LINK] : []),
    ...(siteService(services, 'mutualSite') ? [MUTUAL_SITE] : []),
  ];
  const mail = mailAccess(services);
  const groups = [
    ...(protocols.length > 0 ? [{ name: 'listeners', protocols, access: listenersAccess(services) }] : []),
    ...(mail ? [{ name: 'mail-listeners', protocols: MAIL, access: joinAccess(mail) }] : []),
  ];
  return listenerTasks > 0 ? groups : [];
}

/**
 * What Lambda cannot serve. It holds no data, but partners call its balancer's address. So it depends on no service's
 * stack, with which it would be destroyed.
 */
export class ListenersStack extends Stack {
  constructor(scope: Construct, id: string, core: CoreStack, image: ContainerImage, group: ListenerGroup) {
    super(scope, id, { description: "Portico's TCP listeners" });
    this.addStackDependency(core, "The platform's setup opens the data set.");
    const vpc = new Vpc(this, 'Vpc', {
      maxAzs: 2,
      natGateways: 0,
      subnetConfiguration: [{ name: 'public', subnetType: SubnetType.PUBLIC, mapPublicIpOnLaunch: false }],
      // Its custom resource may change any security group, and nothing here uses the default one.
      restrictDefaultSecurityGroup: false,
      gatewayEndpoints: {
        S3: { service: GatewayVpcEndpointAwsService.S3 },
        DynamoDb: { service: GatewayVpcEndpointAwsService.DYNAMODB },
      },
    });
    vpc.addFlowLog('Flows', {
      destination: FlowLogDestination.toCloudWatchLogs(new HubLogs(this, 'FlowLogs')),
      trafficType: FlowLogTrafficType.ACCEPT,
    });
    const { balancer, service } = new ListenerService(this, 'Listeners', core.hub, { vpc, image, ...group });
    monitor(this, core.hub);
    new CfnOutput(this, 'Host', { value: balancer.loadBalancerDnsName });
    new CfnOutput(this, 'ClusterName', { value: service.cluster.clusterName });
    new CfnOutput(this, 'ServiceName', { value: service.serviceName });
  }
}
