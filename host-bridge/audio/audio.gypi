{
  "conditions": [
    ["OS!='win'", {
      "targets": [
        {
          "target_name": "tautline_audio",
          "sources": [
            "native/addon.cc",
            "native/device-clock.cc",
            "native/jack-midi.cc",
            "native/lane.cc",
            "native/mixer.cc",
            "native/platform.cc",
            "native/portaudio-output.cc"
          ],
          "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
          "defines": [
            "NAPI_VERSION=8",
            "NODE_ADDON_API_CPP_EXCEPTIONS",
            "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
            "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
          ],
          "cflags_cc!": ["-fno-exceptions"],
          "cflags_cc": ["-fvisibility=hidden"],
          "xcode_settings": { "GCC_ENABLE_CPP_EXCEPTIONS": "YES", "GCC_SYMBOLS_PRIVATE_EXTERN": "YES" },
          "conditions": [["OS=='linux'", { "libraries": ["-ldl"] }]]
        }
      ]
    }]
  ]
}
