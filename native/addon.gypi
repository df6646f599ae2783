{
  'variables': {
    # Prebuilds carry their own C++ runtime, so that they need no libstdc++ where they run.
    'static_runtime%': '<!(node -p "process.env.TERMKEY_STATIC_RUNTIME || 0")',
  },
  'target_defaults': {
    'defines': ['_GNU_SOURCE', '_DARWIN_C_SOURCE', '_CRT_NONSTDC_NO_WARNINGS', '_CRT_SECURE_NO_WARNINGS'],
    'cflags': ['-fPIC', '-fvisibility=hidden', '-ffunction-sections', '-fdata-sections'],
    'cflags_c': ['-std=c11'],
    'xcode_settings': {
      'GCC_C_LANGUAGE_STANDARD': 'c11',
      'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
      'MACOSX_DEPLOYMENT_TARGET': '11.0',
    },
    'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/utf-8']}},
  },
  'targets': [
    # Apart from the binding, as MSVC takes a C standard or a C++ one, and not both.
    {
      'target_name': 'core',
      'type': 'static_library',
      'win_delay_load_hook': 'false',
      'sources': ['<!@(node native/sources.cjs <(OS) c)'],
      'msvs_settings': {
        'VCCLCompilerTool': {
          'AdditionalOptions!': ['-std:c++17', '-std:c++20', '/std:c++17', '/std:c++20'],
          'AdditionalOptions': ['/std:c11', '/experimental:c11atomics'],
        },
      },
    },
    {
      'target_name': 'termkey',
      'dependencies': ['core'],
      'sources': ['<!@(node native/sources.cjs <(OS) cc)'],
      'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
      'defines': [
        'NAPI_VERSION=8',
        'NAPI_DISABLE_CPP_EXCEPTIONS',
        'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      ],
      # Signal and exit handlers outlive the Worker that loaded the addon, so it is never unloaded.
      'ldflags': ['-Wl,-z,nodelete', '-Wl,--gc-sections'],
      'conditions': [
        ['OS=="linux"', {'libraries': ['-ldl']}],
        ['OS=="linux" and static_runtime==1', {
          'ldflags': ['-static-libstdc++', '-Wl,--exclude-libs,ALL'],
        }],
      ],
    },
  ],
}
