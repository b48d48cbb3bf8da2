import { useEffect, useState, type ReactNode } from 'react';
import { date, time } from '../format/time';

/** The service's time, which runs on from `now` as it was when read. */
export function Clock({ now, readAt }: { now: string; readAt: number }): ReactNode {
  const [tick, setTick] = useState(readAt);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const present = Date.parse(now) + Math.max(0, tick - readAt);
  return (
    <span className="clock">
      {date(present)} {time(present)} HKT
    </span>
  );
}
