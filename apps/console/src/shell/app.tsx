import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useContext } from 'react';
import { Navigate, NavLink, Route, Routes, useLocation } from 'react-router';
import { read } from '../api/client';
import { Me, READERS, useHas, useKnownAt } from '../api/hooks';
import { storedToken, switchTo } from '../api/session';
import { Field, Form } from '../parts/form';
import { Failure, Page } from '../parts/layout';
import { useAddress } from '../parts/links';
import { PastBanner, TimeControl } from './time-control';
import { VIEWS } from './views';

export function App(): ReactNode {
  const isSignedIn = storedToken() !== null;
  const { data: me, error } = useQuery({ queryKey: ['me'], queryFn: () => read('/v1/me'), enabled: isSignedIn });
  if (!isSignedIn || error) return <SignIn failure={error?.message} />;
  return (
    me && (
      <Me value={me}>
        <Shell />
      </Me>
    )
  );
}

function SignIn({ failure }: { failure: string | undefined }): ReactNode {
  return (
    <main className="sign-in">
      <Page
        title="Sign in to Plumbline"
        lead="Paste the token that your administrator gave you, or one from your single sign-on."
      >
        <Form
          actions={{
            'Sign in': ({ text }) =>
              Promise.resolve(text('token'))
                .then(switchTo)
                .then(() => null),
          }}
        >
          <Field name="token" label="Token" type="password" />
        </Form>
        {failure && <Failure>{failure}</Failure>}
      </Page>
    </main>
  );
}

function Shell(): ReactNode {
  const [me, knownAt, address, { pathname }] = [useContext(Me), useKnownAt(), useAddress(), useLocation()];
  const isReader = useHas(...READERS);
  const views = VIEWS.filter(
    ({ roles, isNowOnly }) => roles.some((role) => me.roles.includes(role)) && !(isNowOnly && knownAt !== undefined),
  );
  const elsewhere =
    pathname === '/' && views[0] ? (
      <Navigate to={views[0].path} replace />
    ) : (
      <Page title="Not available">
        <p className="empty">There is no such view for your roles{knownAt !== undefined && ', at a past moment'}.</p>
      </Page>
    );
  return (
    <div className={knownAt === undefined ? 'shell' : 'shell past'}>
      <header>
        <a className="skip" href="#content">
          Skip to the content
        </a>
        <strong className="brand">Plumbline</strong>
        {isReader && <TimeControl />}
        <span className="who">
          {me.name} <small>{me.roles.join(', ')}</small>
        </span>
        <button onClick={() => switchTo(null)}>Sign out</button>
      </header>
      <nav aria-label="Views">
        {views.map(
          ({ path, name }) =>
            name && (
              <NavLink key={path} to={address(path)} end={path === '/'}>
                {name}
              </NavLink>
            ),
        )}
      </nav>
      <main id="content" tabIndex={-1}>
        <PastBanner />
        <Routes key={pathname}>
          {views.map(({ path, page: View }) => (
            <Route key={path} path={path} element={<View />} />
          ))}
          <Route path="*" element={elsewhere} />
        </Routes>
      </main>
    </div>
  );
}
