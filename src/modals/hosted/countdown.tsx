import { Timer } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { UNDO_SECONDS } from '../../contracts/modal-messages.ts';
import { Button, focusSoon } from '../kit/controls.tsx';
import { Notice } from '../kit/review.tsx';

export function Countdown({ onEnd }: { onEnd(isSent: boolean): void }): ReactNode {
  const [seconds, setSeconds] = useState(UNDO_SECONDS);
  useEffect(() => {
    focusSoon('undo');
    const tick = setInterval(() => setSeconds((left) => Math.max(left - 1, 1)), 1000);
    const end = setTimeout(() => onEnd(true), UNDO_SECONDS * 1000);
    return () => (clearInterval(tick), clearTimeout(end));
  }, [onEnd]);
  return (
    <Notice icon={<Timer className="text-muted" />}>
      <p className="tabular-nums">
        Sending<span aria-hidden> in {seconds} s</span>
      </p>
      <Button id="undo" onClick={() => onEnd(false)}>
        Undo
      </Button>
    </Notice>
  );
}
