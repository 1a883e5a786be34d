import { toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import { isEmbargoed } from '@plumbline/governance/plain';
import type { Article8 } from './article-8';
import { facts, type Html, html } from './html';
import { judgementSection } from './report-judgement';
import { levelsSection, overviewOf, restatedLevels, signOffSection } from './report-levels';
import { methodologySection } from './report-methodology';
import {
  communicationsSection,
  complaintsSection,
  departuresSection,
  inputsSection,
  peopleSection,
  reconciliationsSection,
  setAsideSection,
} from './report-registers';
import { statementIn } from './statement';
import { styleOf } from './style';
import { type Wording, WORDING_FILE } from './wording';
import { capitalised, counted, listed } from './words';

interface Provenance {
  readonly size: number;
  readonly signer: string;
  readonly wording: Wording;
}

/** One page with no script and nothing to fetch. */
export function reportOf(records: Article8, { size, signer, wording }: Provenance): string {
  const { from, to } = records.period;
  const rules = records.ledger.history.rules();
  const { id, name } = versionOn(rules, toDay(to)).definition;
  const statement = statementIn(wording.statement, rules, toDay(to));
  const sections = Object.entries({
    'Restatements and holdings': levelsSection(records),
    '8(1)(a) Inputs': inputsSection(records),
    '8(1)(b) The methodology': methodologySection(records, wording),
    '8(1)(c) Judgement and discretion': judgementSection(records),
    '8(1)(d) Inputs that were set aside': setAsideSection(records),
    '8(1)(e) Changes and departures from procedure': departuresSection(records),
    '8(1)(f) People': peopleSection(records),
    '8(1)(g) Complaints': complaintsSection(records),
    '8(1)(h) Communications': communicationsSection(records),
    'Reconciliations with outside figures': reconciliationsSection(records),
    [`Benchmark statement, for version ${statement.version}`]: statement.sections.map(
      ({ heading, text }) =>
        html`<h3>${heading}</h3>
          <p>${text}</p>`,
    ),
    'How to check this extract': checkingSection(signer),
    'Annex: each level, and who signed it off': signOffSection(records),
  });
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>${name} (${id}): Article 8 records, ${from} to ${to}</title>
        <style>
          ${styleOf(`${id}: Article 8 records, ${from} to ${to}, as known at event ${size}`)}
        </style>
      </head>
      <body>
        <main>
          <h1>${name}</h1>
          <p class="subtitle">Article 8 records of ${id}, ${from} to ${to}</p>
          <p>
            These are the records that Article 8(1) of Regulation (EU) 2016/1011 lists. The Regulation sets no format,
            so this one is Plumbline's own. Each record comes from a numbered event in the administrator's log, and this
            extract shows what was known at event ${size}. Times are in UTC. A basis point (bp) is a hundredth of one
            per cent.
          </p>
          ${noticeOf(records)}
          <h2>Summary</h2>
          ${summaryOf(records)} ${overviewOf(records)}
          <nav>
            <h2>Contents</h2>
            <ol>
              ${sections.map(([heading], at) => html`<li><a href="#part-${at + 1}">${heading}</a></li>`)}
            </ol>
          </nav>
          ${sections.map(
            ([heading, content], at) =>
              html`<section id="part-${at + 1}">
                <h2>${heading}</h2>
                ${content}
              </section>`,
          )}
        </main>
      </body>
    </html>`.text;
}

/** What in the extract is not public. */
function noticeOf({ allProposals, ledger }: Article8): Html {
  const confidential = allProposals.flatMap(({ comments }) => comments).filter((each) => each.isConfidential).length;
  const unannounced = allProposals.filter(isEmbargoed).length;
  const held = [
    'input data that may be licensed',
    ...(unannounced > 0 ? [`${counted(unannounced, 'open or approved proposal')} not yet announced`] : []),
    ...(confidential > 0 ? [counted(confidential, 'confidential consultation comment')] : []),
  ];
  return html`<div class="notice">
    <p><strong>For supervision and audit, not for publication.</strong> The extract holds ${listed(held)}.</p>
    ${ledger.imports.some((each) => !('parts' in each)) && html`<p>Files that an earlier release imported can only be proved whole, so it may also hold series that this index does not read.</p>`}
  </div>`;
}

function summaryOf(records: Article8): Html {
  const { levels, proposals, confirmations, tables } = records;
  const own = proposals.filter(({ why }) => why !== 'bears');
  const others = proposals.length - own.length;
  const having = (status: string): number => own.filter((proposal) => proposal.status === status).length;
  const votes = tables['8-1-c-votes.csv'];
  const unproved = votes.filter(({ was_member }) => was_member !== 'yes').length;
  const complaints = tables['8-1-g-complaints.csv'];
  const open = complaints.filter(({ outcome }) => !outcome).length;
  const unapplied = (status: string, how: string): string[] => {
    const ids = proposals
      .filter((each) => each.terms.kind === 'restatement' && each.status === status && !each.rescindedBy)
      .map(({ id }) => id);
    return ids.length > 0 ? [`${how}: ${listed(ids)}.`] : [];
  };
  return facts({
    Levels:
      `The period has ${counted(levels.length, 'published level')}. Restatements changed ${restatedLevels(records).length} of them. ` +
      `Flagged levels: ${levels.filter(({ flags }) => flags).length}.`,
    'Not restated': [
      ...unapplied('open', 'Corrections that await a vote'),
      ...unapplied('rejected', 'Corrections that the committee declined'),
    ].join(' '),
    Proposals: [
      `The committee had ${counted(own.length, 'proposal')} before it, and approved ${having('approved')}.`,
      ...['rejected', 'withdrawn', 'lapsed', 'open']
        .filter((status) => having(status) > 0)
        .map((status) => `${capitalised(status)}: ${having(status)}.`),
      ...(others > 0 ? [`Also listed, and about an earlier day: ${others}.`] : []),
    ].join(' '),
    Votes:
      votes.length > 0 &&
      (unproved > 0
        ? `For ${unproved} of ${counted(votes.length, 'vote')}, THE EVENTS DO NOT SHOW THAT THE VOTER WAS A MEMBER.`
        : `${counted(votes.length, 'vote')}, each cast by a member of the committee at that time.`),
    Confirmations:
      confirmations.length > 0
        ? `${counted(confirmations.length, 'confirmation')} of a day that a check had held back.`
        : 'None.',
    Inputs: `The levels leave out ${counted(tables['8-1-d-set-aside.csv'].length, 'recorded input')}.`,
    Complaints: `The register holds ${counted(complaints.length, 'complaint')}${open > 0 ? `, with ${open} still open` : ''}.`,
  });
}

function checkingSection(signer: string): Html {
  return html`<p>
      Reading this page proves nothing. Ask the administrator for its public key, by another route than this file came,
      and run <code>plumbline verify FILE.zip --key KEY</code>. That needs no network. It checks the signature, proves
      each event to be in the sealed log, and calculates the levels again from their inputs. It then makes this page and
      every table again from those events, and compares them byte for byte.
    </p>
    <p>
      Read any warning that it prints. The formulas, and a few phrases of the benchmark statement, are the software's
      own text and no event holds them. They are in <code>${WORDING_FILE}</code>, and a warning quotes any that the
      verifier would put otherwise.
    </p>
    <p>
      A pass shows that the key's holder issued these records, that they are what the log holds, and that the levels
      follow from the inputs and decisions. It does not show that the inputs were true. The file says that it was signed
      by <code>${signer}</code>.
    </p>`;
}
