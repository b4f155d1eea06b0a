import { type Observable, Subject } from 'rxjs';
import { Controller, coarsePart, FINE_OFFSET } from '../../engine/voices/controllers.js';
import { ASSIGNABLE_CONTROLLERS, type Assignments, CONTROLLER_TARGETS } from './controller-targets.js';
import { CONTROL_CHANGE, kindOf, type MidiEvent } from './event.js';

const BANK_SELECT = 0;

/** Keyboards send these on their own, along with program changes and parameter settings. */
function isHousekeeping(controller: number): boolean {
  return (
    coarsePart(controller) === BANK_SELECT ||
    coarsePart(controller) === Controller.dataEntry ||
    (controller >= Controller.dataIncrement && controller <= Controller.registered) ||
    controller >= ASSIGNABLE_CONTROLLERS
  );
}

interface Lesson {
  controller: number;
  target: string;
}

/** Renumbers the controllers that have a target. While targets wait to be learnt, each new control gets one. */
export class ControllerMap {
  private readonly learnt = new Subject<Lesson>();
  readonly lessons: Observable<Lesson> = this.learnt;
  private assignments: Assignments;
  private readonly waiting: string[];
  /** A knob keeps sending while it turns, and must not take the next target too. */
  private readonly justLearnt = new Set<number>();

  constructor(assignments: Assignments, targetsToLearn: readonly string[]) {
    this.assignments = assignments;
    this.waiting = [...targetsToLearn];
  }

  get nextTarget(): string | undefined {
    return this.waiting[0];
  }

  apply(event: MidiEvent): MidiEvent {
    if (kindOf(event.bytes) !== CONTROL_CHANGE) return event;
    const [status, controller, value] = event.bytes;
    this.learn(controller);
    const target = CONTROLLER_TARGETS.get(this.assignments.get(controller) ?? '');
    return target === undefined ? event : { ...event, bytes: Uint8Array.of(status, target, value) };
  }

  private learn(controller: number): void {
    const target = this.nextTarget;
    if (target === undefined || isHousekeeping(controller) || this.justLearnt.has(controller)) return;
    this.waiting.shift();
    this.justLearnt.add(controller);
    if (controller < FINE_OFFSET) this.justLearnt.add(controller + FINE_OFFSET);
    this.assignments = withLesson(this.assignments, { controller, target });
    this.learnt.next({ controller, target });
  }
}

/** The control that had the target before goes back to its usual meaning. */
export function withLesson(assignments: Assignments, { controller, target }: Lesson): Assignments {
  return new Map([...assignments].filter(([, other]) => other !== target)).set(controller, target);
}
