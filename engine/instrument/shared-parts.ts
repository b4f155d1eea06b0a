import { AudioInput } from '../audio-input.js';
import { Bus } from '../bus.js';
import type { Kernels } from '../kernels/kernels.js';
import type { Resonator } from '../resonators/resonator.js';
import { Room } from '../resonators/room.js';
import { OpenStrings } from '../resonators/unison/open-strings.js';
import { CONTROL_COUNT } from '../voices/voice.js';
import { InputFeed } from './input-feed.js';
import { type BankPair, endsSanely, Pickup } from './pickup.js';
import { isInput, isPickup, isRoom, partsWhere, sharedInSignalOrder } from './roles.js';
import { Steering } from './steering.js';
import type { Workshop } from './workshop.js';

/** Takes 60 dB off in about 20 ms: quick, and still no click. */
const CHOKE_NEPERS_PER_SECOND = 300;

/** A shared resonator is simulated once for each channel, so each voice keeps its place in the image. */
interface Stage {
  readonly left: Resonator;
  readonly right: Resonator;
  readonly input: Bus;
  readonly pickups: Pickup[];
}

function inputBus([left, right]: BankPair): Bus {
  return new Bus(left.input, right.input);
}

/** What all voices sound through: bodies, strings in sympathy and the room. Sound only flows onwards. */
export class SharedParts {
  readonly output: Bus;
  /** The controllers that these parts follow. */
  readonly controls = new Float64Array(CONTROL_COUNT);
  readonly audio = new AudioInput();
  /** Whether a key or pedal holds any note. */
  noteHeld = false;
  /** The parts that follow every key's damper. */
  readonly openStrings: OpenStrings[] = [];
  private readonly feeds: InputFeed[] = [];
  private readonly steering: Steering;
  private readonly stages: Stage[] = [];
  private readonly inputs = new Map<string | undefined, BankPair>();
  private readonly kernels: Kernels;
  private readonly room: Room | undefined;

  constructor(workshop: Workshop, macros: Float64Array, dry: boolean) {
    const { context, preset } = workshop;
    const steering = new Steering(context, preset, this.controls, macros);
    this.steering = steering;
    this.kernels = context.kernels;
    // Banks with no modes give the output a place that the kernels can add to.
    this.inputs.set(undefined, [context.kernels.addBank(0), context.kernels.addBank(0)]);
    this.output = inputBus(this.inputOf(undefined));
    // Last first, so that every pickup finds its target.
    for (const [name, part] of sharedInSignalOrder(preset).reverse()) {
      const [left, right] = [0, 1].map((ear) => workshop.resonator(name, part, steering, ear));
      left.addInput();
      right.addInput();
      if (left instanceof OpenStrings) this.openStrings.push(left);
      const banks: BankPair = [left.bank, right.bank];
      const pickups = partsWhere(preset, isPickup)
        .filter(([, { from }]) => from === name)
        .map(([pickupName, { to }]) => {
          const parameters = workshop.parameters(pickupName, steering);
          return new Pickup(context, parameters, steering.note, banks, this.inputOf(to));
        });
      this.inputs.set(name, banks);
      this.stages.unshift({ left, right, input: inputBus(banks), pickups });
    }
    for (const [name, { to }] of partsWhere(preset, isInput)) {
      const target = this.inputs.get(to);
      if (target)
        this.feeds.push(
          new InputFeed(context, workshop.parameters(name, steering), this.audio.bus, inputBus(target)),
        );
    }
    const [room] = dry ? [] : partsWhere(preset, isRoom);
    this.room =
      room &&
      workshop.audited(
        room[0],
        new Room(context, workshop.parameters(room[0], steering), room[1].sizeMetres),
      );
    // Curves over the keys are read at the middle of the range.
    steering.note.pitchHertz = 440 * 2 ** (((preset.range[0] + preset.range[1]) / 2 - 69) / 12);
    steering.note.gain = 1;
    steering.note.pan = 0;
    steering.takePitch();
  }

  /** The banks whose inputs drive a shared resonator, or make the output. Only while building. */
  inputOf(name: string | undefined): BankPair {
    return this.inputs.get(name) as BankPair;
  }

  /** Starts from silence, with the controllers as they stand. */
  restart(): void {
    this.clear();
    this.update(true, false);
  }

  clear(): void {
    for (let index = 0; index < this.stages.length; index++) {
      this.stages[index].left.clear();
      this.stages[index].right.clear();
    }
    this.room?.clear();
  }

  update(jump: boolean, choked: boolean): void {
    this.steering.follow(jump, jump);
    for (let index = 0; index < this.feeds.length; index++) this.feeds[index].update(jump, this.noteHeld);
    for (let index = 0; index < this.stages.length; index++) {
      const { left, right, pickups } = this.stages[index];
      left.handling.dampingPerSecond = choked ? CHOKE_NEPERS_PER_SECOND : 0;
      right.handling.dampingPerSecond = left.handling.dampingPerSecond;
      left.update(jump);
      right.update(jump);
      for (let pickup = 0; pickup < pickups.length; pickup++) pickups[pickup].update(jump);
    }
    if (this.room === undefined) return;
    this.room.choked = choked;
    this.room.update();
  }

  clearBuses(frames: number): void {
    this.output.clear(frames);
    for (let index = 0; index < this.stages.length; index++) this.stages[index].input.clear(frames);
  }

  /** Turns the input and what the voices have added into `output`. If that is not finite, restarts and returns false. */
  process(frames: number): boolean {
    for (let index = 0; index < this.feeds.length; index++) this.feeds[index].mix(frames);
    for (let index = 0; index < this.stages.length; index++) {
      const { left, right, pickups } = this.stages[index];
      left.ring(frames);
      right.ring(frames);
      for (let pickup = 0; pickup < pickups.length; pickup++)
        this.kernels.mixList[pickup] = pickups[pickup].id;
      this.kernels.mix(pickups.length, frames);
    }
    this.room?.process(this.output, frames);
    if (endsSanely(this.output.left, frames) && endsSanely(this.output.right, frames)) return true;
    this.output.clear(frames);
    this.restart();
    return false;
  }
}
