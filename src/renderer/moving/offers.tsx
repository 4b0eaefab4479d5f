import { PackageOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR, { type SWRResponse } from 'swr';
import { listImports } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { type MoveOffer, SOURCE_NAMES } from '../../contracts/moving.ts';
import { formatMoment } from '../lib/format.ts';
import { preference } from '../lib/preferences.ts';
import { useStore } from '../lib/store.ts';
import { Button } from '../ui/button.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { openImport } from './import-dialog.tsx';

const ALL_OF_GOOSE = 'Your model, extensions, recipes, schedules, memories and chats';
const isDeclined = preference<boolean>('gooseOfferDeclined', false);

function useOffers(): SWRResponse<MoveOffer[]> {
  return useSWR(['imports'], () => dataOf(listImports()), { shouldRetryOnError: false });
}

/** Shown until Goose is imported, or the person declines. */
export function GooseOffer(): ReactNode {
  const goose = useOffers().data?.find(({ source }) => source === 'goose');
  const isHidden = useStore(isDeclined);
  if (isHidden || !goose?.places.length || goose.importedAt) return null;
  return (
    <section aria-label="Goose was found" className="mx-auto w-full max-w-xl px-5 pt-5">
      <div className="flex flex-wrap items-center gap-3 rounded-xl border border-accent/40 bg-accent-soft p-3.5">
        <PackageOpen className="size-5 text-accent-ink" />
        <div className="min-w-40 flex-1">
          <p className="font-medium">Coming from Goose?</p>
          <p className="text-xs">{ALL_OF_GOOSE} can come along.</p>
        </div>
        <div className="flex gap-1.5">
          <Button size="sm" onClick={() => isDeclined.set(true)}>
            Not now
          </Button>
          <Button size="sm" variant="primary" onClick={() => openImport('goose')}>
            Preview
          </Button>
        </div>
      </div>
    </section>
  );
}

function detailOf({ source, places, importedAt }: MoveOffer): string {
  if (places.length === 0) return 'Not found on this machine.';
  const last = importedAt ? ` Last imported ${formatMoment(importedAt)}.` : '';
  return `${source === 'goose' ? ALL_OF_GOOSE : 'Its MCP servers'}.${last}`;
}

export function ImportSettings(): ReactNode {
  return (
    <Section title="Import">
      <Loaded what="the other programs" reading={useOffers()}>
        {(offers) => (
          <Card>
            {offers.map((offer) => (
              <Row key={offer.source} title={SOURCE_NAMES[offer.source]} detail={detailOf(offer)}>
                <Button
                  size="sm"
                  aria-label={`Import from ${SOURCE_NAMES[offer.source]}`}
                  disabled={offer.places.length === 0}
                  onClick={() => openImport(offer.source)}
                >
                  Import…
                </Button>
              </Row>
            ))}
          </Card>
        )}
      </Loaded>
    </Section>
  );
}
