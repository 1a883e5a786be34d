import 'uplot/dist/uPlot.min.css';
import './style.css';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { takeTokenFromAddress } from './api/session';
import { App } from './shell/app';

takeTokenFromAddress();
// A second sign-in link in the same tab changes only the fragment, which loads nothing.
addEventListener('hashchange', () => takeTokenFromAddress() && location.reload());

const queries = new QueryClient({ defaultOptions: { queries: { retry: false } } });

createRoot(document.getElementById('root') ?? document.body).render(
  <QueryClientProvider client={queries}>
    <BrowserRouter basename="/console">
      <App />
    </BrowserRouter>
  </QueryClientProvider>,
);
