import { join } from 'node:path';
import { manifest } from '../functions/manifest.ts';
import { addHub, createApp } from './app.ts';
import { bundleFunctions, bundledCode, PROJECT_ROOT } from './bundle.ts';
import { bundledImage, bundleListeners } from './image.ts';
import { readSettings } from './settings.ts';

const app = createApp();
const settings = readSettings(app.node.getAllContext() as object, manifest);
const bundles = join(PROJECT_ROOT, 'dist', 'functions');
const image = join(PROJECT_ROOT, 'dist', 'listeners');
await Promise.all([bundleFunctions(settings.services, bundles), bundleListeners(settings.services, image)]);
addHub(app, settings, bundledCode(bundles), bundledImage(image));
app.synth();
