{
  "includes": ["engine/kernels/native/kernels.gypi", "host-bridge/audio/audio.gypi", "plugin/bridge/bridge.gypi"]
}
