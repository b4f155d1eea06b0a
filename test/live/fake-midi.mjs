import { EventEmitter } from 'node:events';

/** Stands in for @julusian/midi, whose ports need a sound driver in the kernel. */
export class FakeMidiSystem {
  names = [];
  inputs = new Set();

  constructor() {
    const system = this;
    this.Input = class extends EventEmitter {
      ignoresSystemExclusive = true;
      getPortCount = () => system.names.length;
      getPortName = (index) => system.names[index];
      openPort = (index) => this.openVirtualPort(system.names[index]);
      destroy = () => system.inputs.delete(this);
      ignoreTypes(systemExclusive) {
        this.ignoresSystemExclusive = systemExclusive;
      }
      openVirtualPort(name) {
        if (name.includes('busy')) throw new Error('the port is in use');
        this.name = name;
        system.inputs.add(this);
      }
    };
  }

  send(name, bytes, secondsSinceLast = 1) {
    for (const input of this.inputs) {
      if (input.name !== name || (bytes[0] === 0xf0 && input.ignoresSystemExclusive)) continue;
      input.emit('message', secondsSinceLast, bytes);
    }
  }
}
