import { Image, ImageOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.tsx';

/** Loading an image tells its host whatever is in the address, so only a click does it. */
export function RemoteImage({ source, alt }: { source: string; alt: string }): ReactNode {
  const isEmbedded = /^data:image\/(png|jpeg|gif|webp);/.test(source);
  const [state, setState] = useState<'waiting' | 'shown' | 'failed'>(
    isEmbedded ? 'shown' : 'waiting',
  );
  const url = URL.parse(source);
  if (!url || !(isEmbedded || /^https?:$/.test(url.protocol))) return alt || source;
  if (state === 'shown') {
    return (
      <img
        src={url.href}
        alt={alt}
        referrerPolicy="no-referrer"
        className="max-h-120 rounded-lg border"
        onError={() => setState('failed')}
      />
    );
  }
  return (
    <Button
      size="sm"
      icon={state === 'failed' ? ImageOff : Image}
      title={url.href}
      className="max-w-full align-middle"
      onClick={(event) => {
        // The image may be inside a link.
        event.preventDefault();
        setState('shown');
      }}
    >
      <span className="truncate">
        {state === 'failed' ? 'Could not load the image' : 'Load image'} from {url.host}
        {alt && <span className="font-normal text-muted"> · {alt}</span>}
      </span>
    </Button>
  );
}
