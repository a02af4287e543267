import type { Platform } from '../../../platform/platform.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { fetchTask } from './fetching.ts';
import { overdueTask } from './orders.ts';
import { pollTask } from './polling.ts';
import { readTask } from './reading.ts';
import { sendTask } from './sending.ts';

export const itexTasks = (platform: Platform): Task[] =>
  [pollTask, fetchTask, readTask, sendTask, overdueTask].map((task) => task(platform));
