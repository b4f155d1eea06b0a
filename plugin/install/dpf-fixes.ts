/** A change to the build's own copy of one of DPF's files. */
interface Fix {
  /** Under DPF's `distrho` folder. */
  file: string;
  find: RegExp;
  replace: string;
  /** It mends a defect that another version of DPF may not have. */
  optional?: true;
}

const VST3 = 'src/DistrhoPluginVST3.cpp';
const CLAP = 'src/DistrhoPluginCLAP.cpp';

const CLAP_HOOKS = `static void* tautline_plugin(const clap_plugin_t* plugin) {
  return static_cast<PluginCLAP*>(plugin->plugin_data)->tautlinePlugin();
}
static bool CLAP_ABI tautline_needs_real_time(const clap_plugin_t*) { return false; }
static bool CLAP_ABI tautline_set_mode(const clap_plugin_t* plugin, int32_t mode) {
  tautline::setOffline(tautline_plugin(plugin), mode == 1);
  return true;
}
static const struct {
  decltype(&tautline_needs_real_time) has_hard_realtime_requirement;
  decltype(&tautline_set_mode) set;
} tautline_render = {tautline_needs_real_time, tautline_set_mode};
`;

const stateFixes = (file: string): Fix[] => [
  // The state reader looks one byte past a short read, and may take it for the end of a value.
  {
    file,
    find: /if \(buffer\[i\] == '\\0'\)/,
    replace: "if (i < read && buffer[i] == '\\0')",
    optional: true,
  },
  // State is written with a decimal point but read in the host's locale, which may want a comma.
  {
    file,
    find: /fvalue = std::atof\(value\.buffer\(\)\);/,
    replace: '{ const ScopedSafeLocale locale; $& }',
    optional: true,
  },
];

export const DPF_FIXES: readonly Fix[] = [
  // The end of the MIDI controllers is the id of the plugin's first parameter. With `<=` that parameter
  // reads as 0, and a host that reads the parameters back after loading state then writes 0 into it.
  {
    file: VST3,
    find: /rindex <= kVst3InternalParameterMidiCC_end\)/g,
    replace: 'rindex < kVst3InternalParameterMidiCC_end)',
    optional: true,
  },
  // A host saves what it can automate, and would replay 2080 controllers at 0: no volume, bend right down.
  {
    file: VST3,
    find: /info->flags = V3_PARAM_CAN_AUTOMATE \| V3_PARAM_IS_HIDDEN;/,
    replace: 'info->flags = V3_PARAM_IS_HIDDEN;',
  },
  // plugin/formats/hooks.cc reads the MIDI, and whether the host is bouncing.
  {
    file: VST3,
    find: /v3_result process\(v3_process_data\* const data\)\s*\{/,
    replace:
      '$& tautline::readVst3Block(fPlugin.getInstancePointer(), data, kVst3InternalParameterMidiCC_start);',
  },
  { file: VST3, find: /bool canAppendMoreEvents = true;/, replace: 'bool canAppendMoreEvents = false;' },
  // A host may stop calling a plugin that has no tail as soon as its input falls silent.
  { file: VST3, find: /(getTailSamples\(\) const noexcept\s*\{\s*return) 0;/, replace: '$1 UINT32_MAX;' },
  {
    file: CLAP,
    find: /bool process\(const clap_process_t\* const process\)\s*\{/,
    replace: `void* tautlinePlugin() { return fPlugin.getInstancePointer(); }
      $& tautline::readClapEvents(tautlinePlugin(), process->in_events);`,
  },
  // DPF has neither CLAP's reset nor its render extension, by which a host announces a bounce.
  {
    file: CLAP,
    find: /(static [\w ]+ clap_plugin_reset\(const clap_plugin_t\*)[\w ]*\)\s*\{[^}]*\}/,
    replace: `${CLAP_HOOKS}$1 plugin) { tautline::reset(tautline_plugin(plugin)); }`,
  },
  {
    file: CLAP,
    find: /if \(std::strcmp\(id, CLAP_EXT_PARAMS\) == 0\)/,
    replace: 'if (std::strcmp(id, "clap.render") == 0) return &tautline_render;\n$&',
  },
  {
    file: CLAP,
    find: /supported_dialects = CLAP_NOTE_DIALECT_MIDI/,
    replace: '$& | CLAP_NOTE_DIALECT_MIDI_MPE',
  },
  ...stateFixes(VST3),
  ...stateFixes(CLAP),
  // For LV2. An MPE controller can send more than 512 messages in a long block.
  {
    file: 'src/DistrhoPluginInternal.hpp',
    find: /kMaxMidiEvents = 512/,
    replace: 'kMaxMidiEvents = 4096',
    optional: true,
  },
  // Some hosts speak a protocol on stdout.
  { file: 'DistrhoUtils.hpp', find: /printf\(stdout,/g, replace: 'printf(stderr,', optional: true },
];
