import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { Button } from './button.tsx';

interface LoadMoreProps {
  label: string;
  isBusy: boolean;
  onLoad(): void;
}

/** The end of a paged list. It loads more when it scrolls into view, or when it is pressed. */
export function LoadMore({ label, isBusy, onLoad }: LoadMoreProps): ReactNode {
  const end = useRef<HTMLDivElement>(null);
  const onSeen = useEffectEvent(() => {
    if (!isBusy) onLoad();
  });
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) onSeen();
    });
    if (end.current) observer.observe(end.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={end} className="flex justify-center p-2 [overflow-anchor:none]">
      <Button variant="ghost" size="sm" isBusy={isBusy} onClick={isBusy ? undefined : onLoad}>
        {label}
      </Button>
    </div>
  );
}
