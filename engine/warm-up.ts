import type { Engine } from './engine.js';
import { FIRST_MACRO_CONTROLLER, MACRO_SLOTS } from './instrument/macros.js';
import { Random } from './random.js';
import { CHANNEL_COUNT, Controller } from './voices/controllers.js';

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const KEY_PRESSURE = 0xa0;
const CONTROL_CHANGE = 0xb0;
const CHANNEL_PRESSURE = 0xd0;
const PITCH_BEND = 0xe0;
/** Wheel, breath, volume, pan, expression, the pedals, legato, and the two that shape the tone. */
const CONTROLLERS = [1, 2, 7, 10, 11, 64, 64, 64, 66, 67, 68, 71, 74];

const PHRASES = 24;
const STEPS_IN_PHRASE = 32;
const STEP_FRAMES = 48;
/** More than the most voices that a preset may have. */
const CROWD_NOTES = 160;
/** Long enough, at any rate, for a fade and the wait for quiet. */
const HUSH_STEPS = 2000;

/** Random playing in small steps. Few notes sound at a time, which keeps it quick. */
class Rehearsal {
  private readonly random = new Random(1);
  private readonly left = new Float32Array(STEP_FRAMES);
  private readonly right = new Float32Array(STEP_FRAMES);

  private readonly noise = Float32Array.from({ length: STEP_FRAMES }, () => (this.below(200) - 100) / 1000);

  constructor(private readonly engine: Engine) {}

  phrase(): void {
    const { engine } = this;
    const lowKey = 36 + this.below(48);
    for (let step = 0; step < STEPS_IN_PHRASE; step++) {
      engine.message(step % 4 === 0 ? NOTE_ON : NOTE_OFF, lowKey + this.below(2), this.below(128));
      engine.message(CONTROL_CHANGE, CONTROLLERS[this.below(CONTROLLERS.length)], this.below(128));
      engine.message(
        CONTROL_CHANGE,
        FIRST_MACRO_CONTROLLER + this.below(MACRO_SLOTS.length),
        this.below(128),
      );
      engine.message(PITCH_BEND, this.below(128), this.below(128));
      engine.message(step % 2 ? CHANNEL_PRESSURE : KEY_PRESSURE, lowKey + this.below(2), this.below(128));
      engine.process(this.noise, this.noise, this.left, this.right, 0, STEP_FRAMES / 2);
      engine.render(this.left, this.right, 0, STEP_FRAMES / 2);
    }
    engine.message(CONTROL_CHANGE, Controller.resetControllers, 0);
    engine.message(CONTROL_CHANGE, Controller.allSoundOff, 0);
  }

  /** Runs out of voices, with keys up, down and pedalled. */
  crowd(): void {
    this.engine.message(CONTROL_CHANGE, Controller.sustain, 127);
    for (let note = 0; note < CROWD_NOTES; note++) {
      this.engine.message(NOTE_ON + (note % 3), 30 + this.below(70), 1 + this.below(127));
      this.engine.message(NOTE_OFF + (note % 2), 30 + this.below(70), this.below(128));
    }
    this.engine.reset();
  }

  /** One note, for long enough to leave its attack behind, and then the way to silence. */
  ringOut(): void {
    this.engine.message(NOTE_ON, 60, 100);
    this.play(100);
    this.engine.message(NOTE_OFF, 60, 64);
    this.play(100);
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      this.engine.message(CONTROL_CHANGE + channel, Controller.allSoundOff, 0);
    }
    for (let step = 0; step < HUSH_STEPS && !this.engine.quiet; step++) this.play(1);
    this.play(1);
  }

  private play(steps: number): void {
    for (let step = 0; step < steps; step++) this.engine.render(this.left, this.right, 0, STEP_FRAMES);
  }

  private below(count: number): number {
    this.random.draw();
    return Math.floor(((this.random.value + 1) / 2) * count);
  }
}

/**
 * Plays the engine until V8 has compiled it, then resets it. Call before a live engine is heard. Rare
 * branches come first, because code compiled without them is thrown away when one is taken.
 */
export function warmUp(engine: Engine): void {
  const rehearsal = new Rehearsal(engine);
  rehearsal.crowd();
  rehearsal.ringOut();
  for (let phrase = 0; phrase < PHRASES; phrase++) rehearsal.phrase();
  rehearsal.crowd();
  engine.reset();
}
