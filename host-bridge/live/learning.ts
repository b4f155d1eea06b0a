import { ControllerMap, withLesson } from '../midi/controller-map.js';
import type { Assignments } from '../midi/controller-targets.js';
import {
  forgetLearntControllers,
  learntControllersPath,
  readLearntControllers,
  writeLearntControllers,
} from '../midi/learnt-controllers.js';

export interface LearningOptions {
  /** Targets to give to the next controls that move, in order. */
  learn: readonly string[];
  /** For this run only. */
  assignments: Assignments;
  forget: boolean;
}

/** The controllers remembered from earlier runs, with this run's on top. New lessons are saved as they come. */
export function rememberingControllerMap(
  options: LearningOptions,
  notify: (text: string) => void,
): ControllerMap {
  const path = learntControllersPath();
  if (options.forget) forgetLearntControllers(path);
  const map = new ControllerMap(
    new Map([...readLearntControllers(path), ...options.assignments]),
    options.learn,
  );
  map.lessons.subscribe((lesson) => {
    try {
      // Read again, in case another player has learnt something meanwhile.
      writeLearntControllers(path, withLesson(readLearntControllers(path), lesson));
      notify(`Controller ${lesson.controller} now sets ${lesson.target}.`);
    } catch (error) {
      notify(
        `Controller ${lesson.controller} sets ${lesson.target} for this run only: ${(error as Error).message}`,
      );
    }
    promptForControl(map, notify);
  });
  return map;
}

export function promptForControl({ nextTarget }: ControllerMap, notify: (text: string) => void): void {
  if (nextTarget !== undefined) notify(`Move the knob, slider or pedal that should set ${nextTarget}.`);
}
