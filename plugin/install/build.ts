import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Bundle, Format } from './bundles.js';
import { Compiler, digest, digestOfHeaders, runTool } from './compiler.js';
import { CACHE_FOLDER, compileCore, coreHeaders, SOURCE_FOLDER } from './core.js';
import { readDpf, TTL_GENERATOR } from './dpf.js';

const FORMATS_FOLDER = join(SOURCE_FOLDER, 'formats');

/** Nothing else is exported, so that the six libraries cannot take each other's symbols in one host. */
const ENTRY_POINTS: Readonly<Record<Format, string>> = {
  lv2: 'lv2_descriptor; lv2_generate_ttl;',
  vst3: 'GetPluginFactory; ModuleEntry; ModuleExit;',
  clap: 'clap_entry;',
};

/** Writes the files once into a folder that is named after their contents. */
function unpack(files: Map<string, string>): string {
  const folder = join(CACHE_FOLDER, `dpf-${digest([...files].flat())}`);
  if (existsSync(folder)) return folder;
  const unfinished = `${folder}.${process.pid}`;
  for (const [path, text] of files) {
    mkdirSync(dirname(join(unfinished, path)), { recursive: true });
    writeFileSync(join(unfinished, path), text);
  }
  if (existsSync(folder)) rmSync(unfinished, { recursive: true });
  else renameSync(unfinished, folder);
  return folder;
}

/** Builds bundles from the shell and a mended copy of DPF. */
export class Builder {
  private readonly compiler = new Compiler(CACHE_FOLDER);
  private readonly dpf: string;
  private readonly common: Promise<string>[];
  private readonly generator: Promise<string>;
  private readonly formatHeaders = digestOfHeaders(FORMATS_FOLDER);
  private readonly allHeaders = this.formatHeaders + coreHeaders();

  constructor(dpfFolder: string) {
    const files = readDpf(dpfFolder);
    for (const [format, names] of Object.entries(ENTRY_POINTS)) {
      files.set(`${format}.version`, `{ global: ${names} local: *; };\n`);
    }
    this.dpf = unpack(files);
    const { compiler } = this;
    const hooks = compiler.compile(join(FORMATS_FOLDER, 'hooks.cc'), this.allHeaders, [
      `-I${this.dpf}/distrho`,
    ]);
    this.common = [...compileCore(compiler), hooks];
    this.generator = compiler.link([compiler.compile(join(this.dpf, TTL_GENERATOR), '', ['-w', '-x', 'c'])]);
  }

  /** Writes the bundle at `path`, which must not exist. */
  async build(bundle: Bundle, path: string): Promise<void> {
    const [built, generator] = await Promise.all([this.link(bundle), this.generator]);
    const library = join(path, bundle.library);
    mkdirSync(dirname(library), { recursive: true });
    copyFileSync(built, library);
    if (bundle.format !== 'lv2') return;
    await runTool(generator, [`./${bundle.library}`], path);
    // DPF has no word for the port by which a host announces a bounce.
    const turtle = join(path, `${basename(library, extname(library))}.ttl`);
    const designation = `$&
        lv2:designation lv2:freeWheeling ;
        lv2:portProperty <http://lv2plug.in/ns/ext/port-props#notOnGUI> ;`;
    writeFileSync(turtle, readFileSync(turtle, 'utf8').replace('lv2:symbol "freewheel" ;', designation));
  }

  private link({ kind, format }: Bundle): Promise<string> {
    const flags = [
      `-DTAUTLINE_EFFECT=${Number(kind === 'effect')}`,
      `-DDISTRHO_PLUGIN_TARGET_${format.toUpperCase()}`,
      `-I${FORMATS_FOLDER}`,
      `-I${this.dpf}/distrho`,
    ];
    // DPF's wrappers do little for each block, and take twice as long to compile at -O2.
    const wrapperFlags = [...flags, '-O1', '-w', '-include', 'hooks.h'];
    const objects = [
      this.compiler.compile(
        join(this.dpf, 'distrho/DistrhoPluginMain.cpp'),
        this.formatHeaders,
        wrapperFlags,
      ),
      this.compiler.compile(join(FORMATS_FOLDER, 'plugin.cc'), this.allHeaders, flags),
    ];
    const linkFlags = [
      '-shared',
      '-Wl,--no-undefined',
      '-Xlinker',
      `--version-script=${this.dpf}/${format}.version`,
    ];
    return this.compiler.link([...objects, ...this.common], linkFlags);
  }
}
