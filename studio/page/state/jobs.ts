import { useEffect, useRef, useState } from 'react';
import type { Draft, JobNews, Jobs } from '../../shared/protocol.js';
import { runJob } from '../api.js';
import { getState, report, useStudio } from './store.js';

/** A drag or a run of notes is drawn once it pauses. */
const SETTLE_MILLISECONDS = 120;

function playableDraft(): Draft {
  const { work, playable } = getState();
  return { name: work?.file.name ?? '', text: playable ?? '' };
}

export interface Picture<Result> {
  result?: Result;
  error?: string;
  stale: boolean;
}

/** Follows the sound that is playing, with one job at a time. */
export function usePicture<Name extends keyof Jobs>(
  job: Name,
  request: Jobs[Name]['request'] | undefined,
): Picture<Jobs[Name]['result']> {
  const text = useStudio(({ playable }) => playable);
  const wanted = request && text && JSON.stringify([request, text]);
  const [shown, setShown] = useState<{ of?: string; result?: Jobs[Name]['result']; error?: string }>({});
  const [running, setRunning] = useState(false);
  useEffect(() => {
    if (!wanted || running || wanted === shown.of) return;
    const timer = setTimeout(() => {
      setRunning(true);
      runJob(job, { ...JSON.parse(wanted)[0], ...playableDraft() })
        .then(
          (result) => setShown({ of: wanted, result }),
          ({ message }) => setShown({ of: wanted, error: message }),
        )
        .finally(() => setRunning(false));
    }, SETTLE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [job, wanted, running, shown.of]);
  return { ...shown, stale: wanted !== shown.of };
}

export interface LongJob<Name extends keyof Jobs> {
  /** Present while it runs. */
  progress?: { share: number; stage: string };
  /** Resolves to undefined if it fails or is cancelled. */
  run(
    request: Jobs[Name]['request'] & Partial<Draft>,
    onNews?: (news: JobNews) => void,
  ): Promise<Jobs[Name]['result'] | undefined>;
  cancel(): void;
}

export function useLongJob<Name extends keyof Jobs>(job: Name): LongJob<Name> {
  const [progress, setProgress] = useState<LongJob<Name>['progress']>();
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);
  return {
    progress,
    cancel: () => controller.current?.abort(),
    async run(request, onNews) {
      controller.current = new AbortController();
      const { signal } = controller.current;
      setProgress({ share: 0, stage: 'Starting' });
      try {
        return await runJob(job, { ...playableDraft(), ...request }, signal, (news) => {
          if (news.share !== undefined) setProgress({ share: news.share, stage: news.stage ?? '' });
          onNews?.(news);
        });
      } catch (error) {
        if (!signal.aborted) report(error);
      } finally {
        setProgress(undefined);
      }
    },
  };
}
