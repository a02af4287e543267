import type { ReactNode } from 'react';

const STATUSES = {
  400: 'The request is malformed. The document names the field and the cause.',
  401: 'There is no valid secret.',
  403: 'This secret may not do that.',
  404: 'It does not exist, or it is not yours.',
  409: 'It clashes with what the hub holds.',
  413: 'It is too large.',
  429: 'There were too many requests. Wait before the next.',
  503: 'Nothing changed. Send it again.',
};

export const Overview = ({ count }: { count: number }): ReactNode => (
  <>
    <h1 tabIndex={-1}>API reference</h1>
    <p className="summary">
      The {count} routes of this hub, made from the schemas that check them. <a href="/openapi.json">/openapi.json</a>{' '}
      has the same in OpenAPI 3.1, for a client's generator.
    </p>
    <div className="columns">
      <section className="card stack">
        <h2>Requests</h2>
        <p>
          Send a party's secret, a session's token or the administrator's token as{' '}
          <code>Authorization: Bearer SECRET</code>. The examples read it from <code>PORTICO_TOKEN</code>. Replace what
          they have in &lt;angle brackets&gt;.
        </p>
        <p>Identifiers and telephone numbers are strings. Instants are ISO 8601, with an offset.</p>
        <p>
          A list that goes on has a <code>next</code>: send it back as <code>after</code>. Work that outlasts a request
          answers 202, with a <code>Location</code> to poll.
        </p>
      </section>
      <section className="card stack">
        <h2>Errors</h2>
        <p>
          An error is an RFC 9457 problem document. A carrier's message that the rules refuse is no error: the answer is
          a 200, with the <code>verdict</code>.
        </p>
        <dl className="statuses">
          {Object.entries(STATUSES).map(([status, meaning]) => (
            <div key={status}>
              <dt className="mono">{status}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </section>
    </div>
  </>
);
