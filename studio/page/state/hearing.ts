// Keeps the server's sound, and the page's reading of the preset, up with the text.
import type { CheckedDraft } from '../../shared/protocol.js';
import { ask } from '../api.js';
import { replay } from '../audio/playing.js';
import { clamp } from '../music.js';
import { keepWork } from './storage.js';
import { getState, rangeOf, report, setState, useStudio, type Version, type Work } from './store.js';

const KEEP_MILLISECONDS = 200;

let sent: Partial<Version> & { name?: string } = {};
let sending: Promise<void> | undefined;

/** Tells that the engine has these already, from a MIDI controller. Sending them back would make it stutter. */
export function macrosAreHeard(macros: number[]): void {
  sent = { ...sent, macros };
}

async function send({ file: { name }, now: { text, macros } }: Work): Promise<void> {
  const request = { name, text, macros: macros.join() === sent.macros?.join() ? undefined : macros };
  const isEdit = name === sent.name;
  sent = { name, text, macros };
  const checked = await ask<CheckedDraft>('hear', request);
  const state = getState();
  if (state.work?.file.name !== name) return;
  const data = checked.data ?? state.data;
  const sound = checked.problems.length === 0;
  const key = isEdit ? state.key : clamp(state.key, ...rangeOf(data));
  setState({ checked: { ...checked, text }, data, key, playable: sound ? text : state.playable });
  if (sound && isEdit) replay();
}

/** One request at a time, of the latest text. Resolves once the server has that. */
export function hear(): Promise<void> {
  const { work } = getState();
  const { text, macros } = work?.now ?? {};
  if (sending) return sending;
  if (
    !work ||
    (work.file.name === sent.name && text === sent.text && macros?.join() === sent.macros?.join())
  ) {
    return Promise.resolve();
  }
  sending = send(work)
    .catch(report)
    .then(() => {
      sending = undefined;
      return hear();
    });
  return sending;
}

export function startHearing(): void {
  let timer: number | undefined;
  let waiting: Work | undefined;
  const keep = (): void => {
    if (waiting) keepWork(waiting);
    waiting = undefined;
  };
  addEventListener('pagehide', keep);
  useStudio.subscribe(({ work, link, checked }, before) => {
    const restarted = link === 'open' && before.link !== 'open' && before.link !== 'opening';
    if (restarted || (checked.text === undefined && before.checked.text !== undefined)) sent = {};
    if (work === before.work && !restarted) return;
    void hear();
    if (work?.file.name !== waiting?.file.name) keep();
    waiting = work;
    clearTimeout(timer);
    timer = setTimeout(keep, KEEP_MILLISECONDS);
  });
}
