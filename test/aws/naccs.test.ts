import { requestsToTheCore, theMailServer } from '../mail/naccs/centre-suite.ts';
import { customsOf } from '../mail/naccs/customs.ts';
import { roundTrips } from '../mail/naccs/gateway-suite.ts';
import { postOf } from '../mail/talk.ts';
import { alone } from '../support/alone.ts';
import { awsHome } from './aws-home.ts';

const post = postOf(alone(awsHome, 'mail'));
const customs = customsOf(post);

requestsToTheCore(customs);
theMailServer(customs, () => post.running.listeners(1));
roundTrips(customs);
