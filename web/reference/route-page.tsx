import { useState, type ReactNode } from 'react';
import { curlOf } from './curl.ts';
import type { Content, Route } from './routes.ts';
import { Body, Field } from './schema.tsx';

const TONES: Readonly<Record<string, string>> = { GET: 'info', POST: 'good', DELETE: 'bad' };

export const Method = ({ method }: { method: string }): ReactNode => (
  <span className={`badge method ${TONES[method] ?? 'warning'}`}>{method}</span>
);

/** It may break before each slash. */
export const Path = ({ path }: { path: string }): ReactNode => (
  <span className="mono path">
    {path.split(/(?=\/)/).map((step, index) => (
      <span key={index}>
        <wbr />
        {step}
      </span>
    ))}
  </span>
);

function Copy({ text, children }: { text: string; children: string }): ReactNode {
  const [news, setNews] = useState<string>();
  // A page that came by plain HTTP has no clipboard.
  const copy = async (): Promise<void> => navigator.clipboard.writeText(text);
  const tell = (words: string) => () => setNews(words);
  return (
    <button
      type="button"
      className="small"
      aria-live="polite"
      onClick={() => void copy().then(tell('Copied'), tell('Copy it by hand'))}
      onBlur={() => setNews(undefined)}
    >
      {news ?? children}
    </button>
  );
}

const bodiesOf = (content: Content = {}): ReactNode =>
  Object.entries(content).map(([type, { schema }]) => <Body key={type} type={type} schema={schema} />);

export function RoutePage({ route }: { route: Route }): ReactNode {
  const { method, path, summary, description, parameters, requestBody, responses } = route;
  const { default: problem, ...answers } = responses;
  const curl = curlOf(route, location.origin);
  return (
    <>
      <a className="back" href="#">
        ← All routes
      </a>
      <div className="row spread">
        <h1 tabIndex={-1}>
          <Method method={method} /> <Path path={path} />
        </h1>
        <Copy text={location.href}>Copy link</Copy>
      </div>
      <div>
        <p className="summary">{summary}.</p>
        <p className="muted">{description}</p>
      </div>
      <div className="columns">
        <div className="stack">
          <section className="card stack">
            <div className="row spread">
              <h2>Example</h2>
              <Copy text={curl}>Copy command</Copy>
            </div>
            <pre>{curl}</pre>
          </section>
          {parameters.length > 0 && (
            <section className="card">
              <h2>Parameters</h2>
              <ul className="fields">
                {parameters.map(({ name, schema, required, in: place }) => (
                  <Field key={name} {...{ name, schema, required, place }} />
                ))}
              </ul>
            </section>
          )}
          {requestBody && (
            <section className="card">
              <h2>{requestBody.required ? 'Body' : 'Body (optional)'}</h2>
              {bodiesOf(requestBody.content)}
            </section>
          )}
        </div>
        <section className="card stack">
          <h2>Answers</h2>
          {Object.entries(answers).map(([status, { description, content }]) => (
            <div key={status}>
              <h3>
                <span className={`badge ${status === '200' ? 'good' : 'info'}`}>{status}</span> {description}
              </h3>
              {bodiesOf(content)}
            </div>
          ))}
          <details>
            <summary>
              <span className="badge bad">4xx, 5xx</span> {problem?.description}
            </summary>
            {bodiesOf(problem?.content)}
          </details>
        </section>
      </div>
    </>
  );
}
