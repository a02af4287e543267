import { delivery, twoProcesses } from '../mail/suites/delivery.ts';
import { relaying } from '../mail/suites/relay.ts';
import { postOf } from '../mail/talk.ts';
import { alone } from '../support/alone.ts';
import { awsHome } from './aws-home.ts';

const post = postOf(alone(awsHome, 'mail'));

delivery(post);
twoProcesses(post, async () => (await post.running.listeners(1)).imapsPort);
relaying(post);
