import { embeddedHome } from '../support/embedded-home.ts';
import { alone } from '../support/alone.ts';
import { delivery } from './suites/delivery.ts';
import { relaying } from './suites/relay.ts';
import { postOf } from './talk.ts';

const post = postOf(alone(embeddedHome, 'mail'));

delivery(post);
relaying(post);
