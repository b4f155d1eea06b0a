// What the page makes of the MIDI that the server's inputs receive.
import { FIRST_MACRO_CONTROLLER, MACRO_SLOTS } from '../../../engine/instrument/macros.js';
import { NAMED_SOURCES } from '../../../engine/instrument/sources.js';
import { mapSource } from '../../shared/changes.js';
import { macrosAreHeard } from '../state/hearing.js';
import { edit, setMacro } from '../state/history.js';
import { remember } from '../state/storage.js';
import { getState, notify, setState } from '../state/store.js';
import { send } from './connection.js';
import { CONTROL_CHANGE, NOTE_OFF, NOTE_ON, showKey } from './playing.js';

/** Bank select, data entry, parameter numbers and channel modes, which keyboards send on their own. */
const isHousekeeping = (controller: number): boolean =>
  [0, 6, 32, 38].includes(controller) || (controller >= 96 && controller <= 101) || controller >= 120;

export function assign(slot: string, controller: number | undefined): void {
  const others = Object.entries(getState().assignments).filter(([, other]) => other !== slot);
  const assignments = Object.fromEntries(controller === undefined ? others : [...others, [controller, slot]]);
  setState({ assignments });
  remember('assignments', assignments);
  send({ type: 'assign', macros: assignments });
}

function learn(target: string, sent: number, received: number): void {
  const { kinds, data } = getState();
  setState({ learning: undefined });
  if (!target.includes('.')) assign(target, sent);
  else if (data) {
    const named = Object.entries(NAMED_SOURCES).find(([, slot]) => slot === received)?.[0];
    const source = MACRO_SLOTS[received - FIRST_MACRO_CONTROLLER] ?? named ?? `cc${received}`;
    edit(mapSource(kinds, data, source, target));
  }
  notify(`Controller ${sent} now moves ${target}.`);
}

export function takeMidi([status, first, second]: number[], sent = first): void {
  const kind = status & 0xf0;
  if (kind === NOTE_ON || kind === NOTE_OFF) showKey(first, kind === NOTE_ON && second > 0);
  if (kind !== CONTROL_CHANGE) return;
  const { learning, work } = getState();
  const slot = first - FIRST_MACRO_CONTROLLER;
  if (work && slot in MACRO_SLOTS) {
    macrosAreHeard(work.now.macros.with(slot, second));
    setMacro(slot, second);
  }
  if (learning && !isHousekeeping(sent)) learn(learning, sent, first);
}
