import { setTimeout as sleep } from 'node:timers/promises';

/** A user of the JSON API. It shares no code with the product. */
export class Client {
  url: string;
  secret?: string;

  constructor(url: string, secret?: string) {
    this.url = url;
    this.secret = secret;
  }

  async call(method: string, path: string, body?: unknown) {
    const response = await fetch(new URL(path, this.url), {
      method,
      headers: { 'content-type': 'application/json', ...(this.secret && { authorization: `Bearer ${this.secret}` }) },
      body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const json = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, json };
  }

  /** The JSON of an answer that must be a success. */
  async ok(method: string, path: string, body?: unknown) {
    let answer = await this.call(method, path, body);
    while (answer.status === 202 && path === '/sandbox/clock') {
      await sleep(200);
      answer = await this.call('GET', answer.headers.get('location'));
    }
    if (answer.status >= 300) throw new Error(`${method} ${path} answered ${answer.status}: ${answer.text}`);
    return answer.json ?? answer.text;
  }

  get(path: string) {
    return this.ok('GET', path);
  }
}

/** Waits for something that happens in the background. It asks less often as time passes, since asking slows the hub. */
export async function until(probe, what = 'the condition') {
  for (let waited = 0; waited < 180_000;) {
    const found = await probe();
    if (found) return found;
    const pause = Math.min(20 + waited / 4, 200);
    await sleep(pause);
    waited += pause;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
