import { RECEIVING, takeArrival, UPLOAD_PATTERN } from '../../shared/devices/uploads.ts';
import type { FileFunction } from '../../shared/platform/manifest.ts';

export default {
  name: 'devices-arrivals',
  entry: 'functions/devices/arrivals.ts',
  trigger: 'file',
  pattern: UPLOAD_PATTERN,
  access: RECEIVING,
  run: takeArrival,
} satisfies FileFunction;
