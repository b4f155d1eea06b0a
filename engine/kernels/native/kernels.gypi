# Paths are relative to this file. One source, loops.cc, is built once for each instruction set.
{
  "targets": [
    {
      "target_name": "tautline_kernels",
      "sources": ["addon.cc", "loops.cc"],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": [
        "NODE_ADDON_API_CPP_EXCEPTIONS",
        "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
        "TAUTLINE_LOOPS=kBaselineLoops"
      ],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-O3", "-ffp-contract=fast"],
      "xcode_settings": { "GCC_ENABLE_CPP_EXCEPTIONS": "YES", "OTHER_CFLAGS": ["-ffp-contract=fast"] },
      "conditions": [
        ["target_arch=='x64'", { "defines": ["TAUTLINE_NAME=\"sse2\""], "dependencies": ["loops_avx2", "loops_avx512"] }],
        ["target_arch=='arm64'", { "defines": ["TAUTLINE_NAME=\"neon\""] }],
        ["target_arch!='x64' and target_arch!='arm64'", { "defines": ["TAUTLINE_NAME=\"portable\""] }]
      ]
    }
  ],
  "conditions": [
    ["target_arch=='x64'", {
      "targets": [
        {
          "target_name": "loops_avx2",
          "type": "static_library",
          "sources": ["loops.cc"],
          "defines": ["TAUTLINE_LOOPS=kAvx2Loops", "TAUTLINE_NAME=\"avx2\""],
          "cflags_cc": ["-O3", "-ffp-contract=fast", "-mavx2", "-mfma"],
          "xcode_settings": { "OTHER_CFLAGS": ["-ffp-contract=fast", "-mavx2", "-mfma"] }
        },
        {
          "target_name": "loops_avx512",
          "type": "static_library",
          "sources": ["loops.cc"],
          "defines": ["TAUTLINE_LOOPS=kAvx512Loops", "TAUTLINE_NAME=\"avx512\""],
          "cflags_cc": ["-O3", "-ffp-contract=fast", "-mavx512f", "-mfma"],
          "xcode_settings": { "OTHER_CFLAGS": ["-ffp-contract=fast", "-mavx512f", "-mfma"] }
        }
      ]
    }]
  ]
}
