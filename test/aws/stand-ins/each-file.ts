import { beforeAll } from 'vitest';
import { ensureDynamoDb } from './dynamo-db.ts';

beforeAll(ensureDynamoDb);
