{
  "conditions": [
    ["OS=='linux'", {
      "targets": [
        {
          "target_name": "tautline_bridge",
          "sources": ["addon.cc", "system-linux.cc"],
          "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
          "defines": [
            "NAPI_VERSION=8",
            "NODE_ADDON_API_CPP_EXCEPTIONS",
            "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
            "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
          ],
          "cflags_cc!": ["-fno-exceptions"],
          "cflags_cc": ["-fvisibility=hidden"]
        }
      ]
    }]
  ]
}
