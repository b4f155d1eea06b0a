import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readWav } from '../support/wav.js';
import type { Message, Stereo, Studio } from './studio.js';

export const VST3_SCANNER = '/usr/lib/ardour7/ardour-vst3-scanner';

/** Ardour counts 1920 ticks to a beat, and a beat lasts half a second. */
const TICKS_PER_SECOND = 3840;
const SECONDS = 2;
/** The track's material starts this far in, clear of what Ardour does as the transport starts. */
const LEAD_IN_SECONDS = 0.5;

const CREATE_SESSION = `
AudioEngine:set_backend("None (Dummy)", "", "")
create_session(os.getenv("FOLDER"), "song", 48000)
local kind = ARDOUR.PluginType[os.getenv("FORMAT")]
local last, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local track
if os.getenv("TRACK") == "midi" then
  local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
  local info = ARDOUR.LuaAPI.new_plugin_info(os.getenv("PLUGIN"), kind)
  track = Session:new_midi_track(midi, stereo, true, info, nil, nil, 1, "track", last, normal, false):front()
else
  track = Session:new_audio_track(2, 2, nil, 1, "track", last, normal, false):front()
  track:add_processor_by_index(ARDOUR.LuaAPI.new_plugin(Session, os.getenv("PLUGIN"), kind, ""), 0, nil, true)
end
local insert = track:nth_plugin(0)
local plugin = insert:to_insert():plugin(0)
local function find(label)
  for index = 0, plugin:parameter_count() - 1 do
    local port, extra = plugin:nth_parameter(index, false)
    if extra[2] and plugin:parameter_label(port) == label then return index, port end
  end
  error("no parameter " .. label)
end
for label, value in os.getenv("SETTINGS"):gmatch("([^=;]+)=([^;]+)") do
  assert(ARDOUR.LuaAPI.set_processor_param(insert, find(label), tonumber(value)))
end
-- A plugin learns of a parameter with its next block.
local start = AudioEngine:processed_samples()
repeat ARDOUR.LuaAPI.usleep(20000) until AudioEngine:processed_samples() > start + 9600
Session:save_state("", false, false, false, false, false)
close_session()
`;

/** A session with one track and one plugin, made and bounced by Ardour's own command-line tools. */
export class Session {
  private readonly folder: string;

  constructor(
    private readonly studio: Studio,
    private readonly format: 'LV2' | 'VST3',
  ) {
    this.folder = join(studio.home, 'song');
  }

  /** `settings` holds parameter values by the names that a user sees. */
  async create(material: Message[] | Stereo, settings: Record<string, number>): Promise<void> {
    const isMidi = Array.isArray(material);
    const names = isMidi
      ? { LV2: 'urn:tautline:instrument', VST3: 'Tautline' }
      : { LV2: 'urn:tautline:effect', VST3: 'Tautline FX' };
    if (this.format === 'VST3') await this.scan(isMidi ? 'Tautline' : 'TautlineFX');
    const script = join(this.studio.home, 'create.lua');
    writeFileSync(script, CREATE_SESSION);
    await this.runScript(script, {
      FOLDER: this.folder,
      FORMAT: this.format,
      TRACK: isMidi ? 'midi' : 'audio',
      PLUGIN: names[this.format],
      SETTINGS: Object.entries(settings)
        .map((pair) => pair.join('='))
        .join(';'),
    });
    this.place(material);
  }

  /** Opens the saved session in a new process, and gives its sound from where the material starts. */
  async bounce(): Promise<Stereo> {
    const path = join(this.studio.home, 'bounce.wav');
    await this.tool('ardour7-export', ['-b', 'float', '-s', '48000', '-o', path, this.folder, 'song']);
    const { left, right } = readWav(path);
    return { left: left.subarray(48000 * LEAD_IN_SECONDS), right: right.subarray(48000 * LEAD_IN_SECONDS) };
  }

  /** Ardour 7.3 now and then aborts while it registers a new track's ports. */
  private async runScript(script: string, variables: Record<string, string>, triesLeft = 5): Promise<void> {
    try {
      await this.tool('ardour7-lua', [script], variables);
    } catch (error) {
      if (triesLeft === 1) throw error;
      console.warn(`Making the session again after: ${error}`);
      rmSync(this.folder, { recursive: true, force: true });
      await this.runScript(script, variables, triesLeft - 1);
    }
  }

  private async scan(name: string): Promise<void> {
    const bundle = join(this.studio.home, '.vst3', `${name}.vst3`);
    // Ardour trusts a scan only if it is later than the plugin by the whole second.
    await promisify(execFile)('find', [bundle, '-exec', 'touch', '-d', '-1 minute', '{}', '+']);
    await this.tool(VST3_SCANNER, ['-f', bundle], { LD_LIBRARY_PATH: '/usr/lib/ardour7' });
  }

  /** Ardour's Lua cannot import a file, so the region is written into the session's XML. */
  private place(material: Message[] | Stereo): void {
    const start = `b${LEAD_IN_SECONDS * TICKS_PER_SECOND}`;
    const media = join(this.folder, 'interchange/song');
    let sources: string;
    let region: string;
    if (Array.isArray(material)) {
      this.studio.writeMidi(join(media, 'midifiles/part.mid'), material, SECONDS);
      sources = '<Source name="part.mid" type="midi" flags="" id="90001" origin=""/>';
      region = `type="midi" start="b0" length="b${SECONDS * TICKS_PER_SECOND}@${start}"`;
    } else {
      this.studio.writeWav(join(media, 'audiofiles/part.wav'), material);
      sources = [0, 1]
        .map(
          (side) =>
            `<Source name="part.wav" type="audio" flags="" id="9000${side + 1}" channel="${side}" origin=""/>`,
        )
        .join('');
      const ticksPerFrame = Number(this.read().match(/superclocks-per-second="(\d+)"/)?.[1]) / 48000;
      const length = `a${material.left.length * ticksPerFrame}@a${48000 * LEAD_IN_SECONDS * ticksPerFrame}`;
      region = `type="audio" channels="2" start="a0" length="${length}" source-1="90002" master-source-1="90002"`;
    }
    const range = `start="a0" end="b${SECONDS * TICKS_PER_SECOND}" flags="IsSessionRange" locked="0" timestamp="0" cue="0"`;
    const xml = [
      ['Sources', sources],
      ['Playlist', `<Region id="90003" name="part" ${region} source-0="90001" master-source-0="90001"/>`],
      ['Locations', `<Location id="90004" name="session" ${range}/>`],
    ].reduce(
      (text, [tag, child]) =>
        text.replace(
          new RegExp(`<${tag}( [^>]*?)?(/?)>`),
          (_, attributes = '', isEmpty) => `<${tag}${attributes}>${child}${isEmpty && `</${tag}>`}`,
        ),
      this.read().replace(/id-counter="\d+"/, 'id-counter="100000"'),
    );
    writeFileSync(join(this.folder, 'song.ardour'), xml);
  }

  private read(): string {
    return readFileSync(join(this.folder, 'song.ardour'), 'utf8');
  }

  private async tool(program: string, args: string[], variables: Record<string, string> = {}): Promise<void> {
    const { home } = this.studio;
    const env = {
      HOME: home,
      XDG_DATA_HOME: this.studio.env.XDG_DATA_HOME,
      PATH: '/usr/bin:/bin',
      LV2_PATH: `${home}/.lv2:/usr/lib/lv2`,
    };
    await promisify(execFile)(program, args, {
      env: { ...env, ...variables },
      timeout: 100_000,
      killSignal: 'SIGKILL',
    });
  }
}
