{
  "conditions": [
    ["OS=='linux'", {
      "targets": [
        {
          "target_name": "tautline_bridge",
          "sources": ["addon.cc", "system-linux.cc"],
          "include_dirs": ["<!(node -p \"path.resolve(require('node-addon-api').include_dir)\")"],
          "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
          "cflags_cc!": ["-fno-exceptions"],
          "cflags_cc": ["-fvisibility=hidden"]
        }
      ]
    }]
  ]
}
