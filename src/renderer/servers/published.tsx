import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Publication } from '../../contracts/server.ts';
import { formatMoment } from '../lib/format.ts';
import { saveAsset } from '../pipelines/asset-content.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Section } from '../ui/page.tsx';
import { Copyable } from '../ui/copyable.tsx';

export function Published({ publication }: { publication: Publication }): ReactNode {
  const files = {
    'npm tarball': publication.tarballAssetId,
    'server.json': publication.serverJsonAssetId,
    Dockerfile: publication.dockerfileAssetId,
  };
  return (
    <Section
      title="Published"
      description={`Build ${publication.version} · ${formatMoment(publication.publishedAt)}`}
    >
      <div className="flex flex-wrap gap-1.5">
        {Object.entries(files).map(([label, assetId]) => (
          <ActionButton key={label} icon={Download} run={() => saveAsset(assetId)}>
            {label}
          </ActionButton>
        ))}
      </div>
      <div className="flex flex-col gap-1">
        <Disclosure label="Install link">
          <Copyable label="Copy the install link" text={publication.installLink} />
        </Disclosure>
        {publication.snippets.map(({ client, file, text }) => (
          <Disclosure key={client} label={`For ${client}`}>
            <p className="mb-1 text-xs wrap-anywhere">{file}</p>
            <Copyable label={`Copy the snippet for ${client}`} text={text} />
          </Disclosure>
        ))}
      </div>
    </Section>
  );
}
